"""Reads text files as people save them: UTF-8, UTF-16, UTF-32, Shift_JIS or EUC-JP."""

import codecs
import unicodedata
from pathlib import Path

from zanko.errors import ZankoError, reason

MAX_TEXT_BYTES = 64 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, give away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    if even != odd:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Text from bytes. Raises UnicodeError if no encoding fits."""
    if encoding := marked_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeError:
        readings = []
        for encoding in ("cp932", "euc_jp", "cp1252"):
            try:
                readings.append(data.decode(encoding))
            except UnicodeError:
                continue
        if not readings:
            raise
        return min(readings, key=_oddness)


def _oddness(text: str) -> int:
    """Read in the wrong encoding, Japanese turns into rare kanji, stray kana and accents."""
    return sum(_character_oddness(character) for character in text[:65536] if character > "\x7f")


def _character_oddness(character: str) -> int:
    if "\u3000" <= character <= "\u30ff" or "\uff01" <= character <= "\uff5e":
        return 0
    if "\uff61" <= character <= "\uff9f":
        return 1 if character >= "\uff71" else 2
    if character <= "\u2122":
        return 2
    try:
        return 1 if character.encode("euc_jp")[0] in range(0xA1, 0xD0) else 5
    except UnicodeError:
        return 9


def read_text(path: Path) -> str:
    """A whole file, with composed characters and plain newlines."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
        if len(data) > MAX_TEXT_BYTES:
            raise ZankoError(f"{path}: a text file may have at most {MAX_TEXT_BYTES >> 20} MiB")
        text = decode(data)
    except OSError as error:
        raise ZankoError(f"{path}: {reason(error)}") from None
    except UnicodeError:
        raise ZankoError(f"{path}: not text in UTF-8, UTF-16, Shift_JIS or EUC-JP") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return unicodedata.normalize("NFC", text)
