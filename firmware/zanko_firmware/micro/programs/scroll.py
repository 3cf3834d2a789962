"""Roams over a picture larger than the screen, and zooms in on it.

Nothing is redrawn: only the partitions' start addresses and the zoom change.
"""

from zanko_firmware.micro import graphics as g
from zanko_firmware.micro.graphics import Graphics

SIZE, TALL = 1024, 960  # the picture; the caption lies below it in memory
CAPTION = 24  # lines
COLOURS = (g.RED, g.YELLOW, g.LIME, g.CYAN, g.BLUE, g.MAGENTA)
ROUTE = ((0, 0), (0, 576), (384, 576), (384, 0), (192, 288))
STEPS = 48  # fields from each stop to the next


def main(display: Graphics) -> None:
    display.show(False)
    draw(display)
    look(display, 0, 0)
    display.show()
    for (x0, y0), (x1, y1) in zip(ROUTE, ROUTE[1:]):
        for step in range(1, STEPS + 1):
            look(display, x0 + (x1 - x0) * step // STEPS, y0 + (y1 - y0) * step // STEPS)
    for zoom in (2, 3, 4, 5, 8, 5, 4, 3, 2):
        display.wait_vsync()
        display.zoom(zoom)
        display.scroll(SIZE // 2 + 8 - g.WIDTH // 2 // zoom, TALL // 2 - g.HEIGHT // 2 // zoom)
        for _ in range(16):
            display.wait_vsync()
    display.zoom(1)
    look(display, ROUTE[-1][0], ROUTE[-1][1])


def look(display: Graphics, x: int, y: int) -> None:
    display.wait_vsync()
    display.scroll(x, y, g.HEIGHT - CAPTION, TALL)


def draw(display: Graphics) -> None:
    display.set_width(SIZE)
    display.clear(g.BLACK, TALL + CAPTION)
    for x in range(0, SIZE, 128):
        for y in range(0, TALL, 120):
            display.rectangle(x, y, 128, 120, g.CHARCOAL, g.DASHED)
            display.text(x + 4, y + 4, f"{x},{y}", g.GREY)
    display.fill(SIZE // 2 - 32, TALL // 2 - 22, 104, 44, g.BLACK)
    for index, radius in enumerate(range(44, TALL // 2, 12)):
        display.circle(SIZE // 2, TALL // 2, radius, COLOURS[index // 2 % len(COLOURS)])
    display.text(SIZE // 2 - 32, TALL // 2 - 16, "残光", g.WHITE, size=2)
    display.fill(0, TALL, g.WIDTH, CAPTION, g.NAVY)
    display.text(8, TALL + 4, "画面分割: the upper partition roams over 1024 × 960 dots", g.WHITE)
