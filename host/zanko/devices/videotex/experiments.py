"""The line's speed and Telidon's screen of text, from Oguchi 1982, Fig. 5."""

from collections.abc import Iterator

from zanko.devices.lab import Figure, Lab, within
from zanko_protocol import videotex as codes
from zanko_protocol.ops import SECOND


def characters_a_screen(lab: Lab, size: int) -> int:
    """How many letters a Telidon page can send before one lands on another, or off the screen."""
    display = lab.open("videotex")
    select = [codes.SO, codes.STATUS, codes.INITIALISE, codes.STATUS, codes.TEXT_SIZE]
    display.write(codes.PORT, [*select, codes.DATA | size, codes.FF, codes.SI])
    letters = lit = 0
    while True:
        display.write(codes.PORT, ord("X"))
        display.wait_ready()
        now_lit = len(memory := display.memory()) - memory.count(0)
        if now_lit - lit < (lit / letters / 2 if letters else 1):
            return letters
        letters, lit = letters + 1, now_lit


def figures(lab: Lab) -> Iterator[Figure]:
    display = lab.run("pageserver/landscape")
    rate = display.values_written * codes.BITS_A_BYTE * SECOND / display.time_ns
    name = f"the line, over a page of {display.values_written} bytes"
    yield Figure(name, "1200 bit/s", rate, "bit/s", within(1200, 1), "fitted")
    for size, stated in ((2, "512, as 32 × 16"), (3, "800, as 40 × 20, inside the margins")):
        letters = characters_a_screen(lab, size)
        yield Figure(f"letters a screen, size {size}", stated, letters, "letters", None, "fitted")
