"""A transport with a thread to write to it, so that a stuck far end cannot stop the display."""

import queue
import threading
from contextlib import suppress

from zanko.links.transports import Transport

_QUEUED_WRITES = 1024


class Writer:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._queue: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._write_on, daemon=True)
        self._thread.start()

    @property
    def backed_up(self) -> bool:
        return self._queue.qsize() > _QUEUED_WRITES

    def write(self, data: bytes) -> None:
        if data:
            self._queue.put(data)

    def close(self, patience: float) -> None:
        self._queue.put(b"")
        self._thread.join(patience)

    def _write_on(self) -> None:
        while data := self._queue.get():
            with suppress(OSError):  # the reader is the one to notice a lost line
                self._transport.write(data)
