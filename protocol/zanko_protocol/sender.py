"""The computer's end of the link: the hello, the timers and the goodbye. Bytes in, bytes out."""

from zanko_protocol import frames
from zanko_protocol.channel import Channel
from zanko_protocol.frames import Frame

FIRST_ASK_MS = 50
SLOWEST_ASK_MS = 1000
HELLO_PATIENCE_MS = 60_000
PATIENCE_MS = 20_000  # long enough to put a cable back


class LinkError(Exception):
    """The display refused the session, went away, or cannot answer."""


class Sender:
    def __init__(self, session: bytes, device: str, flags: int = 0) -> None:
        self.channel = Channel(session)
        self.channel.one_way = bool(flags & frames.ONE_WAY)
        self.welcomed = self.channel.one_way
        self._deframer = frames.Deframer()
        self._hello = frames.hello(session, device, flags).encode()
        self._greeting = self._hello
        self._silent_ms = 0
        self._interval_ms = self._ask_in_ms = FIRST_ASK_MS

    @property
    def timeout_ms(self) -> int:
        """How long to wait for bytes before calling `waited`."""
        return self._ask_in_ms

    def receive(self, data: bytes) -> bytes:
        """Take bytes from the line, and return the reply bytes that they complete."""
        for frame in self._deframer.feed(data):
            if not isinstance(frame, Frame) or frame.session != self.channel.session:
                continue
            self._silent_ms = 0
            if frame.kind == frames.REFUSE:
                raise LinkError("the display refused: " + frame.body.decode())
            if frame.kind == frames.WELCOME:
                self.welcomed = True
            elif self.welcomed:
                before = self.channel.unacknowledged
                self.channel.receive(frame)
                if frame.kind == frames.DATA or self.channel.unacknowledged < before:
                    self._interval_ms = self._ask_in_ms = FIRST_ASK_MS
        return b"".join([frame.body for frame in self.channel.take()])

    def waited(self, ms: int) -> None:
        """The computer has spent this long waiting for the display."""
        self._silent_ms += ms
        if self._silent_ms > (PATIENCE_MS if self.welcomed else HELLO_PATIENCE_MS):
            raise LinkError(f"no display has answered for {self._silent_ms // 1000} s")
        self._ask_in_ms -= ms
        if self._ask_in_ms <= 0:
            self._interval_ms = self._ask_in_ms = min(2 * self._interval_ms, SLOWEST_ASK_MS)
            if self.welcomed:
                self.channel.ask()
            else:
                self._greeting = self._hello

    def send(self, operations: bytes) -> None:
        """Queue one frame of whole operations."""
        self.channel.send(operations)
        self._interval_ms = self._ask_in_ms = FIRST_ASK_MS

    def finish(self) -> None:
        self.channel.send(b"", frames.FINISH)

    def output(self) -> bytes:
        greeting, self._greeting = self._greeting, b""
        return greeting + self.channel.output() if self.welcomed else greeting

    def goodbye(self) -> bytes:
        """The last bytes, once all is acknowledged: they tell the display that it may leave."""
        return Frame(frames.BYE, self.channel.session).encode()
