"""Draws a character in its cell, at any size and rotation.

A letter's dots are joined to their neighbours by strokes of one pen, so that a small ROM scales.
Here u runs along a character's width and v up its height, in pixels.
"""

from typing import TypeAlias

from zanko.devices.videotex import raster
from zanko.devices.videotex.raster import column_of, ink_of, row_of
from zanko.devices.videotex.state import (
    ACCENTS,
    KANJI,
    MOSAICS,
    REDEFINED,
    SHEET,
    SUPPLEMENTS,
    Terminal,
)
from zanko.devices.videotex.text import FIRST_ACCENT, GLYPH
from zanko.kernels.jit import inlined, kernel
from zanko.kernels.record import Bytes, Words

Cell: TypeAlias = tuple[int, int, int, int]  # left, bottom, and the extents of u and v

_I, _DOTLESS_I = ord("i") - 0x20, SUPPLEMENTS + 0x55
_ACROSS, _UPRIGHT, _RISING, _FALLING, _UNDER_RISING, _UNDER_FALLING = range(
    SUPPLEMENTS + 0x36, SUPPLEMENTS + 0x3C
)
_CROSS = SUPPLEMENTS + 0x45
_UNDERSCORE = 1 << 12
_ABOVE = 0b1010_0101_1111_1111  # the accents that stand over their letter
_BASELINE = 7  # the ROM's row


@kernel
def _stroke(t: Terminal, pixels: Bytes, cell: Cell, ends: Cell, w: int, h: int) -> None:
    """Drag a pen of w × h inside the cell, which may be mirrored and turned."""
    left, bottom, width, height = cell
    w, h = min(w, width), min(h, height)
    if w <= 0 or h <= 0:
        return
    most_u, most_v = width - w, height - h
    u0, u1 = min(max(ends[0], 0), most_u), min(max(ends[2], 0), most_u)
    v0, v1 = min(max(ends[1], 0), most_v), min(max(ends[3], 0), most_v)
    if (t.character_width < 0) != (t.rotation >= 2):
        u0, u1 = most_u - u0, most_u - u1
    if (t.character_height < 0) != (t.rotation == 1 or t.rotation == 2):
        v0, v1 = most_v - v0, most_v - v1
    if t.rotation & 1:
        u0, v0, u1, v1, w, h = v0, u0, v1, u1, h, w
    t.touching = False
    ends = left + u0, bottom + v0, left + u1, bottom + v1
    raster.sweep(t, pixels, ends, w, h, raster.UNBROKEN)


@inlined
def _dot(font: Words, glyph: int, column: int, row: int) -> bool:
    return 0 <= column < 16 and row < 16 and int(font[glyph, row]) >> 15 - column & 1 == 1


@inlined
def _spread(centre: float, offset: float) -> int:
    """Rounds alike on both sides of the centre, so that a letter keeps its symmetry."""
    return int(centre) + (int(offset + 0.5) if offset >= 0 else -int(0.5 - offset))


@kernel
def _letter(
    t: Terminal, pixels: Bytes, font: Words, glyph: int, cell: Cell, full: int, accented: bool
) -> None:
    """`full` is the width of the whole character field, of which the cell may be a part."""
    _, _, width, height = cell
    columns, rows = (17, 17) if glyph >= KANJI else (6, 10)
    pitch, rise = full / columns, height / rows
    pen = max(int(0.8 * min(pitch, rise) + 0.5), 1)
    middle, base = (7.5, 15) if glyph >= KANJI else (2.0, _BASELINE)
    floor = (rows - base - 0.5) * rise - pen / 2 + 0.5
    if width < full and not FIRST_ACCENT <= glyph < FIRST_ACCENT + 16:
        first, last = 16, 0
        for row in range(rows):
            for column in range(columns):
                if _dot(font, glyph, column, row):
                    first, last = min(first, column), max(last, column)
        middle = (first + last) / 2
        pitch = min(pitch, max(width - pen - max(0.8 * pitch, 1.0), 0.0) / max(last - first, 1))
    if accented and (font[glyph, 1] or font[glyph, 2]):  # a tall letter stoops under its accent
        rise *= 0.7
    centre = (width - pen) / 2

    for row in range(min(rows, 16)):
        for column in range(columns if font[glyph, row] else 0):
            if not _dot(font, glyph, column, row):
                continue
            u, v = _spread(centre, (column - middle) * pitch), int(floor + (base - row) * rise)
            for right, down in ((0, 0), (1, 0), (0, 1), (1, 1), (-1, 1)):
                linked = _dot(font, glyph, column + right, row + down)
                if right and down:  # a corner is turned, not cut
                    linked &= not _dot(font, glyph, column + right, row)
                    linked &= not _dot(font, glyph, column, row + 1)
                if linked:
                    u1 = _spread(centre, (column + right - middle) * pitch)
                    v1 = int(floor + (base - row - down) * rise)
                    _stroke(t, pixels, cell, (u, v, u1, v1), pen, pen)


