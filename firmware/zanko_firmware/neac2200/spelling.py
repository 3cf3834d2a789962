"""Brings the many ways to spell Japanese text to one internal code.

A letter is one character, or a kana and a combining voicing mark. Kana are full-width, and Latin
letters, digits and signs are ASCII.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

DAKUTEN, HANDAKUTEN = "\u3099", "\u309a"

_HALF_WIDTH = (  # from U+FF61
    "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
    "ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜"
)
_SPELLINGS = {DAKUTEN: "゛", HANDAKUTEN: "゜", "～": "〜", "∥": "‖"}
_SPELLINGS.update(zip("\t\u00a0‘’“”‐‑–−—￠￡￢￥‾", "  ''\"\"----―¢£¬¥￣"))
_MARKS = {"゛": DAKUTEN, "゜": HANDAKUTEN}
_INVISIBLE = "\r\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

# Unicode puts each of these next after its plain kana, and each p-sound next again.
_VOICED = "がぎぐげござじずぜぞだぢづでどばびぶべぼゞ"
_P_SOUNDS = "ぱぴぷぺぽ"
_KATAKANA = ord("ア") - ord("あ")


def _decompositions() -> "dict[str, str]":
    table = {voiced: plain + DAKUTEN for voiced, plain in zip("ゔヴヷヸヹヺ", "うウワヰヱヲ")}
    for kana, mark, step in ((_VOICED, DAKUTEN, 1), (_P_SOUNDS, HANDAKUTEN, 2)):
        for character in kana:
            for code in (ord(character), ord(character) + _KATAKANA):
                table[chr(code)] = chr(code - step) + mark
    return table


_DECOMPOSED = _decompositions()


def letters(text: "Iterable[str]") -> "Iterator[str]":
    held = ""
    for character in text:
        code = ord(character)
        if character in _INVISIBLE or 0xFE00 <= code <= 0xFE0F or 0xE0100 <= code <= 0xE01EF:
            continue  # the last two ranges choose among forms of a character, and we have one
        if 0xFF01 <= code <= 0xFF5D:
            character = chr(code - 0xFEE0)
        elif 0xFF61 <= code <= 0xFF9F:
            character = _HALF_WIDTH[code - 0xFF61]
        character = _SPELLINGS.get(character, character)
        if character in _MARKS and len(held) == 1 and _is_kana(held):
            held += _MARKS[character]
            continue
        if held:
            yield held
        held = _DECOMPOSED.get(character, character)
    if held:
        yield held


def precomposed(letter: str) -> "str | None":
    """The one character for a kana with its mark, if there is one."""
    for character, parts in _DECOMPOSED.items():
        if parts == letter:
            return character
    return None


def _is_kana(character: str) -> bool:
    return "ぁ" <= character <= "ゖ" or "ァ" <= character <= "ヺ" or character in "ゝヽ"
