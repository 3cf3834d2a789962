"""A text terminal in character mode: shows a file, then what you type."""

from zanko_firmware import files
from zanko_firmware.micro import terminal as t
from zanko_firmware.micro.terminal import Terminal
from zanko_protocol import upd7220 as gdc

OPTIONS = {"file": ""}
TEXT_FILES = True
INTERACTIVE = True

KEYS = {"\r": "\n", "\b": "\b \b", "\x7f": "\f"}
MOVES = {"←": (-1, 0), "→": (1, 0), "↑": (0, -1), "↓": (0, 1)}
COLOURS = (t.BLUE, t.GREEN, t.CYAN, t.RED, t.MAGENTA, t.YELLOW, t.WHITE)


def main(display: Terminal, file: str) -> None:
    if file:
        for piece in files.pieces(file):
            display.write(piece)
    else:
        welcome(display)
    while True:
        key = display.bus.next_input().key
        if key in MOVES:
            column, row = display.column + MOVES[key][0], display.row + MOVES[key][1]
            display.move(column % t.COLUMNS, row % t.ROWS)
        else:
            display.write(KEYS.get(key, key))


def welcome(display: Terminal) -> None:
    def say(style: int, text: str) -> None:
        display.style = style
        display.write(text)

    say(t.CYAN | gdc.REVERSE, " uPD7220 character mode    ｷｬﾗｸﾀ ﾓｰﾄﾞ" + " " * 34 + "80 x 25  \n\n")
    for first, last, offset in ((0x20, 0x50, 0), (0x50, 0x7F, 0), (0xA1, 0xE0, 0xFEC0)):
        say(t.WHITE, "  " + "".join(chr(code + offset) for code in range(first, last)) + "\n")
    for attribute, name in ((0, "plain"), (gdc.REVERSE, "reverse"), (gdc.BLINK, "blink")):
        display.write("\n")
        for colour in COLOURS:
            say(colour, "  ")
            say(colour | attribute, f"{name:^9}")
    say(t.YELLOW, "\n\n  Type away. The arrows move the cursor, and Delete clears the screen.\n\n")
    say(t.GREEN, "")