@kernel
def _rule(t: Terminal, pixels: Bytes, glyph: int, cell: Cell) -> None:
    """The characters that must meet their neighbours."""
    _, _, width, height = cell
    pen = max(min(width // 6, height // 10), 1)
    u, v = (width - pen) // 2, (height - pen) // 2
    if glyph in (_ACROSS, _CROSS):
        _stroke(t, pixels, cell, (0, v, width, v), pen, pen)
    if glyph in (_UPRIGHT, _CROSS):
        _stroke(t, pixels, cell, (u, 0, u, height), pen, pen)
    elif glyph in (_RISING, _FALLING):
        start = 0 if glyph == _RISING else height
        _stroke(t, pixels, cell, (0, start, width, height - start), pen, pen)
    elif glyph != _ACROSS:
        for v in range(height):
            length = (width * (2 * (height - v) - 1) + height) // (2 * height)
            u = width - length if glyph == _UNDER_RISING else 0
            _stroke(t, pixels, cell, (u, v, u, v), length, 1)


@kernel
def _mosaic(t: Terminal, pixels: Bytes, code: int, cell: Cell, gap_u: int, gap_v: int) -> None:
    _, _, width, height = cell
    code = 0x7F if code == 0x5F else code
    for part in range(6 if code & 0x20 else 0):
        if code >> (part if part < 5 else 6) & 1:
            column, row = part & 1, 2 - part // 2
            u, v = column * width // 2, row * height // 3
            w, h = (column + 1) * width // 2 - u, (row + 1) * height // 3 - v
            _stroke(t, pixels, cell, (u, v, u, v), w - gap_u, h - gap_v)


@kernel
def _redefined(t: Terminal, pixels: Bytes, shape: int, cell: Cell) -> None:
    _, _, width, height = cell
    for row in range(SHEET if t.shape_width[shape] else 0):
        # Each pixel takes the sheet's dot under its centre.
        v = (2 * row * height + SHEET - 1) // (2 * SHEET)
        h = (2 * (row + 1) * height + SHEET - 1) // (2 * SHEET) - v
        start, inside = 0, False
        for column in range(SHEET + 1 if h else 0):
            dot = column < SHEET and int(t.shapes[shape, row, column >> 3]) >> (column & 7) & 1 == 1
            if dot != inside:
                u = (2 * column * width + SHEET - 1) // (2 * SHEET)
                if inside:
                    _stroke(t, pixels, cell, (start, v, start, v), u - start, h)
                start, inside = u, dot
        t.work += SHEET * (h > 0)


@kernel
def draw(t: Terminal, pixels: Bytes, font: Words, character: int, place: Cell) -> None:
    """`place` is the cell's left, bottom, right and top on the unit screen."""
    left, bottom = column_of(t, place[0]), row_of(t, place[1])
    right, top = max(column_of(t, place[2]), left + 1), max(row_of(t, place[3]), bottom + 1)
    cell = left, bottom, right - left, top - bottom
    full = column_of(t, abs(t.character_width))
    pel_u, pel_v = raster.pel_of(t)
    if t.rotation & 1:
        cell = left, bottom, top - bottom, right - left
        full, pel_u, pel_v = row_of(t, abs(t.character_width)), pel_v, pel_u

    ink, paper = (t.background, t.colour) if t.reverse else (t.colour, t.background)
    t.ink, t.pattern = ink_of(t, paper), raster.SOLID
    if t.mode == 2:
        raster.block(t, pixels, left, bottom, right, top)
    elif t.reverse:
        t.pattern = raster.STENCIL
    t.ink = ink_of(t, ink)

    glyph, accents = character & GLYPH, character >> ACCENTS
    mosaic, accented = MOSAICS <= glyph < REDEFINED, accents & _ABOVE != 0
    if mosaic:
        apart = int(t.underline)
        _mosaic(t, pixels, glyph - MOSAICS + 0x20, cell, apart * pel_u, apart * pel_v)
    elif REDEFINED <= glyph < KANJI:
        _redefined(t, pixels, glyph - REDEFINED, cell)
    elif _ACROSS <= glyph <= _UNDER_FALLING or glyph == _CROSS:
        _rule(t, pixels, glyph, cell)
    elif glyph == _I and accented:
        glyph = _DOTLESS_I
    # The font is blank where the lines above have drawn.
    for layer in range(17):
        if layer == 16 or accents >> layer & 1:
            part = glyph if layer == 16 else FIRST_ACCENT + layer
            _letter(t, pixels, font, part, cell, full, accented and layer == 16)
    if (t.underline and not mosaic) or accents & _UNDERSCORE:
        _stroke(t, pixels, cell, (0, 0, 0, 0), cell[2], pel_v)

    if t.pattern == raster.STENCIL:
        t.ink, t.pattern = ink_of(t, t.colour), raster.AROUND_STENCIL
        raster.block(t, pixels, left, bottom, right, top)
