"""Turns the vertices of an instruction into a figure, and draws that an edge at a time."""

import math

from zanko.devices.videotex import raster
from zanko.devices.videotex.raster import column_of, ink_of, row_of
from zanko.devices.videotex.state import (
    BLACK,
    FAR,
    FIRST_MASK,
    MAX_VERTICES,
    NONE,
    SHEET,
    TOO_MANY_VERTICES,
    Terminal,
    complain,
)
from zanko.kernels.jit import kernel
from zanko.kernels.record import Bytes

# The stages of a filled figure, and those of an outline.
DONE, PLACING, INSIDE, RIM, HIGHLIGHT, GAPS, OUTLINE = range(7)
# Highlights. The second is Telidon's.
DARK, COLOURED = 1, 2
RULED_FILL = 8  # Telidon's fill; 0 to 7 are those of TEXTURE

_MAX_CHORDS = 256
_CHORDS_A_SPAN = 8


@kernel
def add_vertex(t: Terminal, x: int, y: int) -> None:
    if t.vertices < MAX_VERTICES:
        t.xs[t.vertices], t.ys[t.vertices] = min(max(x, -FAR), FAR), min(max(y, -FAR), FAR)
        t.vertices += 1
    else:
        complain(t, TOO_MANY_VERTICES, 0)


@kernel
def draw(t: Terminal, filled: bool, closed: bool, smooth: bool) -> None:
    """Start on the figure. A fill always closes, but an arc's chord gets no highlight."""
    t.outlined = t.vertices - 1 + closed
    if filled or closed or t.vertices == 1:
        t.xs[t.vertices], t.ys[t.vertices] = t.xs[0], t.ys[0]
        t.vertices += 1
    t.stage, t.filled, t.smooth = PLACING, filled, smooth


