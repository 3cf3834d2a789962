"""`zanko list`."""

from collections.abc import Iterator

from zanko import programs
from zanko.devices import NAMES, spec_of


def catalogue() -> Iterator[str]:
    for spec in map(spec_of, NAMES):
        yield f"{spec.name}: {spec.title}, {spec.year}"
        for option in spec.options:
            yield f"    {option.name}={option.allowed}  {option.meaning} (default {option.default})"
        for program in programs.bundled(spec.computer):
            yield f"  {program.name:24}{program.summary}"
        yield ""
