"""How the display controller reads a display file (Hiraishi and Yajima 1980, Fig. 3).

    word at DPC --> decode --> a command for the coordinate unit

The host compiles these functions as the hardware, and the firmware runs them as the device
simulator. Not emulated: the VT11's edge and shift-out interrupts, its wait for the mains, and its
bright spot under the pen.
"""

from zanko_protocol import kyoto
from zanko_protocol import kyoto_unit as unit
from zanko_protocol.kyoto import INTENSIFY, MINUS

# How a step ends. The last six are faults.
GOING, HALTED, LOOPED = range(3)
NO_END, WILD_JUMP, TOO_DEEP, NO_CALLER, ENDLESS, UNDEFINED = range(3, 9)

NO_WORD = -1  # in place of a word that is no part of any file
STACK_DEPTH = 8
MAX_STEPS = 100_000


class Controller:
    """The controller's registers. `start` gives them their values."""

    stack: list[int]  # of each call, the return address and the caller's number
    # A file has no conditions, so a call that comes to a word twice will do so for ever.
    seen: list[int]  # the call that last came to each word, from `lowest` on
    lowest: int
    calls: int  # numbers given out
    call: int
    depth: int
    steps: int

    dpc: int
    address: int  # of the instruction in hand
    word: int  # its first word
    part: int  # how many of its words, or characters, are done
    held: int  # its last operand
    jumped: bool

    mode: int
    colour: int
    style: int
    name: int
    face: int  # italics, and the text size less one
    graph_step: int
    shifted: bool
    stop_interrupt: bool

    command: int
    a: int
    b: int


def start(c: Controller, address: int) -> None:
    """Every run starts alike, so that the pen's run finds what the first one drew."""
    c.dpc = c.address = address
    c.depth = c.word = c.held = c.name = c.face = c.graph_step = 0
    c.mode, c.colour, c.style = kyoto.CHAR, kyoto.WHITE, kyoto.INTENSITY_BITS
    c.jumped = c.shifted = c.stop_interrupt = False
    resume(c)


def resume(c: Controller) -> None:
    c.calls += 1
    c.call, c.steps, c.part = c.calls, 0, 0


def step(c: Controller, word: int) -> int:
    """Take the word at DPC. It may leave a command, and a pair of characters takes two steps."""
    c.command = unit.NOTHING
    if word == NO_WORD:
        return WILD_JUMP if c.jumped else NO_END
    c.jumped = False
    c.steps += 1
    if c.steps > MAX_STEPS:
        return ENDLESS
    if c.part and c.word >= kyoto.CHAR:
        c.dpc += 2
        return _operand(c, word)
    if not c.part or word >= kyoto.CHAR:
        index = c.dpc - c.lowest >> 1
        if c.seen[index] == c.call:
            return ENDLESS if c.depth else LOOPED
        c.seen[index] = c.call
        c.address, c.word, c.part = c.dpc, word, 0
    c.dpc += 2
    if word >= kyoto.CHAR:
        return _control(c, word)
    _data(c, word)
    return GOING


def _give(c: Controller, command: int, a: int, b: int) -> None:
    c.command, c.a, c.b = command, a, b


def _control(c: Controller, word: int) -> int:
    opcode, group = word & kyoto.OPCODE_BITS, word & 0o177400
    if opcode <= kyoto.CIRCLE:
        _set_mode(c, word)
    elif group == kyoto.COLOUR:
        c.colour = word & 0xFF
        _give(c, unit.STYLE, c.colour, c.style)
    elif group == kyoto.BACKGROUND:
        _give(c, unit.ERASE, word & 0xFF, 0)
    elif opcode == kyoto.DNAME:
        c.name = word & kyoto.MAX_NAME
    elif opcode == kyoto.STATSA:
        if word & kyoto.SET_INTERRUPT:
            c.stop_interrupt = word & kyoto.INTERRUPT_ON != 0
        if word & kyoto.SET_ITALICS:
            c.face = c.face & 7 | word & kyoto.ITALICS_ON
        return HALTED if word & kyoto.STOP else GOING
    elif opcode == kyoto.STATSB:
        if word & kyoto.SET_STEP:
            c.graph_step = word & 0o77
    elif group == kyoto.TEXT_SIZE:
        c.face = c.face & kyoto.ITALICS_ON | word & 7
    elif group == kyoto.DRET:
        if not c.depth:
            return NO_CALLER
        c.depth -= 1
        c.dpc, c.call = c.stack[2 * c.depth], c.stack[2 * c.depth + 1]
    elif opcode == kyoto.DJMP or kyoto.DJSR <= group <= kyoto.CLIP:
        c.part = 1
    elif opcode != kyoto.DNOP:
        return UNDEFINED
    return GOING


