"""Each module here has `faces()`, which gives its ROMs by name."""

import pkgutil
from collections.abc import Iterator
from importlib import import_module

from zanko_roms.build.bdf import Face


def faces() -> Iterator[tuple[str, Face]]:
    for module in pkgutil.iter_modules(__path__):
        yield from import_module(f"{__name__}.{module.name}").faces().items()
