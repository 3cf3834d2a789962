"""Picture description instructions: gathers each operand, and acts on it as it completes."""

from zanko.devices.videotex import colours, figures, incremental, resets, telidon, text
from zanko.devices.videotex.figures import add_vertex
from zanko.devices.videotex.state import (
    BAD_BITMAP,
    BAD_WAIT,
    BLACK,
    NAPLPS,
    NONE,
    ONE,
    TELIDON,
    TELIDON_OPCODE,
    UNDECIDED,
    Terminal,
    complain,
)
from zanko.kernels.jit import kernel
from zanko_protocol import videotex as codes

DROPPED = 1  # in place of the opcode, for an instruction whose operands are to be passed over
_SCALE = ONE >> codes.FRACTION_BITS


@kernel
def begin(t: Terminal, opcode: int) -> None:
    t.opcode = opcode
    t.index = t.word = t.count = t.bits = t.bit_count = t.vertices = t.phase = 0
    t.first = t.second = t.third = 0
    t.pen_up = t.row_ended = False
    t.entry = t.colour
    figure = codes.POINT <= opcode < codes.FIELD
    if t.dialect == TELIDON and not (figure or codes.VALUE <= opcode <= codes.RESERVED):
        # RESET waits for its operand, which shows that a NAPLPS page has begun.
        if opcode != codes.RESET or t.given_dialect:
            complain(t, TELIDON_OPCODE, opcode)
            t.opcode = DROPPED
    elif t.dialect == UNDECIDED and opcode < codes.POINT:
        t.dialect = NAPLPS


@kernel
def _operand_bytes(t: Terminal) -> int:
    opcode, index = t.opcode, t.index
    if opcode == codes.RESET:
        return 2
    if t.dialect == TELIDON and opcode >= codes.VALUE:
        return t.multi_bytes if t.first & ~3 == codes.FILL_STYLE else 1
    if opcode == codes.SELECT_COLOUR or (opcode == codes.BLINK and index & 3 == 0):
        return t.single_bytes
    fixed = opcode == codes.WAIT or opcode == codes.BLINK or opcode == codes.INCREMENTAL_POINT
    if opcode == codes.DOMAIN or opcode == codes.TEXT or opcode == codes.TEXTURE:
        fixed = index < (2 if opcode == codes.TEXT else 1)
    elif opcode == codes.INCREMENTAL_LINE or opcode == codes.INCREMENTAL_POLYGON:
        fixed = index > 0
    return 1 if fixed else t.multi_bytes


@kernel
def _figure_operand(t: Terminal, x: int, y: int) -> None:
    kind, odd = t.opcode & ~3, t.opcode & 1 == 1
    sets = kind != codes.POINT and t.opcode & codes.SET != 0
    # A line or a rectangle with more operands is the whole instruction again.
    if sets and (
        t.index & 1 == 0 if kind == codes.LINE or kind == codes.RECTANGLE else not t.index
    ):
        text.move_point(t, x, y)
        return
    if kind > codes.LINE or odd:
        x, y = t.x + x, t.y + y
    if t.vertices == 0 and kind != codes.POINT:
        add_vertex(t, t.x, t.y)
    if kind == codes.RECTANGLE:
        add_vertex(t, x, t.y)
        add_vertex(t, x, y)
        add_vertex(t, t.x, y)
        y = t.y
    elif kind != codes.POINT or t.opcode & codes.VISIBLE:
        add_vertex(t, x, y)
    if t.vertices and kind != codes.ARC and kind != codes.POLYGON:
        rectangle = kind == codes.RECTANGLE
        figures.draw(t, rectangle and odd, rectangle, False)
    text.move_point(t, x, y)


@kernel
def _attribute_operand(t: Terminal, word: int, x: int, y: int) -> None:
    opcode, index = t.opcode, t.index
    if opcode == codes.RESET and index == 0:
        resets.selective(t, word << 6 * (2 - t.count))
    elif opcode == codes.DOMAIN and index == 0:
        t.single_bytes, t.multi_bytes, t.axes = (word & 3) + 1, (word >> 2 & 7) + 1, 2 + (word >> 5)
    elif opcode == codes.DOMAIN and index == 1:
        t.pel_width, t.pel_height = x, y
    elif opcode == codes.TEXT and index == 0:
        t.rotation, t.path, t.spacing = word & 3, word >> 2 & 3, word >> 4
        t.row_quarters, t.moves, t.cursor_style = 4, text.TOGETHER, text.UNDERSCORE
    elif opcode == codes.TEXT and index == 1:
        t.row_quarters, t.moves, t.cursor_style = (4, 5, 6, 8)[word & 3], word >> 2 & 3, word >> 4
    elif opcode == codes.TEXT and index == 2:
        t.character_width, t.character_height = x, y
    elif opcode == codes.TEXTURE and index == 0:
        t.line_texture, t.highlight, t.fill_texture = word & 3, word >> 2 & 1, word >> 3
    elif opcode == codes.TEXTURE and index == 1:
        t.mask_width, t.mask_height = x, y


