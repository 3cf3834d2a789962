"""The byte stream under a link, and the few things that CPython and MicroPython do differently."""

import os
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MICROPYTHON = sys.implementation.name == "micropython"

if MICROPYTHON and not TYPE_CHECKING:
    ticks_ms, ticks_diff = time.ticks_ms, time.ticks_diff  # type: ignore[attr-defined]
else:

    def ticks_ms() -> int:
        return time.monotonic_ns() // 1_000_000

    def ticks_diff(later: int, earlier: int) -> int:
        return later - earlier


class Stream:
    one_way = False

    def read(self, timeout_ms: int) -> bytes:
        """Whatever has arrived, or b"" after the timeout. Raises EOFError once it is closed."""
        raise NotImplementedError

    def write(self, data: bytes) -> None:
        raise NotImplementedError


class PolledStream(Stream):
    """MicroPython's binary streams: standard input and output, or a machine.UART as both."""

    def __init__(self, source: "Any", sink: "Any") -> None:
        import select

        self._source = source
        self._sink = sink
        self._poller = select.poll()
        self._poller.register(source, select.POLLIN)

    def read(self, timeout_ms: int) -> bytes:
        data = bytearray()
        # A poll promises one byte only, and a longer read would block.
        while len(data) < 512 and self._poller.poll(0 if data else timeout_ms):
            byte = self._source.read(1)
            if not byte:
                if data:
                    break
                raise EOFError
            data += byte
        return bytes(data)

    def write(self, data: bytes) -> None:
        while data:
            data = data[self._sink.write(data) or 0 :]


class PipeStream(Stream):
    """CPython's standard input and output. A thread reads, as Windows cannot select on a pipe."""

    def __init__(self) -> None:
        import queue
        import threading

        self._empty = queue.Empty
        self._arrived: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._read_on, daemon=True).start()

    def _read_on(self) -> None:
        try:
            while data := os.read(0, 65536):
                self._arrived.put(data)
        except OSError:
            pass
        self._arrived.put(b"")

    def read(self, timeout_ms: int) -> bytes:
        try:
            data = self._arrived.get(timeout=timeout_ms / 1000)
        except self._empty:
            return b""
        if not data:
            self._arrived.put(data)
            raise EOFError
        return data

    def write(self, data: bytes) -> None:
        while data:
            data = data[os.write(1, data) :]


def standard() -> Stream:
    """Standard input and output, which `zanko run` and `zanko send` join to the display."""
    stream = PolledStream(sys.stdin.buffer, sys.stdout.buffer) if MICROPYTHON else PipeStream()
    # A board has no environment.
    stream.one_way = hasattr(os, "getenv") and bool(os.getenv("ZANKO_ONE_WAY"))
    return stream
