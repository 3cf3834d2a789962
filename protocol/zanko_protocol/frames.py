"""SLIP frames (Romkey, RFC 1055, 1988) with a CRC-32, and the console text between them.

END  kind  session(4)  number(2)  body  CRC-32(4)  END
"""

import struct
from binascii import crc32

VERSION = 1

# No UTF-8 text holds these bytes, so a frame and console text differ from their first byte.
HELLO, WELCOME, REFUSE, DATA, FINISH, STATUS, ASK, BYE = range(0xF7, 0xFF)

# Flags of a hello.
ONE_WAY = 1
INTERRUPTS = 2

MAX_BODY = 4096
USUAL_BODY = 256  # small enough to get through a bad line, large enough to fill a good one

END = b"\xc0"
_ESC = b"\xdb"
_HEADER = 7
_LONGEST = 2 * (_HEADER + MAX_BODY + 4)


class Frame:
    def __init__(self, kind: int, session: bytes, number: int = 0, body: bytes = b"") -> None:
        self.kind = kind
        self.session = session
        self.number = number & 0xFFFF
        self.body = body

    def encode(self) -> bytes:
        data = struct.pack("<B4sH", self.kind, self.session, self.number) + self.body
        data += struct.pack("<I", crc32(data))
        return END + data.replace(_ESC, b"\xdb\xdd").replace(END, b"\xdb\xdc") + END


def hello(session: bytes, device: str, flags: int = 0) -> Frame:
    return Frame(HELLO, session, VERSION, bytes((flags,)) + device.encode())


def _decode(piece: bytes) -> "Frame | None":
    data = piece.replace(b"\xdb\xdc", END).replace(b"\xdb\xdd", _ESC)
    if not _HEADER + 4 <= len(data) <= _HEADER + MAX_BODY + 4:
        return None
    if struct.pack("<I", crc32(data[:-4])) != data[-4:]:
        return None
    return Frame(data[0], data[1:5], data[5] | data[6] << 8, data[_HEADER:-4])


class Deframer:
    """Bytes in; frames, and pieces of noise as bytes, out. Holds at most one frame."""

    def __init__(self) -> None:
        self.damaged = 0
        self._rest = b""

    def feed(self, data: bytes) -> "list[Frame | bytes]":
        pieces = (self._rest + data).split(END)
        rest = pieces.pop()
        # A line of text is due at once: no END may ever follow a traceback.
        cut = len(rest) if len(rest) > _LONGEST else 0
        if rest and rest[0] < HELLO:
            cut = cut or rest.rfind(b"\n") + 1
        pieces.append(rest[:cut])
        self._rest = rest[cut:]

        found: list[Frame | bytes] = []
        for piece in pieces:
            if not piece:
                continue
            if piece[0] < HELLO:
                found.append(piece)
            elif frame := _decode(piece):
                found.append(frame)
            else:
                self.damaged += 1
        return found

    def finish(self) -> "list[Frame | bytes]":
        """What was left when the stream ended."""
        return self.feed(END)
