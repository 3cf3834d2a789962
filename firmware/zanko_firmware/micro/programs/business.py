"""Business graphics: bars, a line and a pie, labelled in kanji.

The kind of page that Oguchi's lecture looks forward to. The figures are made up.
"""

from zanko_firmware.micro import graphics as g
from zanko_firmware.micro.flood import flood
from zanko_firmware.micro.graphics import Graphics

HATCHED = bytes((0x33, 0x66, 0xCC, 0x99) * 2)
CHEQUERED = bytes((0x55, 0xAA) * 4)

PRODUCTS = (("半導体", g.CYAN, g.FULL), ("計算機", g.LIME, HATCHED), ("通信", g.MAGENTA, CHEQUERED))
SALES = {53: (14, 18, 22), 54: (22, 22, 24), 55: (32, 28, 25), 56: (45, 35, 27), 57: (62, 44, 30)}
REGIONS = (("関東", 42, g.RED), ("近畿", 24, g.YELLOW), ("中部", 16, g.LIME), ("海外", 18, g.BLUE))


def main(display: Graphics) -> None:
    display.fill(0, 0, g.WIDTH, 44, g.NAVY)
    end = display.text(16, 6, "年度別売上高の推移", g.WHITE, size=2)
    display.text(end + 16, 20, "昭和57年度 営業報告(見本)", g.YELLOW, slanted=True)
    bars(display, 48, 360)
    pie(display, 516, 206, 96)


def bars(display: Graphics, left: int, base: int) -> None:
    display.text(left - 40, 52, "億円", g.GREY)
    for value in range(0, 141, 20):
        display.text(left - 30, base - 2 * value - 8, f"{value:3}", g.GREY)
        display.line(left, base - 2 * value, left + 330, base - 2 * value, g.GREY, g.DOTTED)
    tops = []
    for index, year in enumerate(sorted(SALES)):
        x, y = left + 16 + 64 * index, base
        for value, (_, colour, tile) in zip(SALES[year], PRODUCTS):
            y -= 2 * value
            display.fill(x, y, 42, 2 * value, colour, tile)
            display.rectangle(x, y, 42, 2 * value + 1, g.WHITE)
        display.text(x + 5, base + 8, f"{year}年", g.WHITE)
        tops.append((x + 21, y))
    display.lines(tops, g.YELLOW)
    for x, y in tops:
        display.fill(x - 2, y - 2, 5, 5, g.YELLOW)
    display.lines(((left, 72), (left, base), (left + 330, base)), g.WHITE)
    for index, (name, colour, tile) in enumerate(PRODUCTS):
        y = 130 - 20 * index
        display.fill(left + 12, y - 2, 88, 20, g.BLACK)
        display.fill(left + 16, y + 1, 24, 14, colour, tile)
        display.text(left + 46, y, name, g.WHITE)


def pie(display: Graphics, x: int, y: int, radius: int) -> None:
    def at(percent: int, distance: int) -> "tuple[int, int]":
        """Clockwise from the top, by turns of 3.6° in whole numbers."""
        dx, dy = 0, -distance << 8
        for _ in range(percent):
            dx, dy = 4088 * dx - 257 * dy >> 12, 257 * dx + 4088 * dy >> 12
        return x + (dx + 128 >> 8), y + (dy + 128 >> 8)

    display.text(x - 48, 72, "地域別構成比", g.WHITE)
    display.circle(x, y, radius, g.WHITE)
    starts = [sum(region[1] for region in REGIONS[:index]) for index in range(len(REGIONS))]
    for start in starts:
        display.lines(((x, y), at(start, radius + 1)), g.WHITE)
    for index, (name, share, colour) in enumerate(REGIONS):
        inner_x, inner_y = at(starts[index] + share // 2, radius * 3 // 5)
        flood(display, inner_x, inner_y, colour)
        ink = g.WHITE if colour in (g.RED, g.BLUE) else g.BLACK
        display.text(inner_x - 12, inner_y - 8, f"{share}%", ink)
        key_x, key_y = x - 84 + index % 2 * 96, 326 + index // 2 * 24
        display.fill(key_x, key_y + 1, 24, 14, colour)
        display.text(key_x + 30, key_y, name, g.WHITE)
