"""GEST's screen: the slide in one picture, and what is only passing in a second one over it.

So a rubber band or a handle comes and goes without harm to the slide beneath.
"""

from zanko_firmware.pdp11.displayfile import DisplayFile
from zanko_firmware.pdp11.driver import Kyoto
from zanko_firmware.pdp11.gest.slide import HEIGHT, WHOLE, Figure, Slide
from zanko_protocol.kyoto import BLACK, PEN_WINDOW, SIXTEEN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from zanko_firmware.pdp11.gest.slide import Area, Place

_SIDE, _OVERLAY = 512, 1
_AT_ONCE = 50  # figures a display file, which then always fits memory
_REACH = 2 * PEN_WINDOW + 2


def place_of(x: int, y: int) -> "Place":
    """A pixel in the screen's units."""
    return 2 * x, 2 * (_SIDE - 1 - y)


def prepare(display: Kyoto) -> None:
    display.divide(_SIDE, 4)
    display.connect(0, _OVERLAY, "over", 0)


def find(display: Kyoto, file: DisplayFile, place: "Place") -> int:
    """The name of the first figure under the pen, or 0."""
    hit = display.find(file, place[0] // 2, _SIDE - 1 - place[1] // 2)
    return hit.name if hit else 0


def near(place: "Place") -> DisplayFile:
    """A file that is clipped to the pen's window, which spares the search all other points."""
    file = DisplayFile()
    file.clip(place[0] - _REACH, place[1] - _REACH, place[0] + _REACH, place[1] + _REACH)
    return file


def paint(display: Kyoto, slide: Slide, area: "Area", lift: int = 0) -> None:
    """The figures that touch an area, clipped to it. The ground is already there."""
    figures = [figure for figure in slide.figures if figure.touches(area)]
    for start in range(0, len(figures), _AT_ONCE):
        file = DisplayFile()
        file.translate(0, lift)
        file.clip(area[0], area[1] + lift, area[2], area[3] + lift)
        for figure in figures[start : start + _AT_ONCE]:
            figure.paint(file)
        display.draw(file)


def project(display: Kyoto, slide: Slide) -> None:
    """The slide alone, in the middle of the screen."""
    prepare(display)
    display.erase(SIXTEEN[slide.ground])
    paint(display, slide, WHOLE, (1024 - HEIGHT) // 2)


def _around(figures: "Sequence[Figure]") -> "Area":
    left, bottom, right, top = zip(*[figure.area() for figure in figures])
    low = [min(max(min(edges) - 2, 0), 1023) for edges in (left, bottom)]
    return low[0], low[1], max(0, min(max(right) + 2, 1023)), max(0, min(max(top) + 2, WHOLE[3]))


class Screen:
    def __init__(self, display: Kyoto, slide: Slide) -> None:
        self._display = display
        self._slide = slide
        self._overlay: Sequence[Figure] = ()
        prepare(display)
        display.erase(SIXTEEN[slide.ground])
        paint(display, slide, WHOLE)

    def show(self, slide: Slide) -> None:
        """Draw again only where it differs from the slide before."""
        old, new, recoloured = (
            self._slide.figures,
            slide.figures,
            slide.ground != self._slide.ground,
        )
        self._slide = slide
        start, shorter = 0, min(len(old), len(new))
        while start < shorter and old[start] is new[start]:
            start += 1
        end = 0
        while start + end < shorter and old[-1 - end] is new[-1 - end]:
            end += 1
        differing = old[start : len(old) - end] + new[start : len(new) - end]
        if start == len(old) and not recoloured:  # they only go on top
            paint(self._display, slide.holding(differing), WHOLE)
        elif differing or recoloured:
            area, file = WHOLE if recoloured else _around(differing), DisplayFile()
            file.clip(*WHOLE)
            file.colour(SIXTEEN[slide.ground])
            file.box(area[0], area[1], area[2], area[3], filled=True)
            self._display.draw(file)
            paint(self._display, slide, area)

    def overlay(self, figures: "Sequence[Figure]") -> None:
        """Show these in outline, in place of the last ones. Black would be clear, so it is grey."""
        if figures == self._overlay:
            return
        file = DisplayFile()
        file.clip(*WHOLE)
        file.colour(BLACK)
        for figure in self._overlay:
            figure.add_to(file, hollow=True)
        for figure in figures:
            file.colour(SIXTEEN[figure.colour or 8])
            figure.add_to(file, hollow=True)
        self._display.draw(file, _OVERLAY)
        self._overlay = figures

    def pick(self, place: "Place") -> "int | None":
        """The topmost figure under the pen. The pen stops at its first hit, so that goes first."""
        figures, (x, y) = self._slide.figures, place
        window = x - _REACH, y - _REACH, x + _REACH, y + _REACH
        close = [i for i in range(len(figures) - 1, -1, -1) if figures[i].touches(window)]
        for start in range(0, len(close), _AT_ONCE):
            file = near(place)
            for index in close[start : start + _AT_ONCE]:
                figure = figures[index]
                file.name(index + 1)
                # The gaps between letters and between dashes count as well.
                whole = Figure("fill", 0, figure.area()) if figure.kind == "text" else figure
                whole.but(style=0).add_to(file)
            if name := find(self._display, file, place):
                return name - 1
        return None
