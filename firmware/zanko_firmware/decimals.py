"""Decimal numbers as integers of 60 places, which a board computes just as a PC does."""

import re

PLACES = 60
ONE: int = 10**PLACES

_NUMBER = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)([eE]([-+]?[0-9][0-9]?[0-9]?))?$")
_LONGEST = 100  # characters


def parse(text: str) -> "int | None":
    """A number such as -1.5e3, times ONE; None if the text is anything else."""
    match = _NUMBER.match(text) if len(text) <= _LONGEST else None
    if not match or not (match.group(2) or match.group(3)):
        return None
    digits = int(match.group(2) + match.group(3), 10)
    shift = PLACES - len(match.group(3)) + int(match.group(5) or "0", 10)
    value: int = digits * 10**shift if shift >= 0 else digits // 10**-shift
    return -value if match.group(1) == "-" else value


def show(value: int, digits: int = 10) -> str:
    """Rounded to so many significant digits, with an exponent only where it would be longer."""
    if value <= 0:
        return "-" + show(-value, digits) if value else "0"
    unit = 10 ** max(0, len(str(value)) - digits)
    text = str((value + unit // 2) // unit * unit)
    point = len(text) - PLACES  # how many digits stand before it
    text = text.rstrip("0")
    if not -4 < point <= digits:
        return _pointed(text, 1) + "e" + str(point - 1)
    return _pointed(text, point) if point > 0 else "0." + "0" * -point + text


def _pointed(digits: str, point: int) -> str:
    return (digits[:point] + "0" * (point - len(digits)) + "." + digits[point:]).rstrip(".")
