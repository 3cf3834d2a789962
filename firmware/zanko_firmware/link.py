"""The firmware's side of the link: a Bus whose display is at the far end of a byte stream."""

import os

from zanko_firmware import streams
from zanko_firmware.streams import Stream, ticks_diff, ticks_ms
from zanko_protocol import frames
from zanko_protocol.bus import Bus
from zanko_protocol.sender import LinkError, Sender

_STALE_MS = 20  # a part-filled frame goes out with the next operation after this long

opened: "list[Link]" = []  # the launcher closes what a program leaves open


class Link(Bus):
    """Says hello to a display: `with Link("videodisk") as bus: bus.write(0, 0o170000)`."""

    def __init__(
        self, device: str, stream: "Stream | None" = None, interrupts: bool = False
    ) -> None:
        super().__init__()
        self._stream = stream or streams.standard()
        flags = frames.ONE_WAY * self._stream.one_way | frames.INTERRUPTS * interrupts
        self._sender = Sender(os.urandom(4), device, flags)
        self._frame = bytearray()
        self._flushed = ticks_ms()
        self._open = True
        opened[:] = [self]
        self._exchange(0)
        while not self._sender.welcomed:
            self._exchange(self._sender.timeout_ms)

    def __enter__(self) -> "Link":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def flush(self) -> None:
        if self._frame:
            self._sender.send(bytes(self._frame))
            self._frame = bytearray()
            self._exchange(0)
            while self._sender.channel.unsent:
                self._exchange(self._sender.timeout_ms)
        self._flushed = ticks_ms()

    def close(self) -> None:
        """Wait until the display has everything, and say goodbye."""
        if not self._open:
            return
        self.flush()
        self._sender.finish()
        self._exchange(0)
        while self._sender.channel.unacknowledged:
            self._exchange(self._sender.timeout_ms)
        self._open = False
        try:
            self._stream.write(self._sender.goodbye())
        except OSError:
            pass  # the display has all that matters

    def _send(self, op: bytes) -> None:
        if len(self._frame) + len(op) > frames.USUAL_BODY:
            self.flush()
        self._frame += op
        if ticks_diff(ticks_ms(), self._flushed) > _STALE_MS:
            self.flush()

    def _listen(self) -> None:
        if self._stream.one_way:
            raise LinkError("the program needs an answer, and this link has no way back")
        if self._frame:
            self.flush()
        else:
            self._exchange(self._sender.timeout_ms)

    def _exchange(self, timeout_ms: int) -> None:
        """Send what is due, and take what arrives within the timeout."""
        sender, stream = self._sender, self._stream
        try:
            stream.write(sender.output())
            if stream.one_way:
                return
            began = ticks_ms()
            self._hear(sender.receive(stream.read(timeout_ms)))
            # A process that was suspended has not been waiting all that time.
            sender.waited(min(timeout_ms, ticks_diff(ticks_ms(), began)))
            stream.write(sender.output())
        except (EOFError, OSError):
            self._open = False
            raise LinkError("the display has gone")
        except LinkError:
            self._open = False
            raise
