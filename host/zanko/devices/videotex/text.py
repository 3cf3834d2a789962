"""The cursor and the drawing point, and where each character goes."""

import numpy as np

from zanko.devices.videotex.raster import column_of, ink_of, row_of, wipe_all
from zanko.devices.videotex.state import (
    ACCENTS,
    BLACK,
    FAR,
    MAX_WORD,
    MOSAICS,
    NONE,
    ONE,
    STEP,
    SUPPLEMENTS,
    TELIDON,
    Terminal,
    top_of,
)
from zanko.kernels.jit import inlined, kernel
from zanko_protocol import videotex as codes

RIGHT, LEFT, UP, DOWN = range(4)
PROPORTIONAL = 3
TOGETHER, CURSOR_LEADS, POINT_LEADS, APART = range(4)
UNDERSCORE, BLOCK, CROSS_HAIR, CUSTOM = range(4)
TO_THE_END = 1 << 30  # the count of a REPEAT TO EOL
GLYPH = (1 << ACCENTS) - 1
FIRST_ACCENT = SUPPLEMENTS + 0x20

# Dillon's tables: the width class of each character from 0x20, and each class's width for fields
# of 6 to 11 steps. The last row is what wider fields lose, in sixths.
_CLASS_COLUMNS = (
    "9046999011993509 5155555555035858 9555555852555959",
    "5655959999949429 1555555550450955 5555259995550599",
    "9095999691689797 4944769091689998 9222955049179482",
    "5199969999999999 6965999599955969 9965604479964259",
)
_CLASSES = np.array([int(digit) for digit in "".join(_CLASS_COLUMNS) if digit != " "])
_WIDTHS = np.array(
    [
        [2, 3, 4, 3, 4, 5, 6, 4, 5, 6],
        [3, 4, 5, 4, 5, 6, 7, 5, 6, 7],
        [2, 3, 4, 4, 5, 6, 7, 6, 7, 8],
        [3, 4, 5, 5, 6, 7, 8, 7, 8, 9],
        [4, 5, 6, 6, 7, 8, 9, 8, 9, 10],
        [3, 4, 6, 6, 7, 8, 10, 8, 10, 11],
        [6, 5, 4, 4, 3, 2, 1, 2, 1, 0],
    ]
)
_BREAKS_AFTER = np.array([chr(0x20 + i) in '!"$%()[]<>{}^*+-/,.:;=?_~' for i in range(96)])


@kernel
def move_point(t: Terminal, x: int, y: int) -> None:
    t.x, t.y = min(max(x, -FAR), FAR), min(max(y, -FAR), FAR)
    if t.moves == TOGETHER or t.moves == POINT_LEADS:
        centred = t.cursor_style >= CROSS_HAIR
        t.cursor_x = t.x - centred * abs(t.character_width) // 2
        t.cursor_y = t.y - centred * abs(t.character_height) // 2
        t.margin_x, t.margin_y, t.flowing = t.x, t.y, False


@kernel
def move_cursor(t: Terminal, x: int, y: int) -> None:
    t.cursor_x, t.cursor_y, t.flowing = min(max(x, -FAR), FAR), min(max(y, -FAR), FAR), False
    if t.moves == TOGETHER or t.moves == CURSOR_LEADS:
        centred = t.cursor_style >= CROSS_HAIR
        t.x = t.cursor_x + centred * abs(t.character_width) // 2
        t.y = t.cursor_y + centred * abs(t.character_height) // 2


@kernel
def cell_of(t: Terminal, start: int, end: int) -> tuple[int, int, int, int]:
    """Left, bottom, right and top of a part of the character field's width, at the cursor."""
    x, y, height = t.cursor_x, t.cursor_y, abs(t.character_height)
    if t.rotation == 0:
        return x + start, y, x + end, y + height
    if t.rotation == 1:
        return x - height, y + start, x, y + end
    if t.rotation == 2:
        return x - end, y - height, x - start, y
    return x, y - end, x + height, y - start


@kernel
def field_of(t: Terminal) -> tuple[int, int, int, int]:
    x, y = t.field_x + t.field_width, t.field_y + t.field_height
    return min(t.field_x, x), min(t.field_y, y), max(t.field_x, x), max(t.field_y, y)


@inlined
def _direction(t: Terminal) -> tuple[int, int]:
    return (1, -1, 0, 0)[t.path], (0, 0, 1, -1)[t.path]


