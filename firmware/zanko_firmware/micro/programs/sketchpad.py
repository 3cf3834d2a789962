"""A light-pen sketchpad, with text over graphics on two chips.

The chip tells only which word the pen is on, so points lie on a grid of 16 dots.
"""

from zanko_firmware.micro import graphics as g
from zanko_firmware.micro import terminal
from zanko_firmware.micro.driver import FIELD_NS
from zanko_firmware.micro.pair import Pair
from zanko_protocol import ops
from zanko_protocol import upd7220 as gdc

INTERACTIVE = True

TOP, BOTTOM = 16, 368  # of the paper
BUTTON = 64  # dots wide
INKS = (g.WHITE, g.RED, g.YELLOW, g.LIME, g.CYAN, g.BLUE, g.MAGENTA)
TOOLS = ("LINE", "CIRCLE", "CLEAR")


class Sketch:
    def __init__(self, display: Pair) -> None:
        self.text, self.graphics = display.text, display.graphics
        self.ink, self.tool = g.WHITE, "LINE"
        self.anchor: tuple[int, int] | None = None  # the last point, or a circle's centre
        self.text.show_cursor(False)
        self.text.write(" Touch points to join them. Touch an ink or a tool to begin a new figure.")
        self.clear()
        self.menu()

    def clear(self) -> None:
        self.graphics.clear(g.BLACK, BOTTOM)
        for y in range(TOP + 8, BOTTOM, 16):
            self.graphics.line(8, y, g.WIDTH - 8, y, g.GREY, 1)

    def menu(self) -> None:
        for index, ink in enumerate(INKS):
            self.graphics.fill(index * BUTTON + 6, BOTTOM + 10, BUTTON - 12, 18, ink)
            frame = g.WHITE if ink == self.ink else g.BLACK
            self.graphics.rectangle(index * BUTTON + 3, BOTTOM + 7, BUTTON - 6, 24, frame)
        self.text.move(len(INKS) * BUTTON // 8, terminal.ROWS - 1)
        for tool in TOOLS:
            self.text.style = terminal.CYAN | gdc.REVERSE * (tool == self.tool)
            self.text.write(f"{tool:^8}")

    def touch(self, x: int, y: int) -> None:
        if y >= BOTTOM:
            self.press(x // BUTTON)
        elif self.anchor and self.tool == "CIRCLE":
            centre_x, centre_y = self.anchor
            room = min(centre_x, centre_y - TOP, g.WIDTH - 1 - centre_x, BOTTOM - 1 - centre_y)
            radius = 0
            while radius < room and radius**2 < (x - centre_x) ** 2 + (y - centre_y) ** 2:
                radius += 1
            self.graphics.circle(centre_x, centre_y, radius, self.ink)
            self.anchor = None
        elif y >= TOP:
            self.graphics.lines((self.anchor or (x, y), (x, y)), self.ink)
            self.graphics.fill(x - 1, y - 1, 3, 3, self.ink)
            self.anchor = x, y

    def press(self, button: int) -> None:
        self.anchor = None
        if button < len(INKS):
            self.ink = INKS[button]
        elif TOOLS[button - len(INKS)] == "CLEAR":
            self.clear()
        else:
            self.tool = TOOLS[button - len(INKS)]
        self.menu()


def main(display: Pair) -> None:
    sketch, bus = Sketch(display), display.bus
    down, last = False, None
    while not bus.unattended:
        # The input is only the pen's tip switch. Its place comes from the chip.
        event = bus.wait_input(FIELD_NS if down else None)
        if event and event.kind == ops.PEN:
            down, last = True, None
            bus.wait(2 * FIELD_NS + ops.MS)  # the beam must pass it twice
        address = display.graphics.pen_address()
        if address is not None:
            line, word = divmod(address, display.graphics.pitch)
            point = 16 * word + 8, line // 16 * 16 + 8
            if point != last:
                last = point
                sketch.touch(point[0], point[1])
        if event and event.kind == ops.LIFT:
            down = False
