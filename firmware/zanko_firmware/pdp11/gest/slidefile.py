"""Slide files: a line a figure, read however a text editor saved them, and replaced whole."""

import os

from zanko_firmware import files
from zanko_firmware.pdp11.characters import glyphs
from zanko_firmware.pdp11.displayfile import HIGHEST, LOWEST
from zanko_firmware.pdp11.gest.slide import (
    COLOURS,
    DASHABLE,
    MAX_FIGURES,
    MAX_RADIUS,
    MAX_SIZE,
    MAX_TEXT,
    ROUND,
    STYLES,
    Figure,
    Slide,
)
from zanko_firmware.program import ProgramError
from zanko_firmware.streams import MICROPYTHON
from zanko_protocol.kyoto import GLYPHS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

VERSION = 1
MAX_BYTES = 2 << 20
_QUOTES = '"“”'
_CAUSES = {2: "no such folder", 13: "permission denied", 28: "the disk is full", 30: "read-only"}


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except (OSError, ValueError):
        return False
    return True


def free_name(path: str) -> str:
    name, count = path, 1
    while exists(name):
        count += 1
        name = f"{path}{count}"
    return name


def contents(path: str) -> bytes:
    blocks, size = [], 0
    for block in files.blocks(path):
        blocks.append(block)
        size += len(block)
        if size > MAX_BYTES:
            raise ProgramError(f"{path}: a slide file may have {MAX_BYTES >> 20} MiB")
    return b"".join(blocks)


def _wide(data: bytes, size: int, high_first: bool) -> str:
    """UTF-16 or UTF-32, which MicroPython cannot decode."""
    codes: list[int] = []
    for start in range(0, len(data) - size + 1, size):
        code = int.from_bytes(data[start : start + size], "big" if high_first else "little")
        if 0xDC00 <= code <= 0xDFFF and codes and 0xD800 <= codes[-1] < 0xDC00:
            code = 0x10000 + (codes.pop() - 0xD800 << 10) + code - 0xDC00
        codes.append(code)
    if any(0xD800 <= code <= 0xDFFF or code > 0x10FFFF for code in codes):
        raise ValueError("this is not a text file")
    return "".join(chr(code) for code in codes)


