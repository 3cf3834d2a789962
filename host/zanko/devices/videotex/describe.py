"""A page as instructions, text and controls. Coordinates are fractions of the unit screen."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from zanko.devices.describer import Described, Describer
from zanko.devices.videotex import names
from zanko.devices.videotex.names import Domain
from zanko_protocol import videotex as codes

_DEFAULT_SETS = (codes.PRIMARY, codes.PDI, codes.SUPPLEMENTARY, codes.MOSAIC)
_BYTES_A_LINE = 16
_DIALECT_EVIDENCE = 15_360
_LONGEST = 1 << 16  # a longer instruction or text is listed in parts
_INSTRUCTION, _CHARACTERS, _CONTROL, _BODY, _FILLER = range(5)


class VideotexDescriber(Describer):
    """Follows the code table and the domain. A macro is listed as bytes, and is not expanded."""

    def __init__(self, options: Mapping[str, str]) -> None:
        super().__init__(options)
        self._head = bytearray()  # the first bytes, which show the parity and the dialect
        self._unread = bytearray()
        self._mask = 0x7F if options["bits"] == "7" else 0xFF
        self._telidon = options["dialect"] == "699"
        self._opened_as_telidon = False
        self._raw: list[int] = []
        self._codes: list[int] = []
        self._kind, self._set = _FILLER, codes.PRIMARY
        self._opcode = 0  # of an instruction that more operands may join
        self._in_macro = self._in_drcs = False
        self._reset()

    def write(self, port: int, values: Sequence[int]) -> Iterator[Described]:
        self._unread += bytes(values)
        if len(self._head) + len(self._unread) >= codes.PARITY_EVIDENCE:
            yield from self._read()

    def flush(self) -> Iterator[Described]:
        yield from self._read()
        yield from self._close()

    def _reset(self) -> None:
        self._sets, self._left, self._right, self._shift = list(_DEFAULT_SETS), 0, 1, 0
        self._domain = Domain()

    def _read(self) -> Iterator[Described]:
        data, self._unread = self._unread, bytearray()
        if len(self._head) < _DIALECT_EVIDENCE:
            self._head += data[:_DIALECT_EVIDENCE]
            if self.options["bits"] == "auto":
                self._mask = 0x7F if codes.parity_of(self._head, len(self._head)) else 0xFF
            if self.options["dialect"] == "auto":
                opening = self._head.translate(bytes(b & self._mask for b in range(256)))
                if not self._opened_as_telidon and codes.opens_as_telidon(bytes(opening)):
                    self._telidon = self._opened_as_telidon = True
        for raw in data:
            yield from self._take(raw, raw & self._mask)
            if len(self._raw) >= _LONGEST:
                yield from self._close()

    def _take(self, raw: int, byte: int) -> Iterator[Described]:
        code = byte & 0x7F
        if codes.is_ignored(byte):
            if not self._wants(codes.DATA) and self._kind != _FILLER:
                yield from self._close()
            self._raw.append(raw)
            return
        if not self._wants(byte):
            contents = self._sets[self._shift or (self._right if byte > 0x7F else self._left)]
            kind = _INSTRUCTION if contents == codes.PDI else _CHARACTERS
            if self._in_macro:
                kind = _CONTROL if byte == codes.ESC or 0x80 <= byte <= codes.END else _BODY
            elif code < codes.SPACE:
                kind = _CONTROL
            opens = kind == _CONTROL or (kind == _INSTRUCTION and code < codes.DATA)
            if opens or (kind, contents) != (self._kind, self._set) or self._kind == _CONTROL:
                finished = self._kind == _CONTROL
                yield from self._close()
                if finished and kind != _CONTROL:  # that control may have changed the table
                    yield from self._take(raw, byte)
                    return
            self._kind, self._set, self._shift = kind, contents, 0
        self._raw.append(raw)
        self._codes.append(byte if self._kind == _CONTROL else code)
        if self._kind == _CONTROL and not self._wants(codes.DATA):
            yield from self._close()

    def _wants(self, byte: int) -> bool:
        """Whether the control in hand takes this byte as its operand."""
        if self._kind != _CONTROL or byte & 0x7F < codes.SPACE:
            return False
        control, operands = _split(self._codes)
        if control == codes.ESC:
            return not operands or operands[-1] < 0x30
        if control == codes.NSR or control == codes.REPEAT:
            in_range = codes.DATA <= (byte if control == codes.NSR else byte & 0x7F) <= 0x7F
            return in_range and len(operands) < (2 if control == codes.NSR else 1)
        if control == codes.POSITION:
            return len(operands) < 2
        chained = control == codes.DEF_DRCS and self._in_drcs
        return codes.DEF_MACRO <= control < codes.END and not operands and not chained

    def _close(self) -> Iterator[Described]:
        raw, held, kind = self._raw, self._codes, self._kind
        self._raw, self._codes, self._kind = [], [], _FILLER
        if kind == _INSTRUCTION:
            parts = self._instruction(held)
        elif kind == _CHARACTERS:
            parts = self._characters(held)
        else:
            meaning = self._control(held) if kind == _CONTROL else None
            parts = [(len(raw), meaning or ("of the macro" if kind == _BODY else "ignored"))]
        start = 0
        for size, meaning in parts:
            for at in range(start, start + size, _BYTES_A_LINE):
                line = raw[at : min(at + _BYTES_A_LINE, start + size)]
                yield Described(codes.PORT, line, meaning if at == start else "")
            start += size

    def _instruction(self, held: list[int]) -> list[tuple[int, str]]:
        if held[0] >= codes.DATA:
            return [(len(held), "more operands" if self._opcode else "operands with no opcode")]
        self._opcode, operands = held[0], [code & 0x3F for code in held[1:]]
        if self.options["dialect"] == "auto" and operands:
            self._telidon &= held[0] != codes.RESET
            self._telidon |= held[:2] == [codes.STATUS, codes.INITIALISE]
        name, fields = names.instruction(held[0], operands, self._domain, self._telidon)
        # A long instruction has a line for every few operands.
        lines = [(1, name)]
        for size, text in fields:
            if lines[-1][0] + size > _BYTES_A_LINE and lines[-1][0] > 1:
                lines.append((0, " "))
            lines[-1] = lines[-1][0] + size, f"{lines[-1][1]} {text}"
        return lines

    def _characters(self, held: list[int]) -> list[tuple[int, str]]:
        self._opcode *= self._set == codes.MACRO
        lines = []
        for start in range(0, len(held), _BYTES_A_LINE):
            some = held[start : start + _BYTES_A_LINE]
            text = bytes(some).decode("ascii")
            if self._set == codes.SUPPLEMENTARY:  # an accent is shown on a dotted circle
                letters = (codes.SUPPLEMENT[code - 0x20] for code in some)
                text = "".join("◌" * (unicodedata.category(c) == "Mn") + c for c in letters)
            elif self._set == codes.KANJI:
                text = bytes(code | 0x80 for code in some).decode("euc_jp", "replace")
            label = names.SETS[self._set]
            lines.append((len(some), f'{"text" if label == "primary" else label} "{text}"'))
        return lines

    def _control(self, held: list[int]) -> str | None:
        control, operands = _split(held)
        sequence = int.from_bytes(bytes(operands))
        if self._in_macro and control == codes.ESC:
            return "of the macro"
        if codes.DEF_MACRO <= control <= codes.END:
            self._in_macro = control in (codes.DEF_MACRO, codes.DEFT_MACRO) and bool(operands)
            self._in_drcs = control == codes.DEF_DRCS
        elif self._in_macro:
            return "of the macro"
        if control in (codes.SS2, codes.SS3):
            self._shift = 2 if control == codes.SS2 else 3
        else:
            self._opcode = 0
        if control in (codes.SO, codes.SI):
            self._left = int(control == codes.SO)
        elif control == codes.NSR:
            self._reset()
        if control == codes.NSR or (control == codes.ESC and sequence in names.ANNOUNCEMENTS):
            self._telidon = self.options["dialect"] == "699"
        return self._escape(sequence) if control == codes.ESC else names.control(control, operands)

    def _escape(self, sequence: int) -> str:
        target, contents = codes.designation(sequence)
        if target >= 0:
            self._sets[target] = contents
            return f"G{target} is the {names.SETS[contents]} set"
        if sequence in codes.LEFT_SHIFTS:
            self._left = codes.LEFT_SHIFTS.index(sequence) + 2
            return f"shift to G{self._left}"
        if sequence in codes.RIGHT_SHIFTS:
            self._right = codes.RIGHT_SHIFTS.index(sequence) % 3 + 1
            return f"shift the right half to G{self._right}"
        return names.ANNOUNCEMENTS.get(sequence, "unknown escape sequence")


def _split(held: list[int]) -> tuple[int, list[int]]:
    """A control, whether sent in 7 bits or 8, and its operands."""
    if held[0] == codes.ESC and len(held) > 1 and 0x40 <= held[1] < 0x60:
        return held[1] + 0x40, held[2:]
    return held[0], held[1:]


DESCRIBER = VideotexDescriber
