"""Paints pixels: blocks, lines swept by the logical pel, and the insides of polygons.

Coordinates here are pixels of the screen or of the sheet, with y upwards.
"""

import numpy as np

from zanko.devices.videotex.state import BLACK, NONE, ONE, SHEET, STEP, Terminal, top_of
from zanko.kernels.jit import inlined, kernel
from zanko.kernels.record import Bytes

SOLID, HATCHED, RULED, TILED, STENCIL, AROUND_STENCIL = range(6)
UNBROKEN, DOTTED, DASHED, DOT_DASH = range(4)
_PATTERN_COST = 4
_BLOCK_COST = 4


def pixel_count(width: int, height: int) -> int:
    planes = width * height + SHEET * SHEET
    return planes + planes // 8 + 1


@kernel
def use_screen(t: Terminal) -> None:
    t.offset, t.columns, t.rows = 0, t.width, t.height
    t.span_x, t.span_y = ONE, top_of(t)
    t.least_width = t.least_height = 1


@inlined
def column_of(t: Terminal, x: int) -> int:
    return x * t.columns // t.span_x


@inlined
def row_of(t: Terminal, y: int) -> int:
    return y * t.rows // t.span_y


@kernel
def pel_of(t: Terminal) -> tuple[int, int]:
    """The logical pel, rounded up to whole pixels."""
    width, height = -column_of(t, -abs(t.pel_width)), -row_of(t, -abs(t.pel_height))
    return max(width, t.least_width), max(height, t.least_height)


@inlined
def ink_of(t: Terminal, entry: int) -> int:
    """On the sheet, whatever is not nominal black is part of the shape."""
    return int(entry != BLACK) if t.offset and entry != NONE else entry


@kernel
def wipe_all(t: Terminal, entry: int) -> None:
    t.area[0], t.area[1], t.area[2], t.area[3] = 0, 0, t.columns, t.rows
    t.wiping = ink_of(t, entry)


@inlined
def _pen_is_down(texture: int, phase: int, pel: int, stride: int) -> bool:
    """A dot is one pel and a dash three, with gaps of one. `phase` has just grown by `stride`."""
    if texture == UNBROKEN:
        return True
    phase %= 2 * texture * pel
    if texture == DOTTED:
        return phase < stride
    return phase <= 2 * pel or 4 * pel <= phase < 4 * pel + stride