def _decoded(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff") or b"\0" in data[:2]:
        size = 4 if b"\0\0" in (data[:2], data[2:4]) else 2
        return _wide(data, size, data[0] in (0, 0xFE))
    readings = []
    for encoding in ("utf-8",) if MICROPYTHON else ("utf-8", "cp932", "euc_jp", "cp1252"):
        try:
            readings.append(data.decode(encoding))
        except UnicodeError:
            continue
        if encoding == "utf-8":
            break
    if not readings:
        raise ValueError("some bytes are not text; save it as UTF-8")
    return min(readings, key=_oddness)


def _oddness(text: str) -> int:
    """Read in the wrong encoding, text turns into what the font lacks, or into stray small kana."""
    rare = [c for c in text if c > "\x7f"]
    missing = glyphs("".join(rare)).count(GLYPHS.index("□"))
    return 4 * missing + len(rare) + sum("｡" <= c <= "ｰ" for c in rare)


def _choice(what: str, word: str, names: "Sequence[str]") -> int:
    word = "grey" if word == "gray" else word
    if word not in names:
        raise ValueError(f"{word} is not a {what}; there are {', '.join(names)}")
    return names.index(word)


def _number(word: str, least: int, most: int) -> int:
    digits = word[1:] if word[0] in "+-" else word
    if not 0 < len(digits) < 9 or digits.strip("0123456789") or not least <= int(word, 10) <= most:
        raise ValueError(f"{word} is not a whole number from {least} to {most}")
    return int(word, 10)


def _words(text: str) -> "list[str]":
    return text.lower().replace("\xa0", " ").replace("\u3000", " ").replace("−", "-").split()


def _figure(line: str) -> Figure:
    quotes = [index for index, character in enumerate(line) if character in _QUOTES]
    words = _words(line[: quotes[0]] if quotes else line) or [line]
    kind, text, style = words[0], "", 0
    _choice("figure", kind, ("line", "box", "fill", "circle", "disc", "text"))
    limits = [(LOWEST, HIGHEST)] * 4
    form = "X0 Y0 X1 Y1 [STYLE]" if kind in DASHABLE else "X0 Y0 X1 Y1"
    if kind in DASHABLE and len(words) == 7:
        style = _choice("style", words.pop(), STYLES)
    elif kind in ROUND:
        limits, form = limits[:2] + [(0, MAX_RADIUS)], "X Y RADIUS"
    elif kind == "text":
        limits, form = limits[:2] + [(1, MAX_SIZE)], 'X Y SIZE "TEXT"'
    quoted = len(quotes) > 1 and not _words(line[quotes[-1] + 1 :])
    if len(words) != 2 + len(limits) or (not quoted if kind == "text" else quotes):
        raise ValueError(f"expected {kind} COLOUR {form}")
    if quoted:
        text = line[quotes[0] + 1 : quotes[-1]]
        if len(text) > MAX_TEXT:
            raise ValueError(f"a text may have {MAX_TEXT} characters")
    numbers = [_number(word, *limit) for word, limit in zip(words[2:], limits)]
    return Figure(kind, _choice("colour", words[1], COLOURS), numbers, style, text)


def parse(data: bytes, path: str) -> Slide:
    figures: list[Figure] = []
    ground, comments, begun, number = Slide().ground, [], False, 0
    try:
        text = _decoded(data).replace("\r\n", "\n").replace("\r", "\n")
        for line in text.lstrip("\ufeff").rstrip("\x1a").split("\n"):
            words, number = _words(line), number + 1
            if not words:
                continue
            if words[0][0] == "#":
                comments.append(line.strip())
            elif not begun:
                if len(words) != 2 or words[0] != "gest":
                    raise ValueError(f"this is not a slide file, which starts with GEST {VERSION}")
                if words[1] != str(VERSION):
                    raise ValueError(f"this release reads version {VERSION}, not {words[1]}")
                begun = True
            elif words[0] == "ground":
                ground = _choice("colour", " ".join(words[1:]) or "nothing", COLOURS)
            elif len(figures) == MAX_FIGURES:
                raise ValueError(f"a slide may have {MAX_FIGURES} figures")
            else:
                figures.append(_figure(line))
    except ValueError as error:
        raise ProgramError(f"{path}:{number}: {error}" if number else f"{path}: {error}")
    return Slide(ground, figures, comments)


def read(path: str) -> Slide:
    return parse(contents(path), path)


def written(slide: Slide) -> bytes:
    lines = [f"GEST {VERSION}"] + list(slide.comments) + ["ground " + COLOURS[slide.ground]]
    for figure in slide.figures:
        words = [figure.kind, COLOURS[figure.colour]] + [str(number) for number in figure.numbers]
        words += [STYLES[figure.style]] * (figure.style > 0)
        lines.append(" ".join(words + ['"' + figure.text + '"'] * (figure.kind == "text")))
    return ("\n".join(lines) + "\n").encode()


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass


def replace(path: str, data: bytes) -> None:
    """Write a new file beside the old one, which stays whole until a rename takes its place."""
    target = path if MICROPYTHON else os.path.realpath(path)  # a link stays a link
    new = free_name(target + ".new")
    try:
        if exists(target):
            open(target, "ab").close()  # a rename would pass over a file's write protection
        with open(new, "wb") as file:
            file.write(data)
            file.flush()
            if not MICROPYTHON:
                os.fsync(file.fileno())
        if not MICROPYTHON and exists(target):
            os.chmod(new, os.stat(target)[0])
        getattr(os, "replace", os.rename)(new, target)
    except OSError as error:
        remove(new)
        raise ProgramError(f"{path}: {_CAUSES.get(error.args[0], 'cannot be written')}")