def _set_mode(c: Controller, word: int) -> None:
    c.mode, c.shifted = word & kyoto.OPCODE_BITS, False
    fields = kyoto.INTENSITY_BITS if word & kyoto.SET_INTENSITY else 0
    fields |= kyoto.PEN_ON if word & kyoto.SET_PEN else 0
    fields |= kyoto.BLINK_ON if word & kyoto.SET_BLINK else 0
    fields |= kyoto.LINE_BITS if word & kyoto.SET_LINE else 0
    if fields:
        c.style = c.style & ~fields | word & fields
        _give(c, unit.STYLE, c.colour, c.style)


def _operand(c: Controller, word: int) -> int:
    group, part, first = c.word & 0o177400, c.part, c.held
    c.part, c.held = 0, (word ^ 0x8000) - 0x8000
    if group == kyoto.SCALE:
        _give(c, unit.SCALE, c.held, 0)
    elif group == kyoto.TRANSLATE and part == 2:
        _give(c, unit.TRANSLATE, first, c.held)
    elif group == kyoto.CLIP and part == 4:
        _give(c, unit.CLIP_HIGH, first, c.held)
    elif group in (kyoto.TRANSLATE, kyoto.CLIP):
        c.part = part + 1
        if part == 2:
            _give(c, unit.CLIP_LOW, first, c.held)
    else:
        if group == kyoto.DJSR:
            if c.depth == STACK_DEPTH:
                return TOO_DEEP
            c.stack[2 * c.depth], c.stack[2 * c.depth + 1] = c.dpc, c.call
            c.depth += 1
            c.calls += 1
            c.call = c.calls
        c.dpc, c.jumped = word & 0xFFFE, True
    return GOING


def _long(word: int) -> int:
    return -(word & 0o1777) if word & MINUS else word & 0o1777


def _short(field: int) -> int:
    return -(field & 0o77) if field & 0o100 else field & 0o77


def _data(c: Controller, word: int) -> None:
    mode, lit = c.mode, c.word & INTENSIFY
    if mode == kyoto.CHAR:
        _character(c, word >> 8 if c.part else word & 0o177)
        c.part ^= 1
        c.dpc -= 2 * c.part
    elif mode in (kyoto.SHORTV, kyoto.RELATV):
        figure = unit.VECTOR if mode == kyoto.SHORTV else unit.POINT_BY
        _give(c, figure if lit else unit.MOVE_BY, _short(word >> 7), _short(word))
    elif mode in (kyoto.GRAPHX, kyoto.GRAPHY):
        _give(c, unit.GRAPH_X if mode == kyoto.GRAPHX else unit.GRAPH_Y, word & 1023, c.graph_step)
    elif mode == kyoto.CIRCLE:
        if lit:
            _give(c, unit.CIRCLE, word & 0o1777, word & kyoto.FILLED)
    elif not c.part:
        c.part = 1
    elif mode == kyoto.POINT:
        c.part = 0
        _give(c, unit.POINT_AT if lit else unit.MOVE_TO, c.word & 0o1777, word & 0o1777)
    else:
        c.part = 0
        figure = unit.VECTOR if mode == kyoto.LONGV else unit.RECTANGLE
        _give(c, figure if lit else unit.MOVE_BY, _long(c.word), _long(word))


def _character(c: Controller, code: int) -> None:
    if code == kyoto.SHIFT_IN:
        c.shifted = False
    elif c.shifted:
        if code < 0o140:
            glyph = code if code < 0o40 else code - 0o40 + kyoto.FIRST_KANA
            _give(c, unit.CHARACTER, glyph, c.face)
    elif code >= 0o40:
        _give(c, unit.CHARACTER, code, c.face)
    elif code == kyoto.SHIFT_OUT:
        c.shifted = True
    elif code == kyoto.BACKSPACE:
        _give(c, unit.MOVE_BY, -kyoto.CHARACTER_PITCH * ((c.face & 7) + 1), 0)
    elif code == kyoto.LINE_FEED:
        _give(c, unit.MOVE_BY, 0, -kyoto.LINE_PITCH * ((c.face & 7) + 1))
    elif code == kyoto.RETURN:
        _give(c, unit.MARGIN, 0, 0)
