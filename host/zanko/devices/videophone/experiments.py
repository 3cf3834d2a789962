"""The capacity and the timings of Kamae and Ono 1969, section 2."""

from collections.abc import Iterator

from zanko.devices.lab import Bench, Figure, Lab, within
from zanko_protocol import videophone as codes
from zanko_protocol.ops import MS, US
from zanko_protocol.videophone import COMMAND_PORT, DATA_PORT


def _written(display: Bench, *characters: int) -> int:
    """When these characters are in the line."""
    display.write(DATA_PORT, characters)
    display.wait_ready()
    return display.time_ns


def row_times(lab: Lab, x: int, y: int) -> list[int]:
    """When each row of a letter has gone in, from power-on."""
    display = lab.open("videophone")
    display.write(COMMAND_PORT, codes.ONE_THIRD)
    display.write(DATA_PORT, codes.address(x, y))
    return [_written(display, 0o77) for _ in range(codes.ROWS)]


def whole_screen(lab: Lab) -> tuple[int, int]:
    """Send ones until the line is full: the bits that it holds, and the time of one turn."""
    display = lab.open("videophone")
    arrivals = []  # of address 0, at each tap in turn
    for _ in range(3):
        display.write(COMMAND_PORT, codes.SCREEN)
        arrivals.append(_written(display, 0o77))
    _written(display, *[0o77] * 20_000)
    return sum(character.bit_count() for character in display.memory()), arrivals[2] - arrivals[0]


def figures(lab: Lab) -> Iterator[Figure]:
    bits, turn = whole_screen(lab)
    rows = row_times(lab, 50, 100)
    line = (row_times(lab, 50, 102)[0] - rows[0]) / US
    pixel = (row_times(lab, 150, 100)[0] - rows[0]) / 100
    row = (rows[-1] - rows[0]) / (len(rows) - 1) / US
    yield Figure("the delay line holds", "66,000 bits", bits, "bits", (66_000, 66_000))
    yield Figure("one turn, a frame", "1/30 s", turn / MS, "ms", within(1000 / 30, 0.01))
    yield Figure("a scan line, T", "121.2 µs", line, "µs", (121.15, 121.25))
    yield Figure("a pixel", "505 ns", pixel, "ns", (504.5, 505.5))
    yield Figure("a letter's rows, on alternate taps", "T/2 a row", row, "µs", within(60.6, 0.05))
