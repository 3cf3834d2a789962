"""The files that a run leaves: picture, memory and report."""

import io
import json
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from zanko.core.machine import Machine
from zanko.errors import ZankoError
from zanko.saving import save


class Outputs(NamedTuple):
    picture: Path | None = None
    memory: Path | None = None
    report: Path | None = None

    def write(self, machine: Machine) -> None:
        """Write all that can be written, then raise the first failure."""
        failures = []
        for path, content in zip(self, (_picture, _memory, _report), strict=True):
            try:
                if path:
                    save(path, content(machine, path))
            except ZankoError as error:
                failures.append(error)
        if failures:
            raise failures[0]


def png(machine: Machine) -> bytes:
    data = io.BytesIO()
    Image.fromarray(machine.device.picture()).save(data, "PNG")
    return data.getvalue()


def _picture(machine: Machine, path: Path) -> bytes:
    if path.suffix.lower() != ".txt":
        return png(machine)
    if not machine.config.spec.text_output:
        raise ZankoError(f"{path}: {machine.config.spec.name} has no printer; name a .png")
    return machine.device.text().encode()


def _memory(machine: Machine, path: Path) -> bytes:
    return machine.device.memory()


def _report(machine: Machine, path: Path) -> bytes:
    report = {
        "device": machine.config.spec.name,
        "options": dict(machine.config.options),
        "time_ns": machine.time_ns,
        "values_written": int(machine.bus.written),
        "warnings": [warning._asdict() for warning in machine.warnings],
    }
    return (json.dumps(report, indent=2) + "\n").encode()
