"""Appends a machine's run to a recording as it goes."""

import time
from pathlib import Path

from zanko.core.machine import Machine
from zanko.errors import ZankoError, reason
from zanko.recording import zrec
from zanko_protocol import ops

_FLUSH_EVERY = 0.25  # seconds
_FLUSH_BYTES = 32768
_DIGEST_EVERY = 2.0


def stop_here(machine: Machine) -> bytes:
    """Operations that follow the journal to bring a replay to this instant, and no further."""
    begun = machine.in_hand if machine.bus.began < machine.time_ns else b""
    return ops.event(ops.STOP, at=machine.time_ns) + begun


class Recorder:
    def __init__(self, path: Path, machine: Machine, force: bool) -> None:
        self._path = path
        self._machine = machine
        self._operations = bytearray()
        self._flushed = self._digested = time.monotonic()
        self._digested_operation = 0
        self._flushed_ns = 0
        try:
            self._file = path.open("wb" if force else "xb", buffering=0)
        except OSError as error:
            raise ZankoError(f"{path}: {reason(error)}") from None
        self._write(zrec.header(str(machine.config)))
        machine.journal = self._operations.extend

    def keep_up(self) -> None:
        """Call between slices of work."""
        now, machine = time.monotonic(), self._machine
        if now - self._flushed < _FLUSH_EVERY and len(self._operations) < _FLUSH_BYTES:
            return
        self._flushed = now
        if (
            now - self._digested > _DIGEST_EVERY
            and machine.bus.operation > self._digested_operation
        ):
            self._digested, self._digested_operation = now, machine.bus.operation
            self._digest()
        if self._operations or machine.time_ns > self._flushed_ns:
            self._flushed_ns = machine.time_ns
            self._write(self._ended() + zrec.chunk(zrec.SO_FAR, stop_here(self._machine)))

    def close(self, complete: bool) -> None:
        """`complete` says that the device has finished all that it was given."""
        self._machine.journal = None
        if self._file.closed:
            return
        self._digest()
        if not complete:
            self._operations += stop_here(self._machine)
        self._write(self._ended() + zrec.chunk(zrec.END))
        self._file.close()

    def _digest(self) -> None:
        machine = self._machine
        self._operations += ops.event(ops.DIGEST, machine.digest(), 0, machine.time_ns)

    def _ended(self) -> bytes:
        data = zrec.chunk(zrec.OPERATIONS, bytes(self._operations)) if self._operations else b""
        self._operations.clear()
        return data

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._machine.journal = None
            self._file.close()
            raise ZankoError(f"{self._path}: {reason(error)}; the recording stops here") from None
