"""What the codes and their operands are called, for `zanko dump` and the inspector."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, cycle, repeat
from typing import TypeAlias

from zanko_protocol import videotex as codes

SETS = ("primary", "PDI", "supplementary", "mosaic", "macro", "DRCS", "kanji", "unknown")
ANNOUNCEMENTS = {
    codes.NAPLPS_ON: "NAPLPS on",
    codes.NAPLPS_OFF: "NAPLPS off",
    codes.C0_SET: "NAPLPS C0 controls",
    codes.C1_SET: "NAPLPS C1 controls",
}
LINES = ("solid", "dotted", "dashed", "dot-dash")
FILLS = (
    "solid",
    "vertical",
    "horizontal",
    "cross-hatched",
    *(f"mask {c}" for c in "ABCD"),
    "ruled",
)
PATHS = ("right", "left", "up", "down")
SPACINGS = ("1", "5/4", "3/2", "proportional")

_C0 = "BEL, BS, HT, LF, VT, FF: clear the screen, CR, SO: shift to G1, SI: shift to G0"
_MORE_C0 = "CAN, SS2, SUB, ESC, CURSOR POSITION, SS3, HOME, NSR"
_C1 = (
    "DEF MACRO, DEFP MACRO, DEFT MACRO, DEF DRCS, DEF TEXTURE, END, REPEAT, REPEAT TO EOL, "
    "REVERSE VIDEO, NORMAL VIDEO, SMALL TEXT, MEDIUM TEXT, NORMAL TEXT, DOUBLE HEIGHT, "
    "BLINK START, DOUBLE SIZE, PROTECT, unknown EDC1, unknown EDC2, unknown EDC3, unknown EDC4, "
    "WORD WRAP ON, WORD WRAP OFF, SCROLL ON, SCROLL OFF, UNDERLINE START, UNDERLINE STOP, "
    "FLASH CURSOR, STEADY CURSOR, CURSOR OFF, BLINK STOP, UNPROTECT"
)
_CONTROLS = {
    code: name
    for first, listed in ((codes.BEL, _C0), (codes.CAN, _MORE_C0), (codes.DEF_MACRO, _C1))
    for code, name in enumerate(listed.split(", "), first)
}
_OPCODES = (
    *("RESET", "DOMAIN", "TEXT", "TEXTURE"),
    *("POINT SET ABS", "POINT SET REL", "POINT ABS", "POINT REL"),
    *("LINE ABS", "LINE REL", "SET & LINE ABS", "SET & LINE REL"),
    *(
        f"{start}{figure} {style}"
        for figure in ("ARC", "RECTANGLE", "POLYGON")
        for start in ("", "SET & ")
        for style in ("OUTLINED", "FILLED")
    ),
    *("FIELD", "INCREMENTAL POINT", "INCREMENTAL LINE", "INCREMENTAL POLYGON FILLED"),
    *("SET COLOR", "WAIT", "SELECT COLOR", "BLINK"),
)
_TELIDON_OPCODES = (*["BIT"] * 4, "VALUE", "STATUS", "RESERVED", "PRIVATE")
_STATUSES = (
    *("clear to black", "clear to transparent", "clear and initialise", "clear to the colour"),
    *(f"{size} bytes a coordinate" for size in range(3, 7)),
    *("steady", "transparent", "blink", "blink and transparent"),
    *("colour", "grey", "colour", "grey"),
    *(f"{line} line" for line in LINES),
    *("fill", "fill with an edge in colour", "fill with a black edge", "reserved fill"),
    *["marker"] * 4,
    *("wait", "wait for a key", "wait", "wait for a key"),
    *("text format", "text size", "character set", "tab positions"),
)
_TELIDON_COLOURS = ("black", "blue", "red", "magenta", "green", "cyan", "yellow", "white")

# An operand's length, and how to say it, given its word and how many bytes it really had.
Operand: TypeAlias = tuple[int, Callable[[int, int], str]]


@dataclass
class Domain:
    single: int = 1
    multi: int = 3
    axes: int = 2

    def point(self, label: str = "", sign: str = "") -> Operand:
        def say(word: int, count: int) -> str:
            one = 1 << codes.FRACTION_BITS
            x, y = (codes.axis(word, count, index, self.axes) / one for index in (0, 1))
            return f"{label}({x:{sign}.4g}, {y:{sign}.4g})"

        return self.multi, say

    def entry(self, label: str) -> Operand:
        return self.single, lambda word, count: f"{label} {codes.address(word, 6 * count):#04x}"

    def restore(self) -> None:
        self.single, self.multi, self.axes = 1, 3, 2


def opcode_name(opcode: int, telidon: bool) -> str:
    if telidon and opcode >= codes.FIELD:
        return _TELIDON_OPCODES[opcode - codes.FIELD]
    return "unknown opcode" if telidon and opcode < codes.POINT else _OPCODES[opcode - codes.RESET]


def control(code: int, operands: Sequence[int]) -> str:
    name = _CONTROLS[code]
    if len(operands) == 2:
        row, column = ((n & 0x7F) - (0x40 if code == codes.NSR else 0x20) for n in operands)
        return f"{name} row {row} column {column}"
    if code == codes.REPEAT and operands:
        return f"{name} {operands[0] & 0x3F} times"
    return name + "".join(f" {operand & 0x7F:#04x}" for operand in operands)


def instruction(
    opcode: int, data: Sequence[int], domain: Domain, telidon: bool
) -> tuple[str, list[tuple[int, str]]]:
    """Its name, and each operand's length and meaning. It may change the domain."""
    geometric = codes.POINT <= opcode < codes.FIELD
    forms = _figure if geometric else _telidon if telidon else _naplps
    operands = chain(forms(opcode, data, domain), repeat((12, lambda *_: "…")))
    fields, start = [], 0
    while start < len(data):
        size, say = next(operands)
        some = data[start : start + size]
        word = sum(six << 6 * place for place, six in enumerate(reversed(some)))
        fields.append((len(some), say(word, len(some))))
        start += size
    return opcode_name(opcode, telidon), fields