@inlined
def _lengthwise(t: Terminal) -> bool:
    """Whether the path runs along the character field's width."""
    return t.path >> 1 == t.rotation & 1


@kernel
def _room(t: Terminal, dx: int, dy: int) -> int:
    """How far the character field can go one way, in the field that holds it or on the screen."""
    left, bottom, right, top = cell_of(t, 0, abs(t.character_width))
    x0, y0, x1, y1 = field_of(t)
    if not t.flowing:
        t.in_field = x0 <= left and y0 <= bottom and right <= x1 and top <= y1
    if not t.in_field:
        x0, y0, x1, y1 = 0, 0, ONE, ONE
    if y1 >= ONE:  # the top of the unit screen cannot be seen
        y1 = top_of(t) if t.flowing else max(top_of(t), top)
    if dx:
        return x1 - right if dx > 0 else left - x0
    return y1 - top if dy > 0 else bottom - y0


@kernel
def _to_edge(t: Terminal, dx: int, dy: int) -> None:
    room = _room(t, dx, dy)
    move_cursor(t, t.cursor_x + dx * room, t.cursor_y + dy * room)


@kernel
def scroll(t: Terminal, area: tuple[int, int, int, int], dx: int, dy: int) -> None:
    """Ask for an area to be moved by so many pixels."""
    t.area[0], t.area[1] = column_of(t, area[0]), row_of(t, area[1])
    t.area[2], t.area[3] = column_of(t, area[2]), row_of(t, area[3])
    t.scroll_x, t.scroll_y = dx, dy
    t.wiping = ink_of(t, t.background if t.mode == 2 else BLACK) if dx or dy else NONE


@kernel
def _next_row(t: Terminal, way: int) -> None:
    """A line feed, or with -1 a vertical tab."""
    along_x, along_y = _direction(t)
    dx, dy = way * along_y, -way * along_x
    pitch = abs(t.character_height if _lengthwise(t) else t.character_width) * t.row_quarters // 4
    room = _room(t, dx, dy)
    if room < pitch and not t.scrolling:
        _to_edge(t, -dx, -dy)
        return
    if room < pitch:
        area = field_of(t) if t.in_field else (0, 0, ONE, ONE)
        scroll(t, area, -dx * column_of(t, pitch - room), -dy * row_of(t, pitch - room))
    step, flowing = min(room, pitch), t.flowing
    move_cursor(t, t.cursor_x + dx * step, t.cursor_y + dy * step)
    t.flowing = flowing


@kernel
def _return(t: Terminal) -> None:
    dx, dy = _direction(t)
    if t.dialect == TELIDON and t.diagram_format:
        move_cursor(t, t.margin_x if dx else t.cursor_x, t.margin_y if dy else t.cursor_y)
    else:
        _to_edge(t, -dx, -dy)


@kernel
def go_to(t: Terminal, column: int, y: int) -> None:
    """Put the cursor on a column, with the whole character field inside the display area."""
    width, height = abs(t.character_width), abs(t.character_height)
    move_cursor(t, max(min(column * width, ONE - width), 0), max(min(y, top_of(t) - height), 0))
    t.margin_x = t.cursor_x


