"""Machine patterns: a letter's rows as 6-bit characters (Kamae and Ono 1969, section 3).

Katakana, Latin letters and signs stay in core once they have been read. Kanji and hiragana are
read from the file each time, as from the drum.
"""

from zanko_firmware.neac2200.spelling import precomposed
from zanko_protocol.videophone import CHARACTER_BITS, ROWS, characters
from zanko_roms.font import Font

FULL_WIDTH = 18

_SIDES = characters(1 << 16 | 1 << 1, 3)
_EDGE = characters(0xFFFF << 1, 3)
BOX = bytes(6) + _EDGE + _SIDES * 14 + _EDGE + bytes(6)


def width_of(pattern: bytes) -> int:
    return len(pattern) // ROWS * CHARACTER_BITS


class Patterns:
    def __init__(self) -> None:
        self._drum = Font("phone18")
        self._two_thirds, self._one_third = Font("phone12"), Font("phone6")
        self._core: dict[tuple[str, bool], bytes] = {}

    def width(self, letter: str, small: bool = False) -> int:
        """Found without the drum, where every letter is full, as is the box."""
        pattern = self._from_core(letter[0], small)
        return width_of(pattern) if pattern else FULL_WIDTH

    def pattern(self, letter: str, small: bool = False) -> "bytes | None":
        """With its voicing mark, if it has one. `small` asks for a 1/3 letter."""
        plain = self._from_core(letter[0], small)
        if not plain:
            whole = precomposed(letter) if len(letter) > 1 else None
            if whole and (voiced := _read(self._drum, whole)):
                return voiced
            plain = _read(self._drum, letter[0])
        mark = self._from_core(letter[1], False) if len(letter) > 1 else None
        return _composed(plain, mark) if plain and mark else plain

    def _from_core(self, character: str, small: bool) -> "bytes | None":
        if character >= "\u3100" or "ぁ" <= character <= "ゖ":
            return None
        if (character, small) not in self._core:
            fonts = [self._two_thirds, self._one_third]
            pattern = _read(fonts[small], character) or _read(fonts[not small], character)
            if not pattern:
                return None
            self._core[character, small] = pattern
        return self._core[character, small]


def _read(font: Font, character: str) -> "bytes | None":
    rows = font.glyph(character)
    return b"".join(row.to_bytes(font.width // 8, "big") for row in rows) if rows else None


def _composed(plain: bytes, mark: bytes) -> bytes:
    """The mark lies in the last character of its rows, and goes into the last of the kana's."""
    pattern, step = bytearray(plain), len(plain) // ROWS
    for row in range(ROWS):
        pattern[step * row + step - 1] |= mark[2 * row + 1]
    return bytes(pattern)
