"""Commands and characters of the videophone's display controller (Kamae and Ono 1969).

The paper states the kinds of command and the three characters of address. The codes are ours.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

COMMAND_PORT, DATA_PORT = 0, 1
BUSY = 1  # read from the command port

FULL, TWO_THIRDS, ONE_THIRD, SCREEN, CLEAR, PREPARE, TURN, NO_PATTERN = range(1, 9)
SUBSCRIBER = 32  # plus the subscriber's number, from 0
MAX_SUBSCRIBERS = 8

LINES, LINE_BITS = 275, 240
WIDTH, HEIGHT = 199, 256  # what the tube shows
BITS = LINES * LINE_BITS
SECOND_FIELD = 138  # the scan line that shows y = 1

CHARACTER_BITS = 6
CHARACTERS = BITS // CHARACTER_BITS
ROWS = 20  # of a letter
ADDRESS_CHARACTERS = 3
CODE_CHARACTERS = 4  # the code point that follows NO_PATTERN
CHARACTER_NS = 2_000  # on the channel

KEYPAD = ("123", "456", "789", "*0#")

# The screens of several subscribers stand side by side in one picture.
ACROSS, GAP = 4, 8


def letter_command(width: int) -> int:
    """The command for letters 18, 12 or 6 pixels wide."""
    return ONE_THIRD + 1 - width // CHARACTER_BITS


def letter_width(command: int) -> int:
    return (ONE_THIRD + 1 - command) * CHARACTER_BITS


def characters(value: int, count: int) -> bytes:
    """A number, or a row of dots, as 6-bit characters with the high one first."""
    return bytes(value >> CHARACTER_BITS * place & 0o77 for place in range(count - 1, -1, -1))


def number(some: "Sequence[int]") -> int:
    """The reverse of `characters`."""
    value = 0
    for character in some:
        value = value << CHARACTER_BITS | character & 0o77
    return value


def address(x: int, y: int) -> bytes:
    if not (0 <= x < LINE_BITS and 0 <= y < LINES):
        raise ValueError(f"({x}, {y}) is outside the frame of {LINE_BITS} by {LINES} pixels")
    return characters(y * LINE_BITS + x, ADDRESS_CHARACTERS)


def scan_line(y: int) -> int:
    """Where the picture's row y lies in the delay line."""
    return y * SECOND_FIELD % LINES


def screen_corner(subscriber: int) -> "tuple[int, int]":
    return subscriber % ACROSS * (WIDTH + GAP), subscriber // ACROSS * (HEIGHT + GAP)


def subscriber_at(x: int, y: int, subscribers: int) -> "int | None":
    """Whose screen a pixel of the picture belongs to."""
    for subscriber in range(subscribers):
        left, top = screen_corner(subscriber)
        if 0 <= x - left < WIDTH and 0 <= y - top < HEIGHT:
            return subscriber
    return None
