"""Tells a page, which has no signature, from other files."""

import re

from zanko_protocol import videotex as codes

_LOOKED_AT = 1024
_SEVEN_BITS = bytes(byte & 0x7F for byte in range(256))
_LEADER = re.compile(rb"^(?:\0|\x80(?=[\0-\x1f\x80-\x9f]))*+")  # NULs, with parity or without
_FOREIGN = re.compile(rb"[\x01-\x06\x10\x12\x14-\x17]")  # XON and XOFF do get into captures
_OPENING = re.compile(
    rb"""
    [\x0c\x0e\x0f\x18\x1e] | \x1f(?!\x8b\x08)       # a control, though not gzip's signature
    | [\0\a-\r\x11\x13\x1a -\x7f]*+                 # or any plain text, and then
      (?: [\x18\x1f\x0f]* \x0e [\x0c\x1b\ -?]       # a shift to the PDIs
        | \x1f [@-\x7f]{2} [\x0e\xa0-\xbf]          # a reset
        | (?:\x1b[0-?])? \x18? \x1b (?: %A | "F | !K | [)-/][Wz-}] | [@-F] | [H-Z]\x1b )
      )
    """,
    re.VERBOSE,
)
_EIGHT_BIT_OPENING = re.compile(rb"[\x80-\x84][ -\x7f]|[\x85-\x9f]*[\xa0-\xbf]+[\xc0-\xff]")


def is_page(head: bytes) -> bool:
    head = _LEADER.sub(b"", head)[:_LOOKED_AT].rstrip(b"\0\x1a")
    if codes.parity_of(head, len(head)):
        head = head.translate(_SEVEN_BITS)
    if len(_FOREIGN.findall(head)) > len(head) // 64 or head.count(0) > len(head) // 4:
        return False
    return bool(_OPENING.match(head) or (_EIGHT_BIT_OPENING.match(head) and not _is_text(head)))


def _is_text(head: bytes) -> bool:
    """Japanese text, too, is made of pairs of high bytes."""
    if b"\n" not in head or re.search(rb"[\x0e\x0f\x1b\x1f]", head):
        return False
    return any("\ufffd" not in head.decode(name, "replace")[:-1] for name in ("cp932", "euc_jp"))
