"""A link as a source of operations. A thread answers frames, whatever the display is busy with."""

import threading

from zanko.core.source import Finish, Item, Source
from zanko.errors import ZankoError
from zanko.links.console import Console
from zanko.links.receiver import Receiver
from zanko.links.transports import Transport
from zanko.links.writer import Writer

_LINGER = 3.0  # seconds to stay for a sender that missed our last acknowledgement


class LinkSource(Source):
    live = True

    def __init__(
        self, transport: Transport, override: str | None = None, once: bool = False
    ) -> None:
        self.name = transport.name
        self.lasting = not once
        self._transport = transport
        self._receiver = Receiver(Console().show, override)
        self._receiver.one_way = transport.one_way
        self._writer = Writer(transport)
        self._changed = threading.Condition()
        self._down = False
        self._ended = False
        threading.Thread(target=self._read_on, daemon=True).start()

    @property
    def status(self) -> str:
        receiver = self._receiver
        if receiver.refusal:
            return f"refused a sender: {receiver.refusal}"
        if not receiver.channel or (receiver.finished and self.lasting):
            return f"waiting on {self.name}"
        return "link down" if self._down and not receiver.finished else "link up"

    @property
    def congested(self) -> bool:
        return self._receiver.congested

    @property
    def deserted(self) -> bool:
        return self._receiver.deserted

    def take(self, patience: float) -> Item | None:
        with self._changed:
            item = self._receiver.take()
            if item is None and not self._ended:
                self._changed.wait(patience)
                item = self._receiver.take()
            self._transmit()
            self._changed.notify_all()
            if item is not None or not self._ended:
                return item
        self.lasting = False
        self._check_ending()
        return Finish()

    def wait(self, patience: float) -> None:
        with self._changed:
            self._changed.wait(patience)

    def reply(self, data: bytes) -> None:
        with self._changed:
            self._receiver.reply(data)
            self._transmit()

    def close(self) -> None:
        receiver = self._receiver
        with self._changed:
            if receiver.finished:
                self._changed.wait_for(lambda: receiver.deserted or self._ended, _LINGER)
            self.lasting, self._ended = False, True
            self._changed.notify_all()
        self._writer.close(0.2)
        self._transport.close()

    def _check_ending(self) -> None:
        receiver = self._receiver
        if receiver.refusal:
            raise ZankoError(f"{self.name}: {receiver.refusal}")
        if not receiver.channel:
            raise ZankoError(f"{self.name} closed, and no sender had said hello")
        if not receiver.finished:
            raise ZankoError(f"{self.name} closed before the sender had finished")

    def _transmit(self) -> None:
        data = self._receiver.output()
        if not self._writer.backed_up:  # else it is lost, as on a bad line, and sent again
            self._writer.write(data)

    def _read_on(self) -> None:
        while not self._ended:
            try:
                data = self._transport.read()
            except OSError:
                data = b""
            with self._changed:
                self._down = not data
                if data:
                    self._receiver.receive(data)
                    self._transmit()
                else:
                    self._receiver.hang_up()
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._ended or not self._receiver.overfull)
            another = self.lasting or not self._receiver.channel
            if not data and not (another and self._transport.reconnect()):
                with self._changed:
                    self._ended = True
                    self._changed.notify_all()
