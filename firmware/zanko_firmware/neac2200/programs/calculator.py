"""A calculator on twelve buttons: * picks the sign, and # is equals."""

from zanko_firmware import decimals
from zanko_firmware.decimals import ONE
from zanko_firmware.neac2200.driver import Videophone
from zanko_firmware.neac2200.layout import FOOT, LEFT, LINE_WIDTH, PITCH

INTERACTIVE = True

OPERATORS = "×÷+-"
KEYBOARD = {"+": "+", "-": "-", "x": "×", "/": "÷", ".": ".", "=": "#", "\b": "\b"}
LONGEST = 36  # letters in a sum, which is three lines


def split(entry: str) -> "tuple[list[str], list[str]]":
    """A sum's numbers, and the operators between them."""
    operators = [letter for letter in entry if letter in OPERATORS]
    for operator in OPERATORS:
        entry = entry.replace(operator, " ")
    return entry.split(" "), operators


def evaluate(entry: str, last: int) -> int:
    """× and ÷ come first. A sum that starts with an operator goes on from the last result."""
    numbers, operators = split(entry)
    total, term = 0, (decimals.parse(numbers[0]) or 0) if numbers[0] else last
    for operator, text in zip(operators, numbers[1:]):
        number = decimals.parse(text) or 0
        if operator == "×":
            term = term * number // ONE
        elif operator == "÷":
            term = term * ONE // number
        else:
            total, term = total + term, number if operator == "+" else -number
    grain = ONE // 10**40  # rounding here hides what division lost in the last places
    return (total + term + grain // 2) // grain * grain


def edited(entry: str, key: str, again: bool) -> str:
    """The sum after a key. Pressed again, * changes its sign to the next."""
    if key == "\b":
        return entry[:-1]
    if key == "*":
        stem = entry[:-1] if again else entry
        signs = OPERATORS + ("" if "." in split(stem)[0][-1] else ".")
        key = signs[(signs.find(entry[-1]) + 1) % len(signs)] if again else signs[0]
        entry = stem
    if key in OPERATORS and entry and entry[-1] in OPERATORS:
        entry = entry[:-1]
    if key == "." and "." in split(entry)[0][-1]:
        return entry
    return (entry + key)[:LONGEST]


def new_page(display: Videophone) -> None:
    display.clear()
    display.label(LEFT, FOOT, "*:×÷+-.  #:=")
    display.EDITB("[計算]\n")


def make_room(display: Videophone, entry: str, lines: int) -> None:
    """Move the sum to a new page, unless so many lines are free below it."""
    if display.ADRES.y + (lines + 1) * PITCH > FOOT:
        new_page(display)
        display.EDITC(entry)


def main(display: Videophone) -> None:
    new_page(display)
    entry, result, previous = "", 0, ""
    while True:
        key = display.button(also="".join(KEYBOARD))
        key = KEYBOARD.get(key, key)
        if key != "#":
            new = edited(entry, key, key == previous == "*" and entry[-1] in OPERATORS + ".")
            kept = len(entry) if new.startswith(entry) else len(entry) - 1
            make_room(display, entry, 1)
            display.EDITC("\b" * (len(entry) - kept) + new[kept:])
            entry = new
        elif not entry:
            new_page(display)
            result = 0
        elif entry[-1] not in OPERATORS:
            try:
                result = evaluate(entry, result)
                if abs(result) >= ONE * 10**99:
                    result, answer = 0, "桁あふれです"
                else:
                    answer = "=" + decimals.show(result)
            except ZeroDivisionError:
                result, answer = 0, "0では割れません"
            make_room(display, entry, 1 if display.width(answer) <= LINE_WIDTH else 2)
            display.EDITC("\n" + answer + "\n")
            entry = ""
        previous = key
