"""Compiles expressions to closures. Whether each is a string is known before it runs.

The commonest are shared, or hold their parts as defaults, which takes a third of a board's memory.
"""

from zanko_firmware.pdp11.basic.functions import COMPARE, FUNCTIONS, OPERATORS, POWER, joined
from zanko_firmware.pdp11.basic.machine import Machine, blank, stored
from zanko_firmware.pdp11.basic.tokens import BasicError, Tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from zanko_firmware.pdp11.basic.machine import Code

    Typed: TypeAlias = tuple[bool, Code]  # whether it gives a string

MAX_NESTING = 30
RESERVED = ("THEN", "ELSE", "TO", "STEP", "NOT", "GOTO", "GOSUB", "RND", "TAB", "DATA")


def _checked(typed: "Typed", string: bool) -> "Code":
    if typed[0] != string:
        kinds = ("a number", "a string")
        raise BasicError(f"expected {kinds[string]}, not {kinds[typed[0]]}")
    return typed[1]


def _binary(sign: str, left: "Typed", right: "Typed") -> "Typed":
    level, apply = OPERATORS[sign]
    strings = sign == "&" or (left[0] and (sign == "+" or level == COMPARE))
    a, b = _checked(left, strings), _checked(right, strings)
    if strings and sign == "+":
        apply = joined
    return strings and level != COMPARE, lambda apply=apply, a=a, b=b: apply(a(), b())


def _applied(apply: "Callable[..., Any]", arguments: "list[Code]") -> "Code":
    if len(arguments) == 1:
        return lambda apply=apply, only=arguments[0]: apply(only())
    return lambda apply=apply, every=arguments: apply(*[argument() for argument in every])


class Expressions:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.tokens = Tokens([])
        self._depth = 0
        self._leaves: dict[float | str, Code] = {}  # of constants and variables, by token

    def number(self) -> "Code":
        return _checked(self.expression(), False)

    def like(self, name: str) -> "Code":
        """An expression that a variable of this name can hold."""
        return _checked(self.expression(), name[-1] == "$")

    def expression(self, loosest: int = 0) -> "Typed":
        tokens = self.tokens
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise BasicError(f"an expression may nest {MAX_NESTING} deep")
        left = self._operand(loosest)
        while isinstance(tokens.peek(), str) and OPERATORS.get(tokens.peek(), (-1,))[0] >= loosest:
            sign = tokens.take()
            left = _binary(sign, left, self.expression(OPERATORS[sign][0] + 1))
        self._depth -= 1
        return left

    def listed(self, read: "Callable[[], Any]") -> "list[Any]":
        found = [read()]
        while self.tokens.accept(","):
            found.append(read())
        return found

    def bracketed(self, read: "Callable[[], Any]") -> "list[Any]":
        """A list in brackets, or none."""
        if not self.tokens.accept("("):
            return []
        found = [] if self.tokens.peek() == ")" else self.listed(read)
        self.tokens.expect(")")
        return found

    def fitted(self, what: str, kinds: str, given: "list[Typed]") -> "list[Code]":
        """Arguments, checked against kinds such as "snN"; see FUNCTIONS."""
        least = sum(kind in "ns" for kind in kinds)
        if not least <= len(given) <= len(kinds):
            wanted = str(least) if least == len(kinds) else f"{least} to {len(kinds)}"
            raise BasicError(f"{what} takes {wanted} values, not {len(given)}")
        return [_checked(typed, kind == "s") for typed, kind in zip(given, kinds)]

    def name(self) -> str:
        name: str = self.tokens.peek()
        if not self.tokens.at_word() or name in RESERVED or name in FUNCTIONS or name in OPERATORS:
            raise self.tokens.surprise("a variable")
        self.machine.variables.setdefault(self.tokens.take(), blank(name))
        return name

    def target(self) -> "tuple[str, Callable[[Any], None]]":
        """A variable or an element: its name, and how to set it."""
        machine, name = self.machine, self.name()
        subscripts, variables = self.bracketed(self.number), machine.variables

        def set_element(value: "Any") -> None:
            cells, index = machine.element(name, subscripts)
            cells[index] = stored(name, value)

        def set_variable(value: "Any") -> None:
            variables[name] = stored(name, value)

        return name, set_element if subscripts else set_variable

    def _operand(self, loosest: int) -> "Typed":
        tokens, token = self.tokens, self.tokens.peek()
        if token in ("-", "+", "NOT"):
            tokens.take()
            inner = self.expression(max(loosest, COMPARE if token == "NOT" else POWER))
            value = _checked(inner, False)
            if token == "NOT":
                return False, lambda: float(~int(value()))
            return False, value if token == "+" else lambda: -value()
        if isinstance(token, float) or token[:1] == '"':
            string = isinstance(token, str)
            constant = tokens.take()[1:] if string else tokens.take()
            return string, self._leaves.setdefault(token, lambda value=constant: value)
        if tokens.accept("("):
            inner = self.expression()
            tokens.expect(")")
            return inner
        if not tokens.at_word():
            raise tokens.surprise("a value")
        called = token in FUNCTIONS or token == "RND" or token.startswith("FN")
        return token[-1] == "$", self._function() if called else self._variable()

    def _function(self) -> "Code":
        machine, name = self.machine, self.tokens.take()
        if name == "FN":  # written apart from its letter
            name += self.name()
        given = self.bracketed(self.expression)
        if name.startswith("FN"):
            return lambda: machine.call(name, [value() for _, value in given])
        kinds, apply = FUNCTIONS.get(name, ("N", machine.random))
        return _applied(apply, self.fitted(name, kinds, given))

    def _variable(self) -> "Code":
        machine, name = self.machine, self.name()
        subscripts, variables = self.bracketed(self.number), machine.variables

        def element() -> "Any":
            cells, index = machine.element(name, subscripts)
            return cells[index]

        if subscripts:
            return element
        return self._leaves.setdefault(name, lambda values=variables, key=name: values[key])
