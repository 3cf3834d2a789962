"""The files that a run leaves: picture, memory and report."""

import json
from pathlib import Path
from typing import NamedTuple

from zanko.api import Display
from zanko.errors import ZankoError
from zanko.saving import save


class Outputs(NamedTuple):
    picture: Path | None = None
    memory: Path | None = None
    report: Path | None = None

    def write(self, display: Display) -> None:
        """Write all that can be written, then raise the first failure."""
        failures = []
        for path, write in zip(self, (Display.save, _save_memory, _save_report), strict=True):
            try:
                if path:
                    write(display, path)
            except ZankoError as error:
                failures.append(error)
        if failures:
            raise failures[0]


def _save_memory(display: Display, path: Path) -> None:
    save(path, display.memory())


def _save_report(display: Display, path: Path) -> None:
    save(path, (json.dumps(display.report(), indent=2) + "\n").encode())
