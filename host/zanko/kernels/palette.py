"""Turns rows of palette numbers into RGB, several times as fast as numpy's own look-up."""

import numpy as np

from zanko.kernels.jit import entry
from zanko.kernels.record import Bytes


def painted(pixels: Bytes, palette: Bytes) -> Bytes:
    """`palette` has a row of red, green and blue for each number, up to 256 of them."""
    table = np.zeros((256, 3), np.uint8)
    table[: len(palette)] = palette
    picture = np.empty((*pixels.shape, 3), np.uint8)
    _look_up(pixels.ravel(), table.ravel(), picture.ravel())
    return picture


@entry
def _look_up(pixels: Bytes, table: Bytes, picture: Bytes) -> None:
    for index in range(len(pixels)):
        for primary in range(3):
            picture[3 * index + primary] = table[3 * np.int64(pixels[index]) + primary]