@kernel
def width_of(t: Terminal, character: int) -> int:
    """The part of the character field that a character takes, along the path."""
    glyph, full = character & GLYPH, abs(t.character_width)
    if not _lengthwise(t):
        return abs(t.character_height)
    if t.spacing != PROPORTIONAL or glyph >= MOSAICS:
        return full
    kind = _CLASSES[glyph]
    for accent in range(16):
        if character >> ACCENTS + accent & 1:
            kind = max(kind, _CLASSES[FIRST_ACCENT + accent])
    # Widths are whole steps, so that a row breaks at the same place at any resolution.
    steps = full // STEP
    if steps >= 12:
        scale = (steps * 11 // 13 - 1 | 1) - 1
        return STEP * (steps - (int(_WIDTHS[6, kind]) * scale + 3) // 6)
    if steps >= 6:
        return STEP * int(_WIDTHS[steps - 6, kind])
    share = int(_WIDTHS[0, kind])
    return STEP * (share * steps // 6) if steps >= 3 else full * share // 6


@inlined
def _advance(t: Terminal, width: int) -> int:
    return width if t.spacing == PROPORTIONAL else width * (4 + t.spacing) // 4


@kernel
def format_effector(t: Terminal, code: int) -> None:
    """BS, HT, LF, VT, FF, CR or HOME."""
    way = -1 if code == codes.BS or code == codes.VT else 1
    if code == codes.LF and t.lost_returns and t.flowing:
        _return(t)
    if code == codes.FF:
        wipe_all(t, t.background if t.mode == 2 else BLACK)
    if code == codes.FF or code == codes.HOME:
        go_to(t, 0, ONE)
    elif code == codes.CR:
        _return(t)
    elif code == codes.LF or code == codes.VT:
        _next_row(t, way)
    else:
        dx, dy = _direction(t)
        dx, dy, advance = way * dx, way * dy, _advance(t, width_of(t, 0))
        if _room(t, dx, dy) >= advance:
            move_cursor(t, t.cursor_x + dx * advance, t.cursor_y + dy * advance)
        elif t.dialect != TELIDON or way > 0:
            _to_edge(t, -dx, -dy)
            _next_row(t, way)


@kernel
def ends_word(t: Terminal, glyph: int) -> bool:
    """Whether a word that waits to be wrapped may be broken before this character."""
    if glyph == 0 or glyph >= MOSAICS or t.queued == MAX_WORD:
        return True
    last = t.queue[t.queued - 1] & GLYPH
    after_sign = t.queued > 1 and last < SUPPLEMENTS and _BREAKS_AFTER[last]
    return bool(after_sign and (glyph >= SUPPLEMENTS or not _BREAKS_AFTER[glyph]))


@kernel
def add(t: Terminal, glyph: int) -> None:
    if FIRST_ACCENT <= glyph < FIRST_ACCENT + 16:
        t.accents |= 1 << glyph - FIRST_ACCENT
        return
    t.last_character = t.queue[t.queued] = glyph | t.accents << ACCENTS
    t.queued, t.accents = t.queued + 1, 0
    if not t.word_wrap or glyph == 0 or glyph >= MOSAICS:
        t.released = t.queued


@kernel
def place_next(t: Terminal) -> tuple[int, tuple[int, int, int, int]]:
    """The next character and its cell, or NONE if this step only made room for it."""
    repeating = t.released == 0
    character = t.last_character if repeating else int(t.queue[t.shown])
    dx, dy = _direction(t)
    full, width = width_of(t, 0), width_of(t, character)
    needed = width
    if t.shown == 0:
        for index in range(1, t.released):
            needed += _advance(t, width_of(t, int(t.queue[index])))

    # Wrapping only when the next character comes also makes a CR LF after a full row harmless.
    room = _room(t, dx, dy)
    wraps = needed > room + full and (t.flowing or needed > width)
    if t.repeats > TO_THE_END // 2 and (needed > room + full or width == 0):
        t.repeats = 0
        return NONE, (0, 0, 0, 0)
    if wraps and _room(t, -dx, -dy) > 0:
        x, y = t.cursor_x, t.cursor_y
        _return(t)
        if x != t.cursor_x or y != t.cursor_y:
            _next_row(t, 1)
            if character or not t.word_wrap:
                return NONE, (0, 0, 0, 0)
            character, width = NONE, 0  # a space at the end of a wrapped row is dropped

    if repeating:
        t.repeats -= 1
    else:
        t.shown += 1
        if t.shown == t.released:
            t.queued = t.released = t.shown = 0
    span = abs(t.character_width)
    left, bottom, right, top = cell_of(t, 0, span)
    if _lengthwise(t):
        backwards = t.path != (RIGHT, UP, LEFT, DOWN)[t.rotation]
        start = span - width if backwards else 0
        left, bottom, right, top = cell_of(t, start, start + width)
    # A character is kept whole, inside the unit screen.
    x, y = max(-left, min(ONE - right, 0)), max(-bottom, min(ONE - top, 0))
    advance = _advance(t, width)
    move_cursor(t, t.cursor_x + x + dx * advance, t.cursor_y + y + dy * advance)
    t.flowing = character != NONE
    if t.dialect == TELIDON:  # its drawing point is on the baseline, not at the cell's corner
        drop = abs(t.character_height) // 5
        x, y = x + drop * dy, y - drop * dx
    return character, (left + x, bottom + y, right + x, top + y)
