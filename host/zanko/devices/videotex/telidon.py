"""The CONTROL instructions of Telidon 699. Its figures are those of NAPLPS."""

from zanko.devices.videotex import colours, figures, raster, text
from zanko.devices.videotex.state import BLACK, STEP, TELIDON_STATUS, Terminal, complain
from zanko.kernels.jit import kernel
from zanko_protocol import videotex as codes

# The character fields of the eight sizes, in half steps.
_WIDTHS, _HEIGHTS = (32, 24, 16, 12, 8, 6, 4, 3), (48, 40, 24, 20, 12, 10, 6, 5)
# Entries that NAPLPS pages seldom name, for when one follows on the same screen.
_STEADY, _FLASHING = 0xF0, 0xE0


@kernel
def _choose_colour(t: Terminal) -> None:
    value, grey = t.value, t.grey or t.value == 0
    if t.transparent:
        value, grey = 0, True
    elif t.flashing and value == 0:
        value = 7
    rgb = t.map[value << 4] if grey else codes.colour(value, 3)
    t.colour = value << 4 if grey else _STEADY + value
    if t.flashing and not t.transparent:
        t.colour = _FLASHING + 8 * grey + value
        colours.start_blink(t, t.colour, BLACK, colours.FLASH_TENTHS, colours.FLASH_TENTHS, 0)
    t.map[t.colour], t.own[t.colour] = rgb, 1


@kernel
def _spacing(density: int) -> int:
    """Lines so many dots apart cover the given fraction. Its sign is kept."""
    one = 1 << codes.FRACTION_BITS
    dots = (2 * one + abs(density)) // (2 * abs(density)) if density else 0
    return -dots if density < 0 else dots


@kernel
def _status(t: Terminal, status: int) -> None:
    group, facility = status & ~3, status & 3
    if status == codes.INITIALISE:
        t.initialising = True
    elif group == codes.CLEAR:
        raster.wipe_all(t, t.colour if facility == 3 else BLACK)
    elif group == codes.PRECISION:
        t.multi_bytes = 3 + facility
    elif group == codes.FLASH:
        t.transparent, t.flashing = facility & 1 == 1, facility >= 2
    elif group == codes.TONE:
        t.grey = facility & 1 == 1
    elif group == codes.LINE_STYLE:
        t.line_texture = facility
    elif group == codes.FILL_STYLE and facility < 3:
        t.highlight = (0, figures.COLOURED, figures.DARK)[facility]
    elif not (
        status == codes.TEXT_FORMAT or status == codes.TEXT_SIZE or status & ~2 == codes.PAUSE
    ):
        complain(t, TELIDON_STATUS, status)


@kernel
def _status_operand(t: Terminal, status: int, word: int) -> None:
    if status & ~2 == codes.PAUSE and t.index <= 2:
        t.pause = word << 6 * (t.index - 1)
    elif t.index > 1:
        return
    elif status & ~3 == codes.FILL_STYLE:
        t.hatch_x = _spacing(codes.axis(word, t.count, 0, 2))
        t.hatch_y = _spacing(codes.axis(word, t.count, 1, 2))
        t.fill_texture = figures.RULED_FILL if t.hatch_x or t.hatch_y else 0
    elif status == codes.TEXT_FORMAT:
        t.diagram_format, t.word_wrap = word & 0x20 != 0, word & 0x10 != 0
        t.rotation, t.row_quarters = -(word >> 2) & 3, 4 + 2 * (word & 3)
        t.path = (text.RIGHT, text.UP, text.LEFT, text.DOWN)[t.rotation]
    elif status == codes.TEXT_SIZE:
        t.character_width = _WIDTHS[word & 7] * STEP // 2
        t.character_height = _HEIGHTS[word & 7] * STEP // 2 << (word >> 5)


@kernel
def control_operand(t: Terminal, word: int) -> None:
    if t.opcode == codes.STATUS and t.index:
        _status_operand(t, t.first, word)
    elif t.index == 0:
        if t.opcode == codes.VALUE:
            t.value = word >> 3
        elif t.opcode == codes.STATUS:
            t.first = codes.DATA | word
            _status(t, t.first)
        _choose_colour(t)
