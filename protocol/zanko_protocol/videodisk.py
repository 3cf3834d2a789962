"""Word formats of the video-disk display (Uchida and Tojo 1972, appendix 1).

The paper states the data word and opcode 17. The other opcodes are reconstructed.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

WORD_PORT, STATUS_PORT = 0, 1
BUSY = 1

WIDTH, HEIGHT = 160, 512
LINES = 256  # in a field
PIXELS_PER_WORD = 5
RASTER_WORDS = WIDTH // PIXELS_PER_WORD
BUFFER_WORDS = 2 * RASTER_WORDS

WORD_NS = 12_500
SLOT_NS = 63_500
SLOTS = 525
SECOND_FIELD = 263  # the slot of its line 0
REVOLUTION_NS = SLOTS * SLOT_NS

WRITE_ADDRESS, Y, XL, XR, BRC, LEVEL, UNUSED, WRITE = range(0o10, 0o20)
TWO_LINES = 0x0200

# The five parts of a raster, as BRC bits.
LL, LO, LR, RO, RR = 16, 8, 4, 2, 1
WHOLE_RASTER = LL | LO | LR | RO | RR

# The three tracks, as bits of a pixel and of LEVEL.
R, G, B = 4, 2, 1


def command(opcode: int, operand: int = 0) -> int:
    return opcode << 12 | operand


def y_word(line: int, field: int = 0) -> int:
    return command(Y, field << 8 | line)


def data_word(pixels: "Sequence[int]") -> int:
    """Five 3-bit pixels, leftmost first."""
    word = 0
    for pixel in pixels:
        word = word << 3 | pixel
    return word


def slot(line: int, field: int) -> int:
    return line + field * SECOND_FIELD
