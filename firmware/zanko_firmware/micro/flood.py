"""The flood fill of Oguchi 1982, section 4: the computer finds the edges, and the chip draws.

Each line of the area is read back with RDAT, searched for its ends, and drawn as a straight line.
"""

from zanko_firmware.micro.graphics import HEIGHT, PLANES, SOLID, WIDTH, Graphics
from zanko_protocol import upd7220 as gdc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_WORDS = WIDTH // 16
_ALL = (1 << WIDTH) - 1


def flood(display: Graphics, x: int, y: int, colour: int, rows: "Sequence[int]" = (SOLID,)) -> None:
    """Fill the area of one colour round (x, y). `rows` are line patterns, used in turn."""
    if not (0 <= x < WIDTH and 0 <= y < HEIGHT):
        return
    old = [plane >> x & 1 for plane in _planes(display, y)]
    drawn: dict[int, list[tuple[int, int]]] = {}  # a pattern's gaps must not be filled again
    recent: dict[int, str] = {}
    waiting = [(y, x, x)]
    while waiting:
        y, x, last = waiting.pop()
        spans = drawn.setdefault(y, [])
        while x <= last:
            if ends := [right for left, right in spans if left <= x <= right]:
                x = ends[0] + 1
                continue
            if y not in recent:
                recent = {near: recent[near] for near in recent if abs(near - y) <= 2}
                recent[y] = _edges(display, y, old)
            edges, at = recent[y], WIDTH - x  # the leftmost dot is the last digit
            if edges[at] == "1":
                x = WIDTH - edges.rfind("0", 0, at)
                continue
            left, right = WIDTH + 1 - edges.find("1", at), WIDTH - 1 - edges.rfind("1", 0, at)
            pattern = rows[y % len(rows)] * 0x10001 >> left % 16 & 0xFFFF
            if pattern:
                display.line(left, y, right, y, colour, pattern)
            spans.append((left, right))
            waiting += [(near, left, right) for near in (y - 1, y + 1) if 0 <= near < HEIGHT]


def _planes(display: Graphics, y: int) -> "list[int]":
    starts = (plane * gdc.PLANE_WORDS + y * display.pitch for plane in range(PLANES))
    return [int.from_bytes(display.read_words(start, _WORDS), "little") for start in starts]


def _edges(display: Graphics, y: int, old: "Sequence[int]") -> str:
    """A line as binary digits, with 1 for each dot of another colour, and beyond each side."""
    other = 0
    for plane, bit in zip(_planes(display, y), old):
        other |= plane ^ _ALL * bit
    return bin(other | 1 << WIDTH)[2:] + "1"
