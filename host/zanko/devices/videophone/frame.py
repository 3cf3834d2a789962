"""A delay line's characters as dots."""

import numpy as np

from zanko.kernels.record import Bytes
from zanko_protocol.videophone import CHARACTER_BITS, LINE_BITS, LINES, scan_line

_DOTS = np.unpackbits(np.arange(64, dtype=np.uint8)[:, None], axis=1)[:, -CHARACTER_BITS:]
_INTERLACE = [scan_line(y) for y in range(LINES)]


def scanned(line: Bytes) -> Bytes:
    """275 × 240 ones and zeros in the order of the line: one field, then the other."""
    return _DOTS.take(line, axis=0).reshape(LINES, LINE_BITS)


def frame(line: Bytes) -> Bytes:
    """The same in the order of the picture."""
    return scanned(line)[_INTERLACE]


def dout(line: Bytes) -> str:
    """The paper's line-printer output: the left half of the frame, then the right."""
    marks = np.where(frame(line), "*", " ")
    return "".join("".join(row) + "\n" for half in np.hsplit(marks, 2) for row in half.tolist())
