"""Word formats of the delay-line point display (Yamaguchi, Suzuki and Sakurai 1968).

The port is the transfer's address, whose first three bits each name a function.
"""

BLOCK_PORT, POINT_PORT, CLEAR_PORT = 1, 2, 4

SIZE = 256  # of X and of Y
BLOCK_POINTS = 8
BLOCKS = 64
POINTS = BLOCKS * BLOCK_POINTS

BIT_NS = 1_000
LATCH_NS = 2 * BIT_NS
POINT_NS = 8 * BIT_NS
RA_NS = BLOCK_POINTS * POINT_NS
RB_NS = BLOCKS * RA_NS


def point(x: int, y: int) -> int:
    """The word for a spot. The origin is at the lower left."""
    if not (0 <= x < SIZE and 0 <= y < SIZE):
        raise ValueError(f"the point ({x}, {y}) is off the screen; X and Y run from 0 to 255")
    return x << 8 | y
