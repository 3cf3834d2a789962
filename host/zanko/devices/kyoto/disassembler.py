"""Display-file words in DEC's mnemonics."""

from collections.abc import Sequence

from zanko_protocol import kyoto
from zanko_protocol.kyoto import INTENSIFY, MINUS, OPCODE_BITS, signed

MODES = ("CHAR", "SHORTV", "LONGV", "POINT", "GRAPHX", "GRAPHY", "RELATV", "RECT", "CIRCLE")
_WITH_OPERANDS = {
    kyoto.DJMP: ("DJMP", 1),
    kyoto.DJSR: ("DJSR", 1),
    kyoto.TRANSLATE: ("TRANSLATE", 2),
    kyoto.SCALE: ("SCALE", 1),
    kyoto.CLIP: ("CLIP", 4),
}
_CONTROLS = {0: "", 0o10: "<BS>", 0o12: "<LF>", 0o15: "<CR>"}


def mode_name(word: int) -> str:
    return MODES[word >> 11 & 15]


def colour_name(colour: int) -> str:
    return f"R{colour >> 5 & 7} G{colour >> 2 & 7} B{colour & 3}"


def _group(word: int) -> int:
    return kyoto.DJMP if word & OPCODE_BITS == kyoto.DJMP else word & 0o177400


def _switch(word: int, enable: int, on: int, name: str) -> list[str]:
    return [f"{name} {'on' if word & on else 'off'}"] if word & enable else []


def _magnitude(field: int, bits: int, minus: int) -> int:
    return -(field & bits) if field & minus else field & bits


class Disassembler:
    """Reads words in the order that they lie in, which is not always the order that they run in."""

    def __init__(self) -> None:
        self.mode = kyoto.CHAR
        self.shifted = False

    def size(self, words: Sequence[int]) -> int:
        """How many words the instruction that starts these has."""
        if words[0] >= kyoto.CHAR:
            return 1 + _WITH_OPERANDS.get(_group(words[0]), ("", 0))[1]
        paired = self.mode in (kyoto.LONGV, kyoto.POINT, kyoto.RECT)
        return 2 if paired and (len(words) < 2 or words[1] < kyoto.CHAR) else 1

    def read(self, words: Sequence[int]) -> str:
        """One instruction, which may be cut short."""
        if words[0] < kyoto.CHAR:
            return self._data(words)
        if _group(words[0]) not in _WITH_OPERANDS:
            return self._control(words[0])
        name, operands = _WITH_OPERANDS[_group(words[0])][0], words[1:]
        if name == "SCALE":
            shown = [f"{(word & kyoto.MAX_SCALE) / kyoto.UNIT_SCALE:g}" for word in operands]
        else:
            shown = [f"{word:06o}" if name[0] == "D" else str(signed(word)) for word in operands]
        return f"{name} {', '.join(shown)}"

    def _control(self, word: int) -> str:
        opcode, group = word & OPCODE_BITS, _group(word)
        if opcode <= kyoto.CIRCLE:
            self.mode, self.shifted = opcode, False
            parts = [mode_name(word)]
            parts += [f"INT{word >> 7 & 7}"] if word & kyoto.SET_INTENSITY else []
            parts += _switch(word, kyoto.SET_PEN, kyoto.PEN_ON, "pen")
            parts += _switch(word, kyoto.SET_BLINK, kyoto.BLINK_ON, "blink")
            return ", ".join(parts + [kyoto.LINE_TYPES[word & 3]] * bool(word & kyoto.SET_LINE))
        if word == kyoto.DHALT:
            return "DHALT"
        if opcode == kyoto.STATSA:
            parts = ["STATSA"] + ["stop"] * bool(word & kyoto.STOP)
            parts += _switch(word, kyoto.SET_INTERRUPT, kyoto.INTERRUPT_ON, "interrupt")
            return ", ".join(parts + _switch(word, kyoto.SET_ITALICS, kyoto.ITALICS_ON, "italics"))
        if opcode == kyoto.STATSB:
            return f"STATSB, step {word & 0o77}" if word & kyoto.SET_STEP else "STATSB"
        names = {
            kyoto.COLOUR: f"COLOUR {colour_name(word)}",
            kyoto.BACKGROUND: f"BACKGROUND {colour_name(word)}",
            kyoto.DNAME: f"DNAME {word & kyoto.MAX_NAME}",
            kyoto.TEXT_SIZE: f"TEXT_SIZE {(word & 7) + 1}",
            kyoto.DRET: "DRET",
            kyoto.DNOP: "DNOP",
        }
        return names.get(opcode if opcode in (kyoto.DNAME, kyoto.DNOP) else group, "undefined")

    def _data(self, words: Sequence[int]) -> str:
        word, mode = words[0], self.mode
        if mode == kyoto.CHAR:
            return f'"{self._character(word & 0o177)}{self._character(word >> 8)}"'
        if mode in (kyoto.GRAPHX, kyoto.GRAPHY):
            return f"plot {word & 0o1777}"
        if mode == kyoto.CIRCLE:
            figure = "disc" if word & kyoto.FILLED else "circle"
            return f"{figure if word & INTENSIFY else 'unlit circle'}, radius {word & 0o1777}"
        if mode in (kyoto.SHORTV, kyoto.RELATV):
            x, y = _magnitude(word >> 7, 0o77, 0o100), _magnitude(word, 0o77, 0o100)
        elif len(words) < 2:
            return "half of a pair"
        else:
            x, y = (_magnitude(w, 0o1777, 0 if mode == kyoto.POINT else MINUS) for w in words)
        lit = {kyoto.POINT: "point at", kyoto.RELATV: "point by", kyoto.RECT: "rectangle"}
        unlit = "move to" if mode == kyoto.POINT else "move by"
        return f"{lit.get(mode, 'vector') if word & INTENSIFY else unlit} {x}, {y}"

    def _character(self, code: int) -> str:
        if code == kyoto.SHIFT_IN or (code == kyoto.SHIFT_OUT and not self.shifted):
            self.shifted = code == kyoto.SHIFT_OUT
            return ""
        if self.shifted and code >= 0o40:
            return kyoto.GLYPHS[code - 0o40 + kyoto.FIRST_KANA] if code < 0o140 else ""
        if self.shifted or code >= 0o40:
            return kyoto.GLYPHS[code]
        return _CONTROLS.get(code, f"<{code:o}>")
