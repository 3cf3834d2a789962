"""A slide, and its figures as display-file instructions."""

from zanko_firmware.pdp11.characters import glyphs
from zanko_firmware.pdp11.displayfile import DisplayFile
from zanko_protocol.kyoto import CHARACTER_PITCH, SIXTEEN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    Place: TypeAlias = tuple[int, int]
    Area: TypeAlias = tuple[int, int, int, int]  # left, bottom, right, top

WIDTH, HEIGHT = 1024, 768
WHOLE = (0, 0, WIDTH - 1, HEIGHT - 1)
MAX_FIGURES, MAX_TEXT, MAX_SIZE, MAX_RADIUS = 2000, 100, 8, 1023

_DIM = ("black", "navy", "forest", "teal", "maroon", "purple", "olive", "silver")
COLOURS = _DIM + ("grey", "blue", "green", "cyan", "red", "magenta", "yellow", "white")
STYLES = ("solid", "long-dash", "short-dash", "dot-dash")
ROUND, DASHABLE = ("circle", "disc"), ("line", "box")


class Figure:
    """It never changes, so that undo can keep it.

    The numbers are two corners or ends; or a centre and a radius; or a text's start and size.
    """

    def __init__(
        self, kind: str, colour: int, numbers: "Sequence[int]", style: int = 0, text: str = ""
    ) -> None:
        self.kind = kind
        self.colour = colour
        self.numbers = tuple(numbers)
        self.style = style if kind in DASHABLE else 0
        self.text = text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Figure) and self.__dict__ == other.__dict__

    def but(self, **changes: object) -> "Figure":
        fields = dict(self.__dict__)
        fields.update(changes)
        return Figure(**fields)

    def moved(self, dx: int, dy: int) -> "Figure":
        """As far as it can go with some of it still on the slide."""
        places = list(self.numbers if len(self.numbers) == 4 else self.numbers[:2])
        xs, ys = places[0::2], places[1::2]
        dx = min(max(dx, -max(xs), -1023 - min(xs)), WIDTH - 2 - min(xs), 2046 - max(xs))
        dy = min(max(dy, -max(ys), -1023 - min(ys)), HEIGHT - 2 - min(ys), 2046 - max(ys))
        steps = (dx, dy, dx, dy) if len(xs) == 2 else (dx, dy, 0)
        return self.but(numbers=[number + step for number, step in zip(self.numbers, steps)])

    def handles(self) -> "list[Place]":
        """The places by which it can be reshaped."""
        x, y, third = self.numbers[:3]
        if self.kind in ROUND:
            return [(x + third, y), (x, y + third), (x - third, y), (x, y - third)]
        if self.kind == "text":
            return []
        ends = [(x, y), (third, self.numbers[3])]
        return ends if self.kind == "line" else ends + [(x, ends[1][1]), (third, y)]

    def reshaped(self, handle: int, place: "Place") -> "Figure":
        numbers = list(self.numbers)
        if self.kind in ROUND:
            square = (place[0] - numbers[0]) ** 2 + (place[1] - numbers[1]) ** 2
            numbers[2] = min(int(square**0.5 + 0.5), MAX_RADIUS)
        else:
            across, up = ((0, 1), (2, 3), (0, 3), (2, 1))[handle]
            numbers[across], numbers[up] = place
        return self.but(numbers=numbers)

    def area(self) -> "Area":
        x, y, third = self.numbers[:3]
        if self.kind in ROUND:
            return x - third, y - third, x + third, y + third
        if self.kind == "text":
            width = CHARACTER_PITCH * third * len(glyphs(self.text))
            return x, y - 4 * third, min(x + width, 2046), min(y + 18 * third, 2046)
        y1 = self.numbers[3]
        return min(x, third), min(y, y1), max(x, third), max(y, y1)

    def touches(self, area: "Area") -> bool:
        left, bottom, right, top = self.area()
        across = left - 2 <= area[2] and area[0] <= right + 2
        return across and bottom - 2 <= area[3] and area[1] <= top + 2

    def add_to(self, file: DisplayFile, hollow: bool = False) -> None:
        """In the file's colour."""
        x, y, third = self.numbers[:3]
        if self.style:
            file.style(self.style)
        if self.kind == "text":
            room = max(0, WIDTH - x) // (CHARACTER_PITCH * third) + 1  # or the beam would wrap
            file.text(x, y, self.text[:room], third)
        elif self.kind in ROUND:
            file.circle(x, y, third, self.kind == "disc" and not hollow)
        elif self.kind == "line":
            file.line(*self.numbers)
        else:
            file.box(x, y, third, self.numbers[3], self.kind == "fill" and not hollow)
        if self.style:
            file.style()

    def paint(self, file: DisplayFile) -> None:
        file.colour(SIXTEEN[self.colour])
        self.add_to(file)


class Slide:
    """It never changes either. Figures lie in the order that they are drawn in."""

    def __init__(
        self, ground: int = 1, figures: "Sequence[Figure]" = (), comments: "Sequence[str]" = ()
    ) -> None:
        self.ground = ground
        self.figures = list(figures)
        self.comments = comments

    def same_as(self, other: "Slide") -> bool:
        return (self.ground, self.figures) == (other.ground, other.figures)

    def holding(self, figures: "Sequence[Figure]") -> "Slide":
        return Slide(self.ground, figures, self.comments)
