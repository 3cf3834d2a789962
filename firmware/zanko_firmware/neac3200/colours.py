"""The 27 colours. A colour is a pixel's three bits, with the three LEVEL bits above them."""

OFF, HALF, FULL = 0, 1, 2


def mix(red: int, green: int, blue: int) -> int:
    """The colour with each track OFF, HALF or FULL."""
    pixel = level = 0
    for amplitude in (red, green, blue):
        if amplitude not in (OFF, HALF, FULL):
            raise ValueError(f"a track is OFF, HALF or FULL (0, 1 or 2), not {amplitude}")
        pixel = pixel << 1 | (amplitude != OFF)
        level = level << 1 | (amplitude == HALF)
    return level << 3 | pixel


BLACK, BLUE, GREEN, CYAN, RED, MAGENTA, YELLOW, WHITE = range(8)
PINK = mix(FULL, HALF, HALF)
ORANGE = mix(FULL, HALF, OFF)
GREY = mix(HALF, HALF, HALF)
NAVY = mix(OFF, OFF, HALF)
