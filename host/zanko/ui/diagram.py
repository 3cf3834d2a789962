"""Draws the shapes of a device's view (see devices/view.py)."""

import math
from collections.abc import Sequence

import numpy as np
import pygame
from pygame import Rect

from zanko.devices import view
from zanko.ui import theme
from zanko.ui.canvas import Canvas

_INKS = {
    view.Ink.FAINT: theme.FAINT,
    view.Ink.PLAIN: theme.TEXT,
    view.Ink.DATA: theme.BLUE,
    view.Ink.ACTIVE: theme.GREEN,
    view.Ink.TARGET: theme.AMBER,
}
_ARROW = 7  # units long


def draw(canvas: Canvas, shapes: Sequence[view.Shape], area: Rect) -> None:
    surface, zoom, pen = canvas.surface, area.w / view.WIDTH, canvas.scale

    def at(x: float, y: float) -> tuple[int, int]:
        return round(area.x + x * zoom), round(area.y + y * zoom)

    def bounds(shape: view.Box | view.Bitmap) -> Rect:
        left, top = at(shape.x, shape.y)
        right, bottom = at(shape.x + shape.width, shape.y + shape.height)
        return Rect(left, top, max(1, right - left), max(1, bottom - top))

    for shape in shapes:
        if isinstance(shape, view.Bitmap):
            _bitmap(surface, shape, bounds(shape))
            continue
        colour = _INKS[shape.colour] if isinstance(shape.colour, view.Ink) else shape.colour
        if isinstance(shape, view.Label):
            canvas.text(shape.text, *at(shape.x, shape.y), colour, shape.align)
        elif isinstance(shape, view.Box):
            rect = bounds(shape)
            pygame.draw.rect(surface, colour, rect, 0 if shape.filled else pen)
            if shape.text:
                on_fill = theme.DESK if max(colour) > 150 else theme.TEXT
                canvas.text(shape.text, *rect.center, on_fill if shape.filled else colour, "centre")
        elif isinstance(shape, view.Circle):
            radius = max(1, round(shape.radius * zoom))
            circle = getattr(pygame.draw, "aacircle", pygame.draw.circle)  # in pygame-ce only
            circle(surface, colour, at(shape.x, shape.y), radius, 0 if shape.filled else pen)
        elif len(shape.points) > 1:
            points = [at(*point) for point in shape.points]
            pygame.draw.lines(surface, colour, False, points, pen)
            if shape.arrow:
                pygame.draw.polygon(surface, colour, _head(points[-2], points[-1], _ARROW * zoom))


def _head(tail: tuple[int, int], tip: tuple[int, int], length: float) -> list[tuple[int, int]]:
    back = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    barbs = [(math.cos(back + turn), math.sin(back + turn)) for turn in (-0.45, 0.45)]
    return [tip, *((tip[0] + round(x * length), tip[1] + round(y * length)) for x, y in barbs)]


def _bitmap(surface: pygame.Surface, shape: view.Bitmap, rect: Rect) -> None:
    rows, columns, _ = shape.pixels.shape
    if rows and columns:
        image = pygame.image.frombuffer(np.uint8(shape.pixels).tobytes(), (columns, rows), "RGB")
        # Enlarge in blocks and shrink by averaging, so that no single dot is lost.
        image = pygame.transform.scale(image, (max(columns, rect.w), max(rows, rect.h)))
        if image.get_size() != rect.size:
            image = pygame.transform.smoothscale(image, rect.size)
        surface.blit(image, rect)
