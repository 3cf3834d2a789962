"""Pipes, sockets and serial ports, all in one shape."""

import os
import socket
import stat
import sys
from contextlib import suppress
from typing import Literal, TypeAlias
from urllib.parse import urlsplit

from zanko.errors import ZankoError, reason

Role: TypeAlias = Literal["display", "computer"]

DEFAULT_BAUD = 115200


class Transport:
    """One thread may block in `read` while another blocks in `write`."""

    name = ""
    one_way = False

    def read(self) -> bytes:
        """Wait for bytes. Gives b"", or raises OSError, when the far end has gone."""
        raise NotImplementedError

    def write(self, data: bytes) -> None:
        """Raises OSError when the far end has gone."""
        raise NotImplementedError

    def reconnect(self) -> bool:
        """Wait for the next far end. False if there can be none."""
        return False

    def close(self) -> None:
        pass


class Pipes(Transport):
    def __init__(self, name: str, source: int, sink: int) -> None:
        self.name = name
        self._source = source
        self._sink = sink

    def read(self) -> bytes:
        return os.read(self._source, 65536)

    def write(self, data: bytes) -> None:
        while data:
            data = data[os.write(self._sink, data) :]


class Standard(Pipes):
    """Standard input and output. Whatever else is printed goes to standard error."""

    def __init__(self, role: Role) -> None:
        sys.stdout.flush()
        super().__init__("standard input" if role == "display" else "standard output", 0, os.dup(1))
        self.one_way = not (_is_peer(0) and _is_peer(1))
        if role == "computer" and os.isatty(1):
            raise ZankoError("standard output is a terminal; send it to a pipe or a file")
        os.dup2(2, 1)


def _is_peer(descriptor: int) -> bool:
    mode = os.fstat(descriptor).st_mode
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)


class Tcp(Transport):
    def __init__(self, link: str, role: Role) -> None:
        try:
            parts = urlsplit(link)
            host, port = parts.hostname or "127.0.0.1", parts.port
        except ValueError:
            port = None
        if port is None:
            raise ZankoError(f"{link}: expected tcp://HOST:PORT, with a port up to 65535")
        self._server: socket.socket | None = None
        self._peer: socket.socket | None = None
        if role == "display":
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._server = socket.create_server((host, port), family=family)
            port = self._server.getsockname()[1]
        else:
            self._take(socket.create_connection((host, port), timeout=10))
        self.name = f"tcp://[{host}]:{port}" if ":" in host else f"tcp://{host}:{port}"

    def _take(self, peer: socket.socket) -> socket.socket:
        peer.settimeout(None)
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._peer = peer
        return peer

    def read(self) -> bytes:
        if self._peer:
            return self._peer.recv(65536)
        return self._take(self._server.accept()[0]).recv(65536) if self._server else b""

    def write(self, data: bytes) -> None:
        if peer := self._peer:
            peer.sendall(data)

    def reconnect(self) -> bool:
        peer, self._peer = self._peer, None
        if peer:
            peer.close()
        return self._server is not None and self._server.fileno() >= 0

    def close(self) -> None:
        for end in (self._peer, self._server):
            if end:
                with suppress(OSError):
                    end.shutdown(socket.SHUT_RDWR)
                end.close()


class Serial(Transport):
    def __init__(self, link: str, baud: int) -> None:
        import serial

        self.name = link
        self._port = serial.serial_for_url(link, baudrate=baud, timeout=0.2)

    def read(self) -> bytes:
        while self._port.is_open:
            if data := self._port.read(max(1, self._port.in_waiting)):
                return data
        return b""

    def write(self, data: bytes) -> None:
        self._port.write(data)


def open_transport(link: str, role: Role, baud: int = DEFAULT_BAUD) -> Transport:
    try:
        if link == "-":
            return Standard(role)
        if link == "pty":
            from zanko.links.posix import Pty

            return Pty()
        if link.lower().startswith("tcp://"):
            return Tcp(link, role)
        return Serial(link, baud)
    except (OSError, ValueError, ImportError) as error:
        number = getattr(error, "errno", None)
        why = os.strerror(number) if number and number > 0 else reason(error)
        raise ZankoError(f"cannot open {link}: {why}") from None
