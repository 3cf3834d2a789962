"""A running BASIC program: its variables, its loops and its place."""

from zanko_firmware.pdp11.basic.functions import finite, shown
from zanko_firmware.pdp11.basic.job import Job
from zanko_firmware.pdp11.basic.terminal import Terminal
from zanko_firmware.pdp11.basic.tokens import BasicError, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, TypeAlias

    Code: TypeAlias = Callable[..., Any]  # a statement gives where to go on, or None

MAX_ELEMENTS = 1_000_000
MAX_GOSUBS = 1000
MAX_CALLS = 10
STOPPED = 1 << 29  # a place past any program's end


def blank(name: str) -> "Any":
    return "" if name[-1] == "$" else 0.0


def stored(name: str, value: "Any") -> "Any":
    """A value as this variable keeps it."""
    if name[-1] == "$":
        return value
    return float(int(finite(value))) if name[-1] == "%" else finite(value)


class Machine:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.terminal = Terminal(job)
        self.code: list[Code] = []
        self.lines: list[int] = []  # of each statement
        self.starts: dict[int, int] = {}  # each line's first statement
        self.line = 0  # to blame
        self.variables: dict[str, Any] = {}
        self.functions: dict[str, tuple[list[str], Code]] = {}
        self.data: list[tuple[int, str]] = []
        self._read = 0
        self._arrays: dict[str, tuple[Sequence[int], list[Any]]] = {}
        self._loops: list[tuple[str, float, float, int]] = []
        self._callers: list[tuple[int, list[tuple[str, float, float, int]]]] = []
        self._calls = 0
        self._seed = 1980

    def run(self) -> None:
        code, place = self.code, 0
        try:
            while place < len(code):
                target = code[place]()
                place = place + 1 if target is None else target
        finally:
            self.line = self.lines[place] if place < len(code) else self.line
            self.terminal.finish()
        self.job.display()

    def dimension(self, name: str, bounds: "Sequence[float]") -> None:
        if name in self._arrays:
            raise BasicError(f"{name} already has its dimensions")
        sizes, count = [int(finite(bound)) + 1 for bound in bounds], 1
        for size in sizes:
            if size < 1:
                raise BasicError(f"{name} has a negative dimension")
            count *= size
        if count + sum(len(cells) for _, cells in self._arrays.values()) > MAX_ELEMENTS:
            raise BasicError(f"arrays may have {MAX_ELEMENTS} elements in all")
        self._arrays[name] = sizes, [blank(name)] * count

    def element(self, name: str, subscripts: "Sequence[Code]") -> "tuple[list[Any], int]":
        if name not in self._arrays:
            self.dimension(name, [10] * len(subscripts))
        sizes, cells = self._arrays[name]
        if len(subscripts) != len(sizes):
            raise BasicError(f"{name} takes {len(sizes)} subscripts, not {len(subscripts)}")
        index = 0
        for size, subscript in zip(sizes, subscripts):
            value = subscript()
            if not 0 <= value < size:
                raise BasicError(f"subscript {shown(value)} of {name} is not from 0 to {size - 1}")
            index = index * size + int(value)
        return cells, index

    def call(self, name: str, values: "list[Any]") -> "Any":
        if name not in self.functions:
            raise BasicError(f"{name} has no DEF")
        names, body = self.functions[name]
        if [isinstance(value, str) for value in values] != [each[-1] == "$" for each in names]:
            raise BasicError(f"{name} takes ({', '.join(names)})")
        if self._calls == MAX_CALLS:
            raise BasicError(f"functions may call each other {MAX_CALLS} deep")
        outer = {each: self.variables[each] for each in names}
        self.variables.update(zip(names, values))
        self._calls += 1
        result = body()
        self._calls -= 1
        self.variables.update(outer)
        return result

    def enter_loop(self, name: str, first: float, last: float, step: float, body: int) -> bool:
        """Whether the loop runs at all."""
        self.variables[name] = first = stored(name, first)
        for depth, loop in enumerate(self._loops):
            if loop[0] == name:  # it was left by a jump
                self._loops = self._loops[:depth]
                break
        if (first - last) * step > 0:
            return False
        self._loops.append((name, last, step, body))
        return True

    def repeat_loop(self, wanted: str) -> "int | None":
        while self._loops:
            name, last, step, body = self._loops[-1]
            if wanted in ("", name):
                value = self.variables[name] = self.variables[name] + step
                # Steps of 0.1 do not add up exactly, and must still reach the last value.
                if (value - last) * step <= step * step * 1e-6:
                    return body
                self._loops.pop()
                return None
            self._loops.pop()
        raise BasicError(f"NEXT {wanted} has no FOR".replace("  ", " "))

    def gosub(self, line: int, back: int) -> int:
        if len(self._callers) == MAX_GOSUBS:
            raise BasicError(f"GOSUB may nest {MAX_GOSUBS} deep")
        self._callers.append((back, self._loops))
        self._loops = []
        return self.starts[line]

    def come_back(self) -> int:
        if not self._callers:
            raise BasicError("RETURN has no GOSUB")
        back, self._loops = self._callers.pop()
        return back

    def read(self, name: str) -> "Any":
        if self._read == len(self.data):
            raise BasicError("READ is out of DATA")
        line, text = self.data[self._read]
        self._read += 1
        value = text if name[-1] == "$" else number(text)
        if value is None:
            raise BasicError(f'{name} needs a number, not "{text}" of line {line}')
        return value

    def restore(self, line: int) -> None:
        self._read = sum(earlier < line for earlier, _ in self.data)

    def random(self, _: float = 0) -> float:
        """The minimal standard generator (Park and Miller), so that every Python draws alike."""
        self._seed = self._seed * 48_271 % 0x7FFFFFFF
        return (self._seed >> 7) / (1 << 24)

    def randomize(self, seed: int) -> None:
        self._seed = seed % 0x7FFFFFFE + 1
        self.random()  # small seeds start with small numbers
