"""The defaults, and the instructions that restore them."""

from zanko.devices.videotex import colours, raster, text
from zanko.devices.videotex.state import (
    BLACK,
    FIRST_MASK,
    NAPLPS,
    NONE,
    ONE,
    STEP,
    TELIDON,
    WHITE,
    Terminal,
)
from zanko.kernels.jit import kernel
from zanko_protocol import videotex as codes

NORMAL_WIDTH, NORMAL_HEIGHT = ONE // 40, 10 * STEP
# The parts that RESET's two bytes name.
_DOMAIN, _TEXT, _BLINK, _TEXTURE, _MACROS, _DRCS = 1 << 6, 1, 2, 8, 16, 32


@kernel
def _defaults(t: Terminal, parts: int) -> None:
    if parts & _DOMAIN:
        t.single_bytes, t.multi_bytes, t.axes = 1, 3, 2
        t.pel_width = t.pel_height = 0
    if parts & _TEXT:
        t.character_width, t.character_height = NORMAL_WIDTH, NORMAL_HEIGHT
        t.rotation, t.path, t.spacing, t.row_quarters = 0, text.RIGHT, 0, 4
        t.moves, t.cursor_style, t.cursor_mode = text.TOGETHER, text.UNDERSCORE, codes.CURSOR_OFF
        t.reverse = t.underline = t.word_wrap = t.scrolling = t.flowing = False
        t.field_x, t.field_y, t.field_width, t.field_height = 0, 0, ONE, ONE
        t.accents = 0
    if parts & _BLINK:
        t.blinks = 0
    if parts & _TEXTURE:
        t.line_texture = t.fill_texture = t.highlight = 0
        t.mask_width, t.mask_height = NORMAL_WIDTH, NORMAL_HEIGHT
    for code in range(96):
        if parts & _MACROS:
            t.macro_length[code] = t.pool_used = 0
        if parts & _DRCS:
            t.shape_width[code] = 0
    if parts & _MACROS and t.recording != NONE:
        t.macro_start[t.recording] = 0


@kernel
def selective(t: Terminal, parts: int) -> None:
    """RESET, with the six bits of its first byte above those of its second."""
    _defaults(t, parts)
    colour, screen = parts >> 7 & 3, parts >> 9
    if colour:
        colours.default_map(t)
        if colour != 2 or t.mode == 0:
            t.mode, t.colour = int(colour != 1), WHITE
    if screen == 1 or screen == 7:  # 3 and 4 colour only the border, which is not shown
        raster.wipe_all(t, BLACK)
    elif screen == 2 or screen >= 5:
        raster.wipe_all(t, t.colour)
    if parts & _TEXT:
        text.go_to(t, 0, ONE)


@kernel
def non_selective(t: Terminal) -> None:
    for index, default in enumerate((codes.PRIMARY, codes.PDI, codes.SUPPLEMENTARY, codes.MOSAIC)):
        t.sets[index] = default
    t.left, t.right, t.single_shift = 0, 1, 0
    t.mode, t.colour, t.background = 0, WHITE, BLACK
    _defaults(t, _DOMAIN | _TEXT | _TEXTURE)


@kernel
def leave_telidon(t: Terminal) -> None:
    """A NAPLPS page follows a Telidon page on the same screen."""
    t.dialect, t.mode = NAPLPS, 0
    raster.use_screen(t)
    _defaults(t, _DOMAIN | _TEXT | _TEXTURE)


@kernel
def power_on(t: Terminal) -> None:
    """Forget all but the line, and whether the PDIs are shifted in."""
    left = t.left
    t.opcode = t.count = t.bit_count = t.stage = t.vertices = t.scroll_x = t.scroll_y = 0
    t.expecting = t.definition = t.depth = 0
    t.queued = t.released = t.shown = t.repeats = 0
    t.recording = t.last_character = NONE
    for mask in range(FIRST_MASK, FIRST_MASK + 4):
        t.shape_width[mask] = 0
    raster.use_screen(t)
    non_selective(t)
    selective(t, 0o1377)
    t.x = t.y = 0
    t.left = left
    if t.dialect == TELIDON:
        t.pel_width = t.pel_height = STEP
        t.character_width = 6 * STEP
        t.value, t.grey, t.flashing, t.transparent, t.diagram_format = 7, False, False, False, True