@kernel
def flatten_arc(t: Terminal) -> None:
    """Replace a start, a middle and an end with the chords of the circle through them."""
    x0, y0, x2, y2 = int(t.xs[0]), int(t.ys[0]), int(t.xs[2]), int(t.ys[2])
    ax, ay, bx, by = int(t.xs[1]) - x0, int(t.ys[1]) - y0, x2 - x0, y2 - y0
    cross = ax * by - ay * bx
    t.vertices = 1
    if cross or (bx == 0 and by == 0):
        cx, cy, turn = ax / 2, ay / 2, math.tau  # a circle, on the diameter given
        if cross:
            a, b = float(ax * ax + ay * ay), float(bx * bx + by * by)
            cx, cy = (by * a - ay * b) / (2 * cross), (ax * b - bx * a) / (2 * cross)
            turn = math.atan2(cy * bx - cx * by, cx * (cx - bx) + cy * (cy - by))
            if turn * cross < 0:
                turn += math.tau if cross > 0 else -math.tau
        # Enough chords to stay within an eighth of a pixel.
        radius = math.sqrt(cx * cx + cy * cy) * max(t.columns / t.span_x, t.rows / t.span_y)
        chords = min(4 * (int(abs(turn) * math.sqrt(radius)) // 4 + 1), _MAX_CHORDS)
        for chord in range(1, chords):
            cos, sin = math.cos(turn * chord / chords), math.sin(turn * chord / chords)
            x = min(max(x0 + cx - cx * cos + cy * sin, -FAR), FAR)
            y = min(max(y0 + cy - cx * sin - cy * cos, -FAR), FAR)
            add_vertex(t, round(x), round(y))
    add_vertex(t, x2, y2)


@kernel
def _between(before: int, start: int, end: int, after: int, part: int) -> int:
    """A Catmull-Rom curve, `part` chords past `start`."""
    n = _CHORDS_A_SPAN
    cubic = part * (3 * (start - end) + after - before)
    square = part * (n * (2 * before - 5 * start + 4 * end - after) + cubic)
    value = start + part * (n * n * (end - before) + square) // (2 * n * n * n)
    return min(max(value, -FAR), FAR)


@kernel
def flatten_spline(t: Terminal) -> None:
    """Replace the points with a curve through them, if there is room for it."""
    last = t.vertices - 1
    if last * _CHORDS_A_SPAN >= MAX_VERTICES:
        return
    for values in (t.xs, t.ys):
        # From the far end, so that no point is overwritten before it has been used.
        after = end = int(values[last])
        values[last * _CHORDS_A_SPAN] = end
        for span in range(last - 1, -1, -1):
            before, start = int(values[max(span - 1, 0)]), int(values[span])
            for part in range(_CHORDS_A_SPAN):
                values[span * _CHORDS_A_SPAN + part] = _between(before, start, end, after, part)
            after, end = end, start
    t.vertices = last * _CHORDS_A_SPAN + 1


@kernel
def _cut_tile(t: Terminal, mask: int) -> None:
    """Scale a mask to the mask size. Where that shrinks it, no dot of it is lost."""
    # Halves round down, so that the common dither of 1/256 stays 2 × 2 on 640 columns.
    t.period_x = max(-column_of(t, -2 * abs(t.mask_width)) // 2, 1)
    t.period_y = max(-row_of(t, -2 * abs(t.mask_height)) // 2, 1)
    columns, rows = min(t.period_x, SHEET), min(t.period_y, SHEET)
    shrunk = t.period_x < t.shape_width[mask]
    for y in range(rows):
        for x in range(columns):
            u, v = (2 * x + 1) * SHEET // (2 * columns), (2 * y + 1) * SHEET // (2 * rows)
            u_end, v_end = u + 1, v + 1
            if shrunk:
                u, u_end = x * SHEET // columns, (x + 1) * SHEET // columns
                v, v_end = y * SHEET // rows, (y + 1) * SHEET // rows
            dots = 0
            for row in range(v, v_end):
                for column in range(u, u_end):
                    dots |= int(t.shapes[mask, row, column >> 3]) >> (column & 7) & 1
            place_x = columns - 1 - x if t.mask_width < 0 else x
            t.tile[rows - 1 - y if t.mask_height < 0 else y, place_x] = dots
    t.work += SHEET * SHEET if shrunk else columns * rows


@kernel
def _choose_fill(t: Terminal, w: int, h: int) -> None:
    texture = t.fill_texture
    if texture == RULED_FILL:
        if t.line_texture or (abs(t.hatch_x) != 1 and abs(t.hatch_y) != 1):
            t.pattern = raster.RULED
    elif texture >= 4:
        mask = FIRST_MASK + texture - 4
        t.pattern = raster.TILED
        _cut_tile(t, mask)
        if t.shape_width[mask] == 0:
            t.period_x = t.period_y = 1
            t.tile[0, 0] = 0
    # Lines that are no distance apart make a solid.
    elif texture and (t.pel_width or not texture & 1) and (t.pel_height or not texture & 2):
        t.pattern = raster.HATCHED
        t.period_x, t.period_y = w * (texture & 1), h * (texture >> 1)


@kernel
def _begin_stage(t: Terminal, stage: int) -> None:
    t.stage, t.edge, t.touching = stage, 0, False
    t.ink, t.pattern = ink_of(t, t.colour), raster.SOLID
    t.paper = ink_of(t, t.background if t.mode == 2 else NONE)
    if stage == GAPS or (stage == HIGHLIGHT and t.highlight == DARK):
        t.ink = t.paper if t.mode == 2 else BLACK


@kernel
def draw_more(t: Terminal, pixels: Bytes) -> None:
    w, h = raster.pel_of(t)
    if t.stage == PLACING:
        for vertex in range(t.vertices):
            t.xs[vertex] = column_of(t, int(t.xs[vertex])) - w * (t.pel_width < 0)
            t.ys[vertex] = row_of(t, int(t.ys[vertex])) - h * (t.pel_height < 0)
        gaps = t.mode == 2 and t.line_texture != raster.UNBROKEN
        _begin_stage(t, INSIDE if t.filled else GAPS if gaps else OUTLINE)
    if t.stage == INSIDE:
        _choose_fill(t, w, h)
        raster.fill_inside(t, pixels)
        t.stage = RIM
        return

    edge, last = t.edge, (t.outlined if t.stage == HIGHLIGHT else t.vertices - 1) - 1
    x0, y0, x1, y1 = int(t.xs[edge]), int(t.ys[edge]), int(t.xs[edge + 1]), int(t.ys[edge + 1])
    texture = t.line_texture if t.stage == OUTLINE else raster.UNBROKEN
    if (t.pel_width == 0 and x0 != x1) or (t.pel_height == 0 and y0 != y1):
        texture = raster.UNBROKEN
    if not t.smooth:
        t.phase = 0
    phase = t.phase
    raster.sweep(t, pixels, (x0, y0, x1, y1), w, h, texture)
    if t.stage != OUTLINE:
        t.phase = phase
    elif not t.touching and (not t.smooth or edge == last > 0):  # corners and ends always show
        raster.block(t, pixels, x1, y1, x1 + w, y1 + h)

    t.edge += 1
    if edge >= last:
        if t.stage == GAPS or (t.stage == RIM and t.highlight):
            _begin_stage(t, t.stage + 1)
        else:
            t.stage, t.vertices = DONE, 0
