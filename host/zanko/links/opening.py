"""Opens the LINK that a user names."""

import os

from zanko.errors import ZankoError, reason
from zanko.links.transports import POSIX, Role, Standard, Transport


def open_transport(link: str, role: Role, baud: int = 115200, rtscts: bool = False) -> Transport:
    try:
        return _open(link, role, baud, rtscts)
    except (OSError, ValueError, OverflowError) as error:
        number = getattr(error, "errno", None)
        why = os.strerror(number) if number and number > 0 else reason(error)
        raise ZankoError(f"cannot open {link}: {why}") from None


def _open(link: str, role: Role, baud: int, rtscts: bool) -> Transport:
    word = link.lower()
    if word == "-":
        return Standard(role)
    if word == "pty":
        if not POSIX:
            raise ValueError("this system has no pseudo-terminals; use tcp://")
        from zanko.links.pty import Pty

        return Pty(role)
    if word.startswith(("tcp://", "socket://")):
        from zanko.links.tcp import Dialler, Listener

        if role == "display" and word.startswith("tcp"):
            return Listener(link)
        return Dialler(link, redials=role == "display")
    from zanko.links.ports import Serial, only_usb_port

    return Serial(only_usb_port() if word == "auto" else link, baud, rtscts)
