"""The bit strings of INCREMENTAL POINT, LINE and POLYGON, taken one pel or one move at a time."""

from zanko.devices.videotex import colours, figures, text
from zanko.devices.videotex.raster import column_of, ink_of, row_of
from zanko.devices.videotex.state import ONE, Terminal
from zanko.kernels.jit import kernel
from zanko_protocol import videotex as codes

MAX_PEL_BITS = 48


@kernel
def pel_of(t: Terminal) -> tuple[int, int]:
    """A bitmap's pel is never smaller than the domain can say."""
    least = 2 * ONE >> 6 // t.axes * t.multi_bytes
    return t.pel_width if t.pel_width else least, t.pel_height if t.pel_height else least


@kernel
def fits(t: Terminal, x: int, y: int) -> bool:
    left, bottom, right, top = text.field_of(t)
    w, h = pel_of(t)
    inside = left <= min(x, x + w) and max(x, x + w) <= right
    return inside and bottom <= min(y, y + h) and max(y, y + h) <= top


@kernel
def _bitmap(t: Terminal) -> None:
    w, h = pel_of(t)
    if t.row_ended:
        field = text.field_of(t)
        t.x, t.row_ended = field[0] if w > 0 else field[2], False
        if fits(t, t.x, t.y + h):
            t.y += h
        else:
            text.scroll(t, field, 0, max(row_of(t, abs(h)), 1) * (-1 if h > 0 else 1))
        return
    size = t.first
    t.bit_count -= size
    value = t.bits >> t.bit_count
    t.bits &= (1 << t.bit_count) - 1
    if t.mode:
        t.colour = codes.address(value, size)
    else:
        t.colour = colours.find(t, codes.colour(value, size))
    # Pels tile the field exactly, where the pen of a line is rounded up.
    left, bottom = column_of(t, min(t.x, t.x + w)), row_of(t, min(t.y, t.y + h))
    t.area[0], t.area[2] = left, max(column_of(t, max(t.x, t.x + w)), left + 1)
    t.area[1], t.area[3] = bottom, max(row_of(t, max(t.y, t.y + h)), bottom + 1)
    t.wiping = ink_of(t, t.colour)
    t.x += w
    if not fits(t, t.x, t.y):
        t.bits, t.bit_count, t.row_ended = 0, 0, True


@kernel
def _scribble(t: Terminal) -> None:
    """`first` and `second` are the step, and `third` says that the last code was the escape."""
    t.bit_count -= 2
    code = t.bits >> t.bit_count
    t.bits &= (1 << t.bit_count) - 1
    if t.third:
        t.pen_up ^= code == 0
        t.first, t.second = -t.first if code & 1 else t.first, -t.second if code & 2 else t.second
        t.third = 0
    elif code == 0:
        t.third = 1
    else:
        x, y = t.x + t.first * (code & 1), t.y + t.second * (code >> 1)
        if t.opcode == codes.INCREMENTAL_POLYGON:
            t.vertices -= code == t.entry and t.vertices > 1  # a straight run is one edge
            figures.add_vertex(t, x, y)
        elif not t.pen_up:
            figures.add_vertex(t, t.x, t.y)
            figures.add_vertex(t, x, y)
            figures.draw(t, False, False, True)
        text.move_point(t, x, y)
        t.entry = code
        return
    t.entry = 0


@kernel
def has_bits(t: Terminal) -> bool:
    return t.bit_count >= (max(t.first, 1) if t.opcode == codes.INCREMENTAL_POINT else 2)


@kernel
def take_bits(t: Terminal) -> None:
    if t.opcode == codes.INCREMENTAL_POINT:
        _bitmap(t)
    else:
        _scribble(t)