@inlined
def _covers(t: Terminal, x: int, y: int) -> bool:
    if t.pattern == TILED:
        column = x % t.period_x * min(t.period_x, SHEET) // t.period_x
        return bool(t.tile[y % t.period_y * min(t.period_y, SHEET) // t.period_y, column])
    if t.pattern == HATCHED:
        across = t.period_x > 0 and x // t.period_x & 1 == 0
        return across or (t.period_y > 0 and y // t.period_y & 1 == 0)
    # Telidon's two families of lines lie on its own grid of dots, and take the line texture.
    x, y = (2 * x + 1) * 128 // t.columns, (2 * y + 1) * (t.span_y // STEP) // (2 * t.rows)
    across = t.hatch_x != 0 and (x if t.hatch_x > 0 else x - y) % t.hatch_x == 0
    along = t.hatch_y != 0 and (y if t.hatch_y > 0 else x + y) % t.hatch_y == 0
    texture = t.line_texture
    return (across and _pen_is_down(texture, y, 1, 1)) or (along and _pen_is_down(texture, x, 1, 1))


@kernel
def block(t: Terminal, pixels: Bytes, left: int, bottom: int, right: int, top: int) -> None:
    """Paint up to, and not including, `right` and `top`."""
    left, right = max(left, 0), min(right, t.columns)
    bottom, top = max(bottom, 0), min(top, t.rows)
    t.work += _BLOCK_COST
    if left >= right or bottom >= top:
        return
    t.work += (right - left) * (top - bottom) * (1 if t.pattern == SOLID else _PATTERN_COST)
    ink, stencil = t.ink, t.width * t.height + SHEET * SHEET
    for y in range(bottom, top):
        start = t.offset + (t.rows - 1 - y) * t.columns
        if t.pattern == SOLID:
            # An unsigned index needs no test for wrapping, so this loop becomes a memset.
            for unsigned in range(np.uint64(start + left), np.uint64(start + right)):
                pixels[unsigned] = ink
            continue
        for at in range(start + left, start + right):
            bit = 1 << (at & 7)
            if t.pattern == STENCIL:
                pixels[stencil + (at >> 3)] |= np.uint8(bit)
            elif t.pattern == AROUND_STENCIL:
                if pixels[stencil + (at >> 3)] & bit:
                    pixels[stencil + (at >> 3)] ^= np.uint8(bit)
                else:
                    pixels[at] = ink
            elif _covers(t, at - start, y):
                pixels[at] = ink
            elif t.paper != NONE:
                pixels[at] = t.paper


@kernel
def sweep(
    t: Terminal, pixels: Bytes, ends: tuple[int, int, int, int], w: int, h: int, texture: int
) -> None:
    """Drag a pen of w × h pixels, by its lower left corner, from one place to another."""
    x0, y0, x1, y1 = ends
    dx, dy = x1 - x0, y1 - y0
    if texture == UNBROKEN and (dx == 0 or dy == 0) and not t.touching:
        block(t, pixels, min(x0, x1), min(y0, y1), max(x0, x1) + w, max(y0, y1) + h)
        t.touching = True
        return
    steps = max(abs(dx), abs(dy), 1)
    by_columns = abs(dx) * h >= abs(dy) * w
    stride = h if by_columns else w
    last_x, last_y = x0, y0
    for step in range(steps + 1):
        x = x0 + (2 * dx * step + steps) // (2 * steps)
        y = y0 + (2 * dy * step + steps) // (2 * steps)
        if x != last_x if by_columns else y != last_y:
            t.phase += stride
        down = _pen_is_down(texture, t.phase, w * h, stride)
        if down and not t.touching:
            block(t, pixels, x, y, x + w, y + h)
        elif down:  # only the pen's leading sides are new
            if x != last_x:
                side = x + w - 1 if x > last_x else x
                block(t, pixels, side, y, side + 1, y + h)
            if y != last_y:
                side = y + h - 1 if y > last_y else y
                block(t, pixels, x, side, x + w, side + 1)
        t.touching, last_x, last_y = down, x, y
    t.work += steps


@kernel
def fill_inside(t: Terminal, pixels: Bytes) -> None:
    """Paint inside the closed path of `vertices`, by the even-odd rule."""
    low, high = t.rows, 0
    for vertex in range(t.vertices):
        low, high = min(low, int(t.ys[vertex])), max(high, int(t.ys[vertex]))
    for y in range(max(low, 0), min(high, t.rows)):
        left, right = t.columns, 0
        for edge in range(t.vertices - 1):
            y0, y1 = int(t.ys[edge]), int(t.ys[edge + 1])
            if (y0 <= y) != (y1 <= y):
                x0, x1 = int(t.xs[edge]), int(t.xs[edge + 1])
                x = min(max(x0 - (x0 - x1) * (y - y0) // (y1 - y0), 0), t.columns)
                t.crossings[x] ^= 1
                left, right = min(left, x), max(right, x)
        start = NONE
        for x in range(left, right + 1):
            if t.crossings[x]:
                t.crossings[x] = 0
                if start != NONE:
                    block(t, pixels, start, y, x, y + 1)
                start = x if start == NONE else NONE
        t.work += t.vertices + max(right - left, 0)


@kernel
def wipe(t: Terminal, pixels: Bytes) -> None:
    """Scroll `area` if that was asked for, and paint what is left of it."""
    left, bottom = max(t.area[0], 0), max(t.area[1], 0)
    right, top = min(t.area[2], t.columns), min(t.area[3], t.rows)
    dx, dy = t.scroll_x, t.scroll_y
    if dx or dy:
        for row in range(top - bottom - abs(dy)):
            y = top - 1 - row if dy > 0 else bottom + row
            start = t.offset + (t.rows - 1 - y) * t.columns
            for column in range(right - left - abs(dx)):
                at = start + (right - 1 - column if dx > 0 else left + column)
                pixels[at] = pixels[at + dy * t.columns - dx]
            t.work += max(right - left, 0)
        left, right = (max(left, right + dx), right) if dx < 0 else (left, right)
        left, right = (left, min(right, left + dx)) if dx > 0 else (left, right)
        bottom, top = (max(bottom, top + dy), top) if dy < 0 else (bottom, top)
        bottom, top = (bottom, min(top, bottom + dy)) if dy > 0 else (bottom, top)
    t.ink, t.pattern = t.wiping, SOLID
    block(t, pixels, left, bottom, right, top)
    t.wiping, t.scroll_x, t.scroll_y = NONE, 0, 0
