"""The Kyoto display's 192 characters, 9 dots high and 7 wide, cut down from misc-fixed."""

from zanko_roms.build.bdf import Face, x11_font

_SIGNS = "λαφΣδΔιγ∩ψ÷°∴µ£\xa0π‖ΩσΥε←→↑↓Γ⊥≠≈∨□¥"
_DESCENDERS = "gjpqy,;_φγψµ"  # kept two rows high; the character generator lowers them
_ROWS = 9


def _fitted(rows: list[int], top: int) -> list[int]:
    """Nine rows from `top`, or as near to that as holds the glyph."""
    lit = [index for index, row in enumerate(rows) if row] or [top]
    body = rows[lit[0] : lit[-1] + 1]
    while len(body) > _ROWS:  # drop the row that is most like the one above it
        del body[min(range(1, len(body)), key=lambda i: (body[i] ^ body[i - 1]).bit_count())]
    above = min(max(0, lit[0] - top), _ROWS - len(body))
    return [0] * above + body + [0] * (_ROWS - above - len(body))


def faces() -> dict[str, Face]:
    latin, kana = x11_font("7x13").glyphs, x11_font("7x14").glyphs
    glyphs = {"\u3000": [0] * _ROWS}
    for character in _SIGNS + "".join(map(chr, range(0x20, 0x7F))):
        glyphs[character] = _fitted(latin[character], 4 if character in _DESCENDERS else 2)
    for character in map(chr, range(0xFF61, 0xFFA0)):
        glyphs[character] = _fitted(kana[character], 3)
    return {"kyoto7x9": Face(7, _ROWS, glyphs)}
