"""Compiles the statements of a line to closures, each of which says where to go on."""

import os

from zanko_firmware.pdp11.basic import job
from zanko_firmware.pdp11.basic.expressions import Expressions
from zanko_firmware.pdp11.basic.functions import finite, nearest, shown
from zanko_firmware.pdp11.basic.machine import STOPPED, Machine
from zanko_firmware.pdp11.basic.tokens import END, BasicError, Tokens, items, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from zanko_firmware.pdp11.basic.machine import Code

# Each is compiled by the method of its name.
_CORE = (
    "DATA DEF DIM END FOR GO GOSUB GOTO IF INPUT LET NEXT ON PRINT RANDOMIZE READ RESTORE RETURN"
    " STOP"
)
CORE = tuple(_CORE.split())


class Statements(Expressions):
    def __init__(self, machine: Machine, numbers: "Sequence[int]") -> None:
        super().__init__(machine)
        self._numbers = set(numbers)
        self._open_loops: list[tuple[str, list[int]]] = []  # and where each goes if it is skipped

    def line(self, line: int, tokens: "list[Any]") -> None:
        self.machine.line, self.machine.starts[line] = line, self._here()
        self.tokens = Tokens(tokens)
        self._sequence()
        if self.tokens.peek() != END:
            raise self.tokens.surprise("the end of the statement")

    def _here(self) -> int:
        return len(self.machine.code)

    def _emit(self, code: "Code") -> None:
        self.machine.code.append(code)
        self.machine.lines.append(self.machine.line)

    def _sequence(self) -> None:
        while True:
            if not self.tokens.at_end():
                self._statement()
            if not self.tokens.accept(":"):
                return

    def _statement(self) -> None:
        tokens, word = self.tokens, self.tokens.peek()
        if not tokens.at_word():
            raise tokens.surprise("a statement")
        if word in CORE:
            getattr(self, "_" + tokens.take().lower())()
        elif word in job.STATEMENTS and tokens.peek(1) != "=":
            self._display(tokens.take())
        elif tokens.peek(1) in ("=", "("):
            self._let()
        else:
            raise BasicError(f"{word} is not a statement")

    def _let(self) -> None:
        name, assign = self.target()
        self.tokens.expect("=")
        value, machine = self.like(name), self.machine
        if name == "SYNCWD":
            self._emit(lambda: machine.variables.update(machine.job.synchronise(value())))
        else:
            self._emit_call(assign, value)

    def _display(self, word: str) -> None:
        given = [] if self.tokens.at_end() else self.listed(self.expression)
        kinds, machine = job.STATEMENTS[word], self.machine
        if kinds[-1:] == "+":
            kinds = kinds[:-1] + "N" * len(given)
        values, act = self.fitted(word, kinds, given), getattr(machine.job, word.lower())
        self._emit(lambda: machine.variables.update(act(*[value() for value in values]) or ()))

    def _line_number(self) -> int:
        if not isinstance(self.tokens.peek(), float):
            raise self.tokens.surprise("a line number")
        line = self.tokens.take()
        if finite(line) != int(line) or int(line) not in self._numbers:
            raise BasicError(f"there is no line {shown(line)}")
        return int(line)

    def _jump(self, line: int, calling: bool) -> "Code":
        machine, back = self.machine, self._here() + 1
        return (lambda: machine.gosub(line, back)) if calling else lambda: machine.starts[line]

    def _goto(self) -> None:
        self._emit(self._jump(self._line_number(), False))

    def _gosub(self) -> None:
        self._emit(self._jump(self._line_number(), True))

    def _go(self) -> None:
        if self.tokens.accept("SUB"):
            self._gosub()
        else:
            self.tokens.expect("TO")
            self._goto()

    def _on(self) -> None:
        tokens, choice = self.tokens, self.number()
        apart = tokens.accept("GO")
        calling = tokens.accept("SUB" if apart else "GOSUB")
        if not calling and not tokens.accept("THEN"):
            tokens.expect("TO" if apart else "GOTO")
        jumps = [self._jump(line, calling) for line in self.listed(self._line_number)]

        def choose() -> "Any":
            index = int(finite(choice()))
            return jumps[index - 1]() if 1 <= index <= len(jumps) else None

        self._emit(choose)

    def _return(self) -> None:
        self._emit(self.machine.come_back)

    def _end(self) -> None:
        self._emit(lambda: STOPPED)

    _stop = _end

    def _if(self) -> None:
        condition, places = self.number(), [0, 0]  # of the ELSE part, and of what follows it
        if self.tokens.peek() not in ("GOTO", "GO"):
            self.tokens.expect("THEN")
        self._emit(lambda: None if condition() else places[0])
        self._branch()
        places[0] = self._here()
        if self.tokens.accept("ELSE"):
            self._emit(lambda: places[1])
            places[0] = self._here()
            self._branch()
            places[1] = self._here()

    def _branch(self) -> None:
        if isinstance(self.tokens.peek(), float):
            self._goto()
            if not self.tokens.accept(":"):
                return
        self._sequence()

    def _for(self) -> None:
        machine, name = self.machine, self.name()
        after: list[int] = []
        if name[-1] == "$":
            raise BasicError("FOR counts with a number, not a string")
        self.tokens.expect("=")
        first = self.number()
        self.tokens.expect("TO")
        last = self.number()
        step = self.number() if self.tokens.accept("STEP") else lambda: 1.0
        body = self._here() + 1
        self._open_loops.append((name, after))

        def enter() -> "int | None":
            if machine.enter_loop(name, first(), last(), step(), body):
                return None
            if not after:
                raise BasicError(f"FOR {name} has no NEXT")
            return after[0]

        self._emit(enter)

    def _next(self) -> None:
        for name in [""] if self.tokens.at_end() else self.listed(self.name):
            self._close_loop(name)

    def _close_loop(self, name: str) -> None:
        machine = self.machine
        self._emit(lambda: machine.repeat_loop(name))
        for depth in range(len(self._open_loops) - 1, -1, -1):
            if name in ("", self._open_loops[depth][0]):
                self._open_loops.pop(depth)[1].append(self._here())
                return

    def _dim(self) -> None:
        self.listed(self._dimension)

    def _dimension(self) -> None:
        machine, name, bounds = self.machine, self.name(), self.bracketed(self.number)
        if not bounds:
            raise self.tokens.surprise("(")
        self._emit(lambda: machine.dimension(name, [bound() for bound in bounds]))

    def _def(self) -> None:
        name = "FN" + self.name() if self.tokens.accept("FN") else self.name()
        if not name.startswith("FN"):
            raise BasicError(f"a function's name starts with FN, and {name} does not")
        names = self.bracketed(self.name)
        self.tokens.expect("=")
        self.machine.functions[name] = names, self.like(name)

    def _data(self) -> None:
        self.machine.data += [(self.machine.line, text) for text in self.tokens.take()]

    def _read(self) -> None:
        machine, targets = self.machine, self.listed(self.target)

        def read() -> None:
            for name, assign in targets:
                assign(machine.read(name))

        self._emit(read)

    def _restore(self) -> None:
        machine, line = self.machine, 0 if self.tokens.at_end() else self._line_number()
        self._emit(lambda: machine.restore(line))

    def _randomize(self) -> None:
        machine, seed = self.machine, _any_seed if self.tokens.at_end() else self.number()
        self._emit(lambda: machine.randomize(nearest(seed())))

    def _print(self) -> None:
        tokens, terminal, ends_line = self.tokens, self.machine.terminal, True
        while not tokens.at_end():
            ends_line = tokens.peek() not in (",", ";")
            if tokens.accept(","):
                self._emit(terminal.next_zone)
            elif tokens.accept("TAB"):
                [column] = self.fitted("TAB", "n", self.bracketed(self.expression))
                self._emit_call(terminal.tab, column)
            elif not tokens.accept(";"):
                self._emit_call(terminal.put, self.expression()[1])
        self._emit(terminal.new_line if ends_line else terminal.show)

    def _emit_call(self, act: "Callable[[Any], None]", value: "Code") -> None:
        self._emit(lambda act=act, value=value: act(value()))

    def _input(self) -> None:
        tokens, terminal, prompt = self.tokens, self.machine.terminal, "? "
        if str(tokens.peek())[:1] == '"':
            prompt = tokens.take()[1:]
            if not tokens.accept(","):
                tokens.expect(";")
                prompt += "? "
        targets = self.listed(self.target)
        strings = [name[-1] == "$" for name, _ in targets]
        wanted = ", ".join("text" if string else "number" for string in strings)

        def ask() -> None:
            while True:
                answer = terminal.ask(prompt)
                parts = [answer] if strings == [True] else items(answer)[0]
                values = [part if string else number(part) for part, string in zip(parts, strings)]
                if len(parts) == len(targets) and None not in values:
                    break
                terminal.put(f"({wanted}) ")
            for (_, assign), value in zip(targets, values):
                assign(value)

        self._emit(ask)


def _any_seed() -> float:
    return float(int.from_bytes(os.urandom(3), "big"))