@kernel
def _colour_operand(t: Terminal, word: int) -> None:
    index, bits = t.index, 6 * t.count
    if t.opcode == codes.SET_COLOUR:
        rgb = codes.colour(word, bits)
        if t.mode == 0:
            t.colour = colours.find(t, rgb)
        elif t.entry != NONE:
            colours.load(t, t.entry, rgb)
            t.entry = colours.following(t.entry)
    elif t.opcode == codes.SELECT_COLOUR and index < 2:
        entry = codes.address(word, bits)
        t.mode, t.used[entry >> 4] = index + 1, 1
        if index == 0:
            t.colour = entry
        else:  # the same entry twice changes only the background
            t.colour, t.background = t.entry if entry == t.colour else t.colour, entry
    elif t.opcode == codes.BLINK:
        if index & 3 == 0:
            t.first, t.second, t.third = codes.address(word, bits), 0, 0
        elif index & 3 == 1:
            t.second = word
        elif index & 3 == 2:
            t.third = word
        else:
            colours.start_blink(t, t.entry, t.first, t.second, t.third, word)
            t.entry = colours.following(t.entry)


@kernel
def _wait_operand(t: Terminal, word: int) -> None:
    status = codes.DATA | word
    if t.index:
        t.pause = word
    elif status != codes.TIMED:
        # No NAPLPS page has reason to send this, and nearly every Telidon page starts with it.
        t.opcode = DROPPED
        if t.dialect == UNDECIDED and status <= codes.LAST_STATUS:
            t.dialect, t.rereading = TELIDON, True
        elif status == codes.INITIALISE and not t.given_dialect:
            t.dialect, t.initialising = TELIDON, True
        else:
            complain(t, BAD_WAIT, status)


@kernel
def _incremental_operand(t: Terminal, word: int, x: int, y: int) -> None:
    if t.opcode == codes.FIELD:
        if t.index < 2:
            t.field_x, t.field_y = (t.field_width, t.field_height) if t.index else (t.x, t.y)
            t.field_width, t.field_height = x, y
    elif t.index:
        t.bits, t.bit_count = t.bits << 6 | word, t.bit_count + 6
    elif t.opcode != codes.INCREMENTAL_POINT:
        t.first, t.second, t.entry = x, y, 0
        if t.opcode == codes.INCREMENTAL_POLYGON:
            add_vertex(t, t.x, t.y)
    elif 0 < word <= incremental.MAX_PEL_BITS and incremental.fits(t, t.x, t.y):
        t.first = word
    else:
        complain(t, BAD_BITMAP, word)
        t.opcode = DROPPED


@kernel
def _finish(t: Terminal) -> None:
    """What an instruction can do only once it is known to have no more operands."""
    opcode, bare = t.opcode, t.index == 0
    t.opcode = t.bit_count = 0
    if t.vertices:
        arc, last = opcode & ~3 == codes.ARC, t.vertices - 1
        if not arc or last == 1:  # with no end point, an arc is a circle
            text.move_point(t, int(t.xs[0]), int(t.ys[0]))
        if arc and last == 1:
            add_vertex(t, t.x, t.y)
        if arc and last > 2:
            figures.flatten_spline(t)
        elif arc:
            figures.flatten_arc(t)
        figures.draw(t, opcode & codes.FILLED != 0, not arc, arc)
    elif t.dialect == TELIDON:
        if opcode == codes.RESET:
            complain(t, TELIDON_OPCODE, opcode)
    elif opcode == codes.FIELD or (opcode == codes.INCREMENTAL_POINT and not bare):
        if bare:
            t.field_x, t.field_y, t.field_width, t.field_height = 0, 0, ONE, ONE
        text.move_point(t, t.field_x, t.field_y)
    elif opcode == codes.SELECT_COLOUR and bare:
        t.mode = 0
    elif opcode == codes.SET_COLOUR and bare:  # transparent, with nothing behind it
        if t.mode:
            colours.load(t, t.colour, 0)
        else:
            t.colour = BLACK
    elif opcode == codes.BLINK and bare:
        colours.stop_blink(t, t.colour, NONE)
    elif opcode == codes.BLINK and t.index & 3:
        colours.start_blink(t, t.entry, t.first, t.second, t.third, 0)


@kernel
def take(t: Terminal, byte: int) -> None:
    """One byte of an operand. NONE ends the instruction, in one call or two."""
    opcode = t.opcode
    if byte != NONE:
        t.word, t.count = t.word << 6 | byte & 0x3F, t.count + 1
        if t.count < _operand_bytes(t):
            return
    elif t.count == 0 or (t.ending and t.index and codes.POINT <= opcode < codes.FIELD):
        t.count = 0  # where a page was cut, half a coordinate would only mislead
        _finish(t)
        return

    word = t.word
    x = _SCALE * codes.axis(word, t.count, 0, t.axes)
    y = _SCALE * codes.axis(word, t.count, 1, t.axes)
    if opcode < codes.POINT:
        if opcode == codes.RESET and t.dialect == TELIDON:
            resets.leave_telidon(t)
        _attribute_operand(t, word, x, y)
    elif opcode < codes.FIELD:
        _figure_operand(t, x, y)
    elif opcode < codes.SET_COLOUR:
        _incremental_operand(t, word, x, y)
    elif t.dialect == TELIDON:
        telidon.control_operand(t, word)
    elif opcode == codes.WAIT:
        _wait_operand(t, word)
    else:
        _colour_operand(t, word)
    t.index, t.word, t.count = t.index + 1, 0, 0
