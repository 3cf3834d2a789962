"""The computer's part, for `zanko send`: a file's operations, or a program's bytes."""

import os
import queue
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress

from zanko.core.source import Begin, Item, Note
from zanko.devices import configure
from zanko.errors import ZankoError, reason
from zanko.links.process import FirmwareProcess
from zanko.links.transports import Transport
from zanko_protocol import frames, ops
from zanko_protocol.sender import LinkError, Sender


def send_items(
    items: Iterable[Item],
    transport: Transport,
    on_replies: Callable[[bytes], None],
    on_note: Callable[[str], None],
    override: str | None = None,
) -> None:
    line = None
    try:
        try:
            for item in items:
                if isinstance(item, Begin):
                    line = _Line(transport, str(configure(item.device, override)), on_replies)
                elif isinstance(item, Note):
                    on_note(item.message)
                elif isinstance(item, bytes) and line:
                    for body in _bodies(item):
                        line.send(body)
        except ZankoError:
            if line:  # the display keeps what came before a bad line
                line.finish()
            raise
        if line:
            line.finish()
    except (LinkError, OSError, ValueError) as error:
        raise ZankoError(f"{transport.name}: {reason(error)}") from None


def _bodies(operations: bytes) -> Iterable[bytes]:
    body = b""
    for op in ops.split(operations):
        if body and len(body) + len(op) > frames.USUAL_BODY:
            yield body
            body = b""
        body += op
    if body:
        yield body


class _Line:
    def __init__(
        self, transport: Transport, device: str, on_replies: Callable[[bytes], None]
    ) -> None:
        self._transport = transport
        self._on_replies = on_replies
        self._sender = Sender(os.urandom(4), device, frames.ONE_WAY * transport.one_way)
        self._arrived: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        if not transport.one_way:
            pump = (transport, self._arrived.put, lambda: self._arrived.put(b""))
            threading.Thread(target=_pump, args=pump, daemon=True).start()
        self._exchange_until(lambda: self._sender.welcomed)

    def send(self, body: bytes) -> None:
        self._sender.send(body)
        self._exchange_until(lambda: not self._sender.channel.unsent)

    def finish(self) -> None:
        self._sender.finish()
        self._exchange_until(lambda: not self._sender.channel.unacknowledged)
        with suppress(OSError):
            self._transport.write(self._sender.goodbye())

    def _exchange_until(self, done: Callable[[], bool]) -> None:
        sender = self._sender
        while True:
            self._transport.write(sender.output())
            if done():
                return
            began, timeout = time.monotonic(), sender.timeout_ms
            with suppress(queue.Empty):
                data = self._arrived.get(timeout=timeout / 1000)
                if not data:
                    raise LinkError("the display has gone")
                self._on_replies(sender.receive(data))
            sender.waited(min(timeout, round((time.monotonic() - began) * 1000)))


def send_program(process: FirmwareProcess, transport: Transport) -> None:
    """The program speaks the protocol itself, so its bytes are only carried."""
    try:
        if not transport.one_way:
            pump = (transport, process.write, process.hang_up)
            threading.Thread(target=_pump, args=pump, daemon=True).start()
        _pump(process, transport.write, process.hang_up)
        process.check_exit()
    finally:
        process.close()


def _pump(source: Transport, put: Callable[[bytes], None], at_end: Callable[[], None]) -> None:
    with suppress(OSError):
        while data := source.read():
            put(data)
    at_end()
