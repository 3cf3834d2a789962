"""What the terminals make of image memory: colours, operations on two pictures, and their tiles."""

import functools

import numpy as np

from zanko.devices.base import Picture
from zanko.devices.kyoto.hardware import State
from zanko.devices.kyoto.image import Image
from zanko.kernels.palette import painted
from zanko.kernels.record import Bytes
from zanko_protocol import kyoto

_SHIFTS, _TOPS = np.array([5, 2, 0]), np.array([7, 7, 3])
_LEVELS = np.arange(256)[:, None] >> _SHIFTS & _TOPS
PALETTE = ((_LEVELS * 255 + _TOPS // 2) // _TOPS).astype(np.uint8)


def tiling(terminals: int) -> tuple[int, int]:
    """Columns and rows."""
    return (terminals, 1) if terminals <= 2 else ((terminals + 1) // 2, 2)


def values(image: Image, cells: Bytes, picture: int) -> Bytes:
    """One picture's pixels, as memory holds them."""
    side, bits = int(image.side), int(image.bits)
    size = side * side * bits // 8
    packed = cells[picture * size : (picture + 1) * size]
    if bits < 8:
        packed = _unpacked(bits).take(packed, axis=0)
    return packed.reshape(side, side)


def shown(state: State, terminal: int) -> tuple[int, int, str]:
    """The two pictures that a terminal reads, and what it does with them."""
    image, show = state.processor.image, int(state.processor.shows[terminal])
    count = kyoto.pictures(int(image.side), int(image.bits))
    return (show & 7) % count, (show >> 3 & 7) % count, kyoto.OPERATIONS[show >> 6]


def screen(state: State, terminal: int, dark: bool = False) -> Bytes:
    """A terminal's pixels in RGB 3-3-2. With `dark`, those that blink show the background."""
    image = state.processor.image
    bits = int(image.bits)

    def colours(picture: int) -> Bytes:
        pixels = values(image, image.cells, picture)
        if dark:
            background = np.uint8(kyoto.pixel_value(int(image.background[picture]), bits))
            pixels = np.where(values(image, image.blink, picture), background, pixels)
        return pixels if bits == 8 else _colours(bits, int(state.tints[terminal])).take(pixels)

    first, second, operation = shown(state, terminal)
    if operation == "first":
        return colours(first)
    pairs = colours(first).astype(np.uint16) << 8 | colours(second)
    results: Bytes = _results(operation).take(pairs)
    return results


def tiled(state: State, terminals: int, dark: bool = False) -> Picture:
    side = int(state.processor.image.side)
    columns, rows = tiling(terminals)
    wall = np.zeros((rows, side, columns, side), np.uint8)
    for terminal in range(terminals):
        wall[terminal // columns, :, terminal % columns] = screen(state, terminal, dark)
    return painted(wall.reshape(rows * side, columns * side), PALETTE)


def _packed(levels: np.ndarray) -> Bytes:
    packed: Bytes = (levels << _SHIFTS).sum(axis=-1).astype(np.uint8)
    return packed


@functools.cache
def _unpacked(bits: int) -> Bytes:
    return (np.arange(256)[:, None] >> np.arange(0, 8, bits) & (1 << bits) - 1).astype(np.uint8)


@functools.cache
def _colours(bits: int, tint: int) -> Bytes:
    value, top = np.arange(1 << bits)[:, None], (1 << bits) - 1
    if bits == 4:
        return np.array(kyoto.SIXTEEN, np.uint8)
    return _packed((value * _LEVELS[tint] + top // 2) // top)


@functools.cache
def _results(operation: str) -> Bytes:
    a, b = _LEVELS[:, None], _LEVELS[None, :]
    levels = {
        "or": a | b,
        "and": a & b,
        "xor": a ^ b,
        "add": np.minimum(a + b, _TOPS),
        "subtract": np.maximum(a - b, 0),
        "over": np.where(a.any(axis=-1, keepdims=True), a, b),
        "mean": (a + b + 1) // 2,
    }
    return _packed(levels[operation]).reshape(-1)
