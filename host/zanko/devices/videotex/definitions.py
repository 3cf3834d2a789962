"""Macros, and the bitmaps of DRCS characters and programmable masks."""

from zanko.devices.videotex import raster, text
from zanko.devices.videotex.state import (
    BLACK,
    FIRST_MASK,
    MACRO_BYTES,
    MACRO_DEPTH,
    MACROS_FULL,
    NONE,
    ONE,
    RECURSION,
    SHEET,
    TOO_DEEP,
    UNDEFINED_MACRO,
    Terminal,
    complain,
)
from zanko.kernels.jit import kernel
from zanko.kernels.record import Bytes
from zanko_protocol import videotex as codes


@kernel
def begin_macro(t: Terminal, control: int, macro: int) -> None:
    """The pool has no holes: the macro's old bytes are squeezed out, and the new go at the end."""
    start, length = t.macro_start[macro], t.macro_length[macro]
    if length:
        t.pool_used -= length
        for at in range(start, t.pool_used):
            t.pool[at] = t.pool[at + length]
        for other in range(96):
            if t.macro_start[other] > start:
                t.macro_start[other] -= length
        t.work += t.pool_used - start
    t.macro_start[macro], t.macro_length[macro] = t.pool_used, 0
    t.definition, t.recording = control, macro


@kernel
def record(t: Terminal, byte: int) -> None:
    if t.pool_used < MACRO_BYTES:
        t.pool[t.pool_used] = byte
        t.pool_used += 1
    else:
        complain(t, MACROS_FULL, 0)


@kernel
def call(t: Terminal, macro: int) -> None:
    for level in range(t.depth):
        if t.running[level] == macro:
            complain(t, RECURSION, macro + 0x20)
            return
    if t.macro_length[macro] == 0:
        complain(t, RECURSION if macro == t.recording else UNDEFINED_MACRO, macro + 0x20)
    elif t.depth == MACRO_DEPTH:
        complain(t, TOO_DEEP, 0)
    else:
        t.running[t.depth], t.progress[t.depth] = macro, 0
        t.depth += 1


@kernel
def begin_shape(t: Terminal, control: int, shape: int) -> None:
    """Draw on the sheet from now on. Its longer side stands for the unit screen's."""
    width, height = abs(t.character_width), abs(t.character_height)
    if shape >= FIRST_MASK:
        width, height = abs(t.mask_width), abs(t.mask_height)
    columns, rows = max(raster.column_of(t, width), 1), max(raster.row_of(t, height), 1)
    longer = max(width, height, 1)
    t.definition, t.last_shape, t.shape_width[shape] = control, shape, columns
    t.offset, t.columns, t.rows = t.width * t.height, SHEET, SHEET
    t.span_x = max(ONE * width // longer, ONE // 16)
    t.span_y = max(ONE * height // longer, ONE // 16)
    t.least_width, t.least_height = -(-SHEET // columns), -(-SHEET // rows)
    raster.wipe_all(t, BLACK)


@kernel
def end(t: Terminal, pixels: Bytes, escaped: bool) -> None:
    """Close whatever is being defined. `escaped` says that an ESC began the closing control."""
    if t.recording != NONE:
        start = t.macro_start[t.recording]
        if escaped and t.pool_used > start and t.pool[t.pool_used - 1] == codes.ESC:
            t.pool_used -= 1
        if t.definition == codes.DEFT_MACRO:
            t.pool_used = start
        t.macro_length[t.recording], t.recording = t.pool_used - start, NONE
    elif t.definition:
        for row in range(SHEET):
            start = t.offset + (SHEET - 1 - row) * SHEET
            for byte in range(SHEET // 8):
                dots = 0
                for bit in range(8):
                    dots |= int(pixels[start + 8 * byte + bit] != 0) << bit
                t.shapes[t.last_shape, row, byte] = dots
        t.work += SHEET * SHEET
        raster.use_screen(t)
        text.move_point(t, 0, 0)
    t.definition = 0