def _byte(say: Callable[[int], str]) -> Operand:
    return 1, lambda word, _: say(word)


def _tenths(label: str) -> Operand:
    return _byte(lambda word: f"{label}{word / 10:g} s")


def _figure(opcode: int, data: Sequence[int], domain: Domain) -> Iterator[Operand]:
    kind, place = opcode & ~3, domain.point()
    absolute = kind <= codes.LINE and not opcode & codes.RELATIVE
    further = place if absolute else domain.point("size " * (kind == codes.RECTANGLE), "+")
    if kind == codes.POINT or not opcode & codes.SET:
        return repeat(further)
    if kind in (codes.LINE, codes.RECTANGLE):
        return cycle((place, further))
    return chain([place], repeat(further))


def _naplps(opcode: int, data: Sequence[int], domain: Domain) -> Iterator[Operand]:
    first = data[0] if data else 0
    if opcode == codes.RESET:
        if first & 1:
            domain.restore()
        yield 2, lambda word, count: _resets(word << 6 * (2 - count))
    elif opcode == codes.DOMAIN:
        domain.single, domain.multi = first % 4 + 1, first // 4 % 8 + 1
        domain.axes = 2 + first // 32
        yield _byte(lambda _: f"{domain.axes} axes, {domain.single} and {domain.multi} bytes")
        yield domain.point("pel ")
    elif opcode == codes.TEXT:
        turn, path, spacing = 90 * (first & 3), PATHS[first >> 2 & 3], SPACINGS[first >> 4]
        yield _byte(lambda _: f"turned {turn}°, path {path}, spacing {spacing},")
        yield _byte(lambda word: f"rows {(*SPACINGS[:3], '2')[word & 3]}")
        yield domain.point("size ")
    elif opcode == codes.TEXTURE:
        edge = ", highlighted" * (first >> 2 & 1)
        yield _byte(lambda _: f"{LINES[first & 3]} line, {FILLS[first >> 3]} fill{edge}")
        yield domain.point("mask ")
    elif opcode == codes.FIELD:
        yield from [domain.point()] * (len(data) > domain.multi)
        yield domain.point("size ")
    elif opcode == codes.INCREMENTAL_POINT:
        yield _byte(lambda word: f"{word} bits a pel")
    elif opcode < codes.SET_COLOUR:
        yield domain.point("step ", "+")
    elif opcode == codes.SET_COLOUR:
        yield from repeat((domain.multi, lambda word, n: f"rgb {codes.colour(word, 6 * n):06x}"))
    elif opcode == codes.WAIT:
        yield _byte(lambda word: "for" if codes.DATA | word == codes.TIMED else "(malformed)")
        yield from repeat(_tenths(""))
    elif opcode == codes.SELECT_COLOUR:
        yield from (domain.entry("entry"), domain.entry("on"))
    else:
        yield from cycle((domain.entry("to"), _tenths("on "), _tenths("off "), _tenths("delay ")))


def _resets(parts: int) -> str:
    masks = {"domain": 1 << 6, "colours": 3 << 7, "screen": 7 << 9, "text": 1, "blinks": 2}
    masks |= {"fields": 4, "texture": 8, "macros": 16, "DRCS": 32}
    return ", ".join(name for name, mask in masks.items() if parts & mask) or "nothing"


def _telidon(opcode: int, data: Sequence[int], domain: Domain) -> Iterator[Operand]:
    if opcode == codes.VALUE:
        yield _byte(lambda word: f"{_TELIDON_COLOURS[word >> 3]}, or grey {word >> 3}")
    if opcode != codes.STATUS:
        return
    status = codes.DATA | data[0]
    if status == codes.INITIALISE:
        domain.restore()
    elif status & ~3 == codes.PRECISION:
        domain.multi = 3 + status % 4
    yield _byte(lambda word: _STATUSES[word] if word < len(_STATUSES) else "unknown")
    if status & ~3 == codes.FILL_STYLE:
        yield domain.point("density ")
    elif status & ~3 == codes.PAUSE:
        yield from (_tenths(""), _byte(lambda word: f"and {6.4 * word:g} s"))
    elif status == codes.TEXT_FORMAT:
        yield _byte(lambda word: f"{word:06b}")
    elif status == codes.TEXT_SIZE:
        yield _byte(lambda word: f"{word & 7}{', double height' * (word >> 5)}")
