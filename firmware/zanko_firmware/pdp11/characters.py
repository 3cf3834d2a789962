"""Text as the character generator's codes."""

from zanko_protocol.kyoto import FIRST_KANA, GLYPHS, SHIFT_IN, SHIFT_OUT

# Full-width kana in the order of JIS X 0201, and those that are one of them and a mark.
_KANA = (
    "　。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
    "ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜"
)
_VOICED, _HALF_VOICED = "ガギグゲゴザジズゼゾダヂヅデドバビブベボ", "パピプペポ"
_ALIKE = {"μ": "µ", "\u2126": "Ω", "\u3099": "゛", "\u309a": "゜", "ヴ": "ウ゛", "…": "..."}
_LOOSE, _PLAIN = "\t\xa0\u3000‘’“”‐–—−×", "   ''\"\"----x"


def glyphs(text: str) -> "list[int]":
    """Each cell's place in the font. Hiragana become katakana, and what it lacks a box."""
    found = []
    for character in text:
        code = ord(character)
        if 0x3041 <= code <= 0x3094:
            character = chr(code + 0x60)
        elif 0xFF01 <= code <= 0xFF5E:
            character = chr(code - 0xFEE0)
        elif character in _LOOSE:
            character = _PLAIN[_LOOSE.index(character)]
        if character in _VOICED:
            character = chr(ord(character) - 1) + "゛"
        elif character in _HALF_VOICED:
            character = chr(ord(character) - 2) + "゜"
        for part in _ALIKE.get(character, character):
            index = FIRST_KANA + _KANA.index(part) if part in _KANA else GLYPHS.find(part)
            found.append(GLYPHS.index("□") if index < 0 else index)
    return found


def codes(text: str) -> "list[int]":
    """Seven-bit codes, which start and end shifted in."""
    found = []
    shifted = False
    for glyph in glyphs(text):
        if shifted == (0o40 <= glyph < FIRST_KANA):
            shifted = not shifted
            found.append(SHIFT_OUT if shifted else SHIFT_IN)
        found.append(glyph - FIRST_KANA + 0o40 if glyph >= FIRST_KANA else glyph)
    return found + [SHIFT_IN] * shifted
