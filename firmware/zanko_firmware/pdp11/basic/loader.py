"""Reads a BASIC program and runs it. Every error names its line."""

from zanko_firmware import files
from zanko_firmware.pdp11.basic import job
from zanko_firmware.pdp11.basic.expressions import RESERVED
from zanko_firmware.pdp11.basic.functions import FUNCTIONS
from zanko_firmware.pdp11.basic.machine import Machine
from zanko_firmware.pdp11.basic.statements import CORE, Statements
from zanko_firmware.pdp11.basic.tokens import DIGITS, BasicError, folded, scan, span
from zanko_firmware.pdp11.driver import Kyoto
from zanko_firmware.program import ProgramError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

MAX_LINES, MAX_NUMBER, MAX_LENGTH = 10_000, 99_999, 255

_FAULTS = (BasicError, ValueError, ArithmeticError, MemoryError, RuntimeError)


def _cause(error: Exception) -> str:
    for kind, cause in (
        (ZeroDivisionError, "division by zero"),
        (OverflowError, "the number is too large"),
        (MemoryError, "out of memory"),
        (RuntimeError, "too complex for this Python's stack"),
    ):
        if isinstance(error, kind):
            return cause
    return str(error)


def _source(path: str) -> "dict[int, str]":
    """As when a program is typed in, a line replaces an earlier one of the same number."""
    source = {}
    for row, text in files.lines(path):
        place, plain = f"{files.base_name(path)}:{row}", folded(text).rstrip(" \x1a")
        start = span(plain, 0, " ")
        end = span(plain, start, DIGITS)
        if start == len(plain) or plain[start] in "#'!" or plain.startswith("REM", start):
            continue
        if len(plain) - start > MAX_LENGTH:
            raise ProgramError(f"{place}: a line may have {MAX_LENGTH} characters")
        if end == start or int(plain[start:end], 10) > MAX_NUMBER:
            raise ProgramError(f"{place}: a line starts with its number, from 0 to {MAX_NUMBER}")
        source[int(plain[start:end], 10)] = text[end : len(plain)]
        if len(source) > MAX_LINES:
            raise ProgramError(f"{place}: a program may have {MAX_LINES} lines")
    if not source:
        raise ProgramError(f"{files.base_name(path)}: the program has no lines")
    return source


def _compile(
    display: Kyoto, source: "dict[int, str]", keywords: "Sequence[str]"
) -> "tuple[Machine, str]":
    """The machine, and what is wrong at its line if anything is."""
    machine, numbers = Machine(job.Job(display)), sorted(source)
    statements = Statements(machine, numbers)
    try:
        for machine.line in numbers:
            statements.line(machine.line, scan(source[machine.line], keywords))
    except _FAULTS as error:
        return machine, _cause(error)
    return machine, ""


def run(display: Kyoto, path: str) -> None:
    source = _source(path)
    machine, fault = _compile(display, source, ())
    if fault:  # old listings leave out their spaces
        words = CORE + RESERVED + ("AND", "OR", "XOR", "MOD", "REM", "COLOR")
        second, other = _compile(display, source, words + tuple(FUNCTIONS) + tuple(job.STATEMENTS))
        if not other:
            machine, fault = second, ""
    if not fault:
        try:
            machine.run()
        except _FAULTS as error:
            fault = _cause(error)
            machine.job.display()
    if fault:
        raise ProgramError(f"{files.base_name(path)}: line {machine.line}: {fault}")
