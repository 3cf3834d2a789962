"""The computer's end of the link: the hello, the timers and the goodbye. Bytes in, bytes out."""

from zanko_protocol import frames
from zanko_protocol.channel import Channel
from zanko_protocol.frames import Frame

QUICKEST_ASK_MS = 20
SLOWEST_ASK_MS = 640
HELLO_PATIENCE_MS = 60_000
PATIENCE_MS = 20_000  # long enough to put a cable back


class LinkError(Exception):
    """The display refused the session, went away, or cannot answer."""


class Refused(LinkError):
    """The display has said why it will not go on."""


class Sender:
    def __init__(self, session: bytes, device: str, flags: int = 0, patient: bool = False) -> None:
        self.channel = Channel(session)
        self.channel.one_way = bool(flags & frames.ONE_WAY)
        self.welcomed = self.channel.one_way
        self.finished = False  # the display has run everything, and every reply is here
        self._deframer = frames.Deframer()
        self._hello = frames.hello(session, device, flags).encode()
        # With no way back nothing can be asked for again, and nothing makes sense without this.
        self._greeting = self._hello * (2 if self.channel.one_way else 1)
        self._frames = 0
        self._patient = patient
        self._silent_ms = 0
        self._asked = False
        self._first_ms = self._interval_ms = self._ask_in_ms = QUICKEST_ASK_MS

    @property
    def timeout_ms(self) -> int:
        """How long to wait for bytes before calling `waited`."""
        return self._ask_in_ms

    def receive(self, data: bytes) -> bytes:
        """Take bytes from the line, and return the reply bytes that they complete."""
        channel = self.channel
        replies = b""
        for frame in self._deframer.feed(data):
            if not isinstance(frame, Frame) or len(frame.body) > frames.MAX_BODY:
                continue
            if frame.kind == frames.REFUSE and frame.session in (channel.session, frames.ANYONE):
                raise Refused("the display refused: " + frames.text_of(frame.body))
            if frame.session != channel.session:
                continue
            self.welcomed = self.welcomed or frame.kind == frames.WELCOME
            if self.welcomed:  # before that, it can only be our own hello, echoed
                self._silent_ms = 0
                before = channel.unacknowledged
                channel.receive(frame)
                arrived = channel.take()
                if arrived or channel.unacknowledged < before:
                    self._progress()
                for taken in arrived:
                    if taken.kind == frames.FINISH:
                        self.finished = True
                    else:
                        replies += taken.body
        return replies

    def waited(self, ms: int) -> None:
        """The computer has spent this long waiting for the display."""
        self._silent_ms += 0 if self._patient else ms
        if self._silent_ms > (PATIENCE_MS if self.welcomed else HELLO_PATIENCE_MS):
            raise LinkError(f"no display has answered for {self._silent_ms // 1000} s")
        self._ask_in_ms -= ms
        if self._ask_in_ms <= 0:
            self._interval_ms = self._ask_in_ms = min(2 * self._interval_ms, SLOWEST_ASK_MS)
            if self.welcomed:
                self._asked = True
                self.channel.ask()
            else:
                self._greeting = self._hello

    def send(self, operations: bytes, kind: int = frames.DATA) -> None:
        """Queue one frame of whole operations."""
        self.channel.send(operations, kind)
        self._frames += 1
        self._interval_ms = self._ask_in_ms = self._first_ms

    def finish(self, failure: str = "") -> None:
        """Queue the last frame, with the reason if the computer's work has failed."""
        self.send(failure[:200].encode(), frames.FINISH)
        self.finished = self.channel.one_way

    def output(self) -> bytes:
        greeting, self._greeting = self._greeting, b""
        if self.channel.one_way:
            return greeting + self.channel.output()
        return self.channel.output() if self.welcomed else greeting

    def goodbye(self) -> bytes:
        """The last bytes. Nothing answers them, so they are said twice."""
        return Frame(frames.BYE, self.channel.session, self._frames).encode() * 2

    def _progress(self) -> None:
        """A question still on its way was needless, and would crowd a slow line: ask later."""
        if self._asked:
            first = self._first_ms // 2 if self.channel.answered else self._first_ms * 2
            self._first_ms = max(QUICKEST_ASK_MS, min(first, SLOWEST_ASK_MS))
        self._asked = False
        self._interval_ms = self._ask_in_ms = self._first_ms
