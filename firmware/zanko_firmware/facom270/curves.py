"""Arithmetic for plotting, in whole numbers, so that every computer draws the same points."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    Point = tuple[int, int]

TURN = 3600  # angles are in tenths of a degree

_ONE = 1 << 28
_TWO_PI = 1_686_629_713  # times _ONE


def sine(angle: int, amplitude: int) -> int:
    """To the nearest whole number."""
    x = (angle % TURN - TURN // 2) * _TWO_PI // TURN
    total, term = 0, -x
    for power in range(1, 20, 2):  # Taylor's series
        total += term
        term = -term * x * x // (_ONE * _ONE * (power + 1) * (power + 2))
    return (total * amplitude + _ONE // 2) // _ONE


def scale(value: int, low: int, high: int, size: int) -> int:
    """From low..high to 0..size. A range of one value goes to the middle."""
    span = high - low
    return (2 * (value - low) * size + span) // (2 * span) if span else size // 2


def segment(start: "Point", end: "Point", count: int) -> "list[Point]":
    """So many points at even steps after the start, of which the last is the end."""
    (x, y), (to_x, to_y) = start, end
    steps = range(1, count + 1)
    return [(x + scale(n, 0, count, to_x - x), y + scale(n, 0, count, to_y - y)) for n in steps]


def thin(points: "Iterable[Point]", count: int, most: int) -> "Iterator[Point]":
    """`most` of `count` points, with both ends.

    Each run of neighbours gives the one that lies farthest from the last one kept, so a spike
    survives.
    """
    kept = best = (0, 0)
    farthest, run = -1, 1
    for index, point in enumerate(points):
        distance = (point[0] - kept[0]) ** 2 + (point[1] - kept[1]) ** 2
        if distance >= farthest:
            best, farthest = point, distance
        if index in (0, count - 1):
            kept, farthest = point, -1
            yield point
        elif index * (most - 2) >= run * (count - 2):
            kept, farthest, run = best, -1, run + 1
            yield best
