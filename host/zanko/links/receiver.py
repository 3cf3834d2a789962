"""The display's end of the link. Bytes in; items and bytes out. It has no timers."""

from collections import deque
from collections.abc import Callable

from zanko.core.source import Begin, Finish, Item, Note
from zanko.devices import configure
from zanko.errors import ZankoError
from zanko_protocol import frames
from zanko_protocol.channel import Channel
from zanko_protocol.frames import Frame

BACKLOG_FRAMES = 128
PENDING_REPLY_FRAMES = 256


class Receiver:
    def __init__(self, console: Callable[[bytes], None], override: str | None = None) -> None:
        self.one_way = False
        self.channel: Channel | None = None
        self.refusal = ""  # why the latest hello was turned away
        self.finished = False  # the sender's last frame has been taken
        self.parted = False  # and it has said goodbye
        self._console = console
        self._override = override
        self._deframer = frames.Deframer()
        self._items: deque[Item] = deque()
        self._wire = bytearray()
        self._answering: Channel | None = None  # whose operations are being run

    @property
    def overfull(self) -> bool:
        """Stop reading: only a sender that cannot hear us gets this far ahead."""
        return len(self._items) > BACKLOG_FRAMES or bool(self.channel and self.channel.overfull)

    @property
    def deserted(self) -> bool:
        """The operations being run are from a sender that will hear no reply."""
        channel = self._answering
        return not channel or channel is not self.channel or channel.one_way or self.parted

    @property
    def congested(self) -> bool:
        channel = self._answering
        return bool(channel and not self.deserted and channel.unsent > PENDING_REPLY_FRAMES)

    def receive(self, data: bytes) -> None:
        for piece in self._deframer.feed(data):
            if isinstance(piece, bytes):
                self._console(piece)
            elif piece.kind == frames.HELLO:
                self._greet(piece)
            elif self.channel and piece.session == self.channel.session:
                self._accept(self.channel, piece)
            elif piece.kind in (frames.DATA, frames.FINISH, frames.ASK):
                self._refuse(piece, "it was restarted, and knows nothing of this run")

    def hang_up(self) -> None:
        """The line has closed: take what there is, gaps and all."""
        self.receive(frames.END)
        if channel := self.channel:
            self._close_gaps(channel)
            self._drain(channel)
            channel.one_way = True

    def take(self) -> Item | None:
        if not self._items and self.channel:
            self._drain(self.channel)
        item = self._items.popleft() if self._items else None
        if isinstance(item, Begin):
            latest = not any(isinstance(later, Begin) for later in self._items)
            self._answering = self.channel if latest else None
        return item

    def reply(self, data: bytes) -> None:
        if self._answering and not self.deserted:
            for start in range(0, len(data), frames.USUAL_BODY):
                self._answering.send(data[start : start + frames.USUAL_BODY])

    def output(self) -> bytes:
        data = bytes(self._wire) + (self.channel.output() if self.channel else b"")
        self._wire.clear()
        return b"" if self.one_way else data

    def _greet(self, hello: Frame) -> None:
        flags = hello.body[0] if hello.body else 0
        if not self.channel or hello.session != self.channel.session:
            device = hello.body[1:].decode(errors="replace")
            try:
                if hello.number != frames.VERSION:
                    raise ZankoError(f"it speaks protocol {frames.VERSION}, not {hello.number}")
                configure(device, self._override)
            except ZankoError as error:
                self.refusal = str(error)
                self._refuse(hello, self.refusal)
                return
            if self.channel:
                self._drain(self.channel)
            self.channel = Channel(hello.session, BACKLOG_FRAMES)
            self.channel.one_way = self.one_way or bool(flags & frames.ONE_WAY)
            self.refusal, self.finished, self.parted = "", False, False
            self._items.append(Begin(device, bool(flags & frames.INTERRUPTS)))
        if not flags & frames.ONE_WAY:
            self._wire += Frame(frames.WELCOME, hello.session, frames.VERSION).encode()

    def _refuse(self, frame: Frame, why: str) -> None:
        self._wire += Frame(frames.REFUSE, frame.session, body=why[:200].encode()).encode()

    def _accept(self, channel: Channel, frame: Frame) -> None:
        if frame.kind == frames.BYE:
            self.parted = True
        elif frame.kind in (frames.DATA, frames.FINISH):
            while channel.beyond_window(frame):
                self._skip_gap(channel, frame)
        channel.receive(frame)
        if channel.overfull:  # a stream that was captured from a two-way line
            channel.one_way = True

    def _close_gaps(self, channel: Channel) -> None:
        while self._skip_gap(channel):
            pass

    def _skip_gap(self, channel: Channel, frame: Frame | None = None) -> bool:
        self._drain(channel)
        if missing := channel.skip_gap(frame):
            channel.one_way = True
            self._items.append(Note(f"the stream has a gap: {missing} frame(s) lost or damaged"))
        return missing > 0

    def _drain(self, channel: Channel) -> None:
        bodies = []
        finish = False
        for frame in channel.take():
            bodies.append(frame.body)
            finish |= frame.kind == frames.FINISH
        if operations := b"".join(bodies):
            self._items.append(operations)
        if finish:
            self.finished = True
            self._items.append(Finish())
