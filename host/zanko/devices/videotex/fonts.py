"""Lays the ROMs out by glyph number, for the kernels."""

import functools
import struct
from pathlib import Path

import numpy as np

from zanko.devices.videotex.state import GLYPHS, KANJI
from zanko.kernels.record import Words
from zanko_protocol.videotex import SUPPLEMENT
from zanko_roms.font import HEADER, path_of


def _glyphs(name: str, characters: str) -> Words:
    """Rows with the leftmost dot in bit 15. A character that the ROM lacks is blank."""
    rom = Path(path_of(name)).read_bytes()
    _, width, height, count = struct.unpack_from(HEADER, rom)
    start = struct.calcsize(HEADER)
    held = np.frombuffer(rom, "<u2", count, start)
    rows = np.frombuffer(rom, f">u{(width + 7) // 8}", -1, start + 2 * count).reshape(count, height)
    wanted = np.frombuffer(characters.encode("utf-16-le"), "<u2")
    places = np.searchsorted(held, wanted).clip(max=count - 1)
    found = np.zeros((len(wanted), 16), np.uint16)
    found[:, :height] = rows[places].astype(np.uint16) << 16 - width
    found[held[places] != wanted] = 0
    return found


@functools.cache
def font() -> Words:
    latin = "".join(map(chr, range(0x20, 0x80))) + SUPPLEMENT
    pairs = (bytes(0xA1 + part for part in divmod(index, 94)) for index in range(GLYPHS - KANJI))
    kanji = "".join(pair.decode("euc_jp", "replace")[0] for pair in pairs)
    table = np.zeros((GLYPHS, 16), np.uint16)
    table[: len(latin)] = _glyphs("videotex6x10", latin)
    table[KANJI:] = _glyphs("kanji16", kanji)
    return table
