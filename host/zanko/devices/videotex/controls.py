"""Sorts each byte by the code table in force: a control, an operand, a character or a macro."""

from zanko.devices.videotex import colours, definitions, pdi, resets, state, text
from zanko.devices.videotex.state import (
    BLACK,
    FIRST_MASK,
    NAPLPS,
    NONE,
    ONE,
    STEP,
    TELIDON,
    UNDECIDED,
    Terminal,
    complain,
    top_of,
)
from zanko.kernels.jit import kernel
from zanko.kernels.record import Bytes
from zanko_protocol import videotex as codes

_SECOND_BYTE = 1  # what is expected after the first half of a kanji
_LONGEST_ESCAPE = 1 << 32


@kernel
def _escape(t: Terminal, sequence: int) -> None:
    naplps = sequence == codes.NAPLPS_ON or sequence == codes.C0_SET or sequence == codes.C1_SET
    target, contents = codes.designation(sequence)
    if t.dialect == TELIDON:
        if naplps and not t.given_dialect:
            resets.leave_telidon(t)
        else:
            complain(t, state.UNKNOWN_ESCAPE, sequence)
    elif sequence in codes.LEFT_SHIFTS:
        t.left = codes.LEFT_SHIFTS.index(sequence) + 2
    elif sequence in codes.RIGHT_SHIFTS:
        t.right = codes.RIGHT_SHIFTS.index(sequence) % 3 + 1
    elif not naplps and sequence != codes.NAPLPS_OFF:
        if target >= 0:
            t.sets[target] = contents
        if contents == codes.UNKNOWN_SET:
            complain(t, state.UNKNOWN_ESCAPE, sequence)


@kernel
def _control_operand(t: Terminal, byte: int) -> bool:
    """The byte that a control has asked for. Returns whether it was that."""
    control, code, held = t.expecting, byte & 0x7F, t.held
    least = codes.DATA if control == codes.NSR or control == codes.REPEAT else codes.SPACE
    t.expecting = 0
    if code < least or (control == codes.NSR and byte != code):
        if control == _SECOND_BYTE:
            complain(t, state.UNKNOWN_CHARACTER, held)
        elif control != codes.NSR or held:
            complain(t, state.BAD_OPERAND, control)
        return False

    if control == codes.ESC:
        sequence = held % _LONGEST_ESCAPE << 8 | code
        if code < 0x30:
            t.expecting, t.held = control, sequence
        else:
            _escape(t, sequence)
    elif control == _SECOND_BYTE:
        glyph = state.KANJI + 94 * (held - 0x21) + code - 0x21
        if glyph >= state.GLYPHS or code == codes.SPACE or code == codes.DEL:
            complain(t, state.UNKNOWN_CHARACTER, held << 8 | code)
            glyph = state.KANJI
        text.add(t, glyph)
    elif control == codes.NSR or control == codes.POSITION:
        height = abs(t.character_height)
        if not held:
            t.expecting, t.held = control, code
        elif control == codes.NSR:
            text.go_to(t, code - least, top_of(t) - (held - least + 1) * height)
        else:
            text.go_to(t, code - least, (held - least) * height)
    elif control == codes.REPEAT:
        t.repeats = code - least if t.last_character != NONE else 0
    elif control <= codes.DEFT_MACRO:
        definitions.begin_macro(t, control, code - least)
        if control == codes.DEFT_MACRO:
            complain(t, state.TRANSMIT_MACRO, code)
    elif control == codes.DEF_DRCS:
        definitions.begin_shape(t, control, code - least)
    elif 0x41 <= code <= 0x44:
        definitions.begin_shape(t, control, FIRST_MASK + code - 0x41)
    else:
        complain(t, state.BAD_OPERAND, control)
    return True


@kernel
def _c0(t: Terminal, code: int) -> None:
    if code == codes.NSR and t.dialect == TELIDON and not t.given_dialect:
        resets.leave_telidon(t)
    if code == codes.SO or code == codes.SI:
        t.left = int(code == codes.SO)
    elif code == codes.SS2:
        t.single_shift = 2
    elif code == codes.ESC:
        t.expecting, t.held = code, 0
    elif code == codes.CAN:
        t.depth = 0
    elif code > codes.ESC and t.dialect == TELIDON:
        complain(t, state.UNKNOWN_CONTROL, code)
    elif code == codes.SS3:
        t.single_shift = 3
    elif code == codes.NSR or code == codes.POSITION:
        t.expecting, t.held = code, 0
        if code == codes.NSR:
            resets.non_selective(t)
    elif code != codes.BEL:
        text.format_effector(t, code)


@kernel
def _c1(t: Terminal, pixels: Bytes, code: int, escaped: bool) -> None:
    if t.dialect == TELIDON:
        complain(t, state.UNKNOWN_CONTROL, code)
    elif code <= codes.END:
        chained = code == codes.DEF_DRCS and t.definition == code
        definitions.end(t, pixels, escaped)
        if chained:
            definitions.begin_shape(t, code, (t.last_shape + 1) % FIRST_MASK)
        elif code != codes.END:
            t.expecting = code
    elif code == codes.REPEAT or code == codes.REPEAT_TO_EOL:
        if code == codes.REPEAT:
            t.expecting = code
        if t.last_character == NONE:
            complain(t, state.NOTHING_TO_REPEAT, 0)
        elif code == codes.REPEAT_TO_EOL:
            t.repeats = text.TO_THE_END
    elif code == codes.REVERSE_VIDEO or code == codes.NORMAL_VIDEO:
        t.reverse = code == codes.REVERSE_VIDEO
    elif code == codes.BLINK_START:
        target, tenths = t.background if t.mode == 2 else BLACK, colours.FLASH_TENTHS
        colours.start_blink(t, t.colour, target, tenths, tenths, 0)
    elif code == codes.BLINK_STOP:
        colours.stop_blink(t, t.colour, NONE)
    elif code <= codes.DOUBLE_SIZE:
        t.character_width = ONE // (80, 32, 40, 40, 1, 20)[code - codes.SMALL_TEXT]
        t.character_height = STEP * (10, 12, 10, 20, 0, 20)[code - codes.SMALL_TEXT]
    elif code == codes.WORD_WRAP_ON or code == codes.WORD_WRAP_OFF:
        t.word_wrap = code == codes.WORD_WRAP_ON
    elif code == codes.SCROLL_ON or code == codes.SCROLL_OFF:
        t.scrolling = code == codes.SCROLL_ON
    elif code == codes.UNDERLINE_START or code == codes.UNDERLINE_STOP:
        t.underline = code == codes.UNDERLINE_START
    elif codes.FLASH_CURSOR <= code <= codes.CURSOR_OFF:
        t.cursor_mode = code
    elif code == codes.UNPROTECT:
        complain(t, state.EDITING, 0)
    elif code != codes.PROTECT:  # every field is protected already
        complain(t, state.UNKNOWN_CONTROL, code)


@kernel
def _glyph_of(contents: int, code: int) -> int:
    """The character that a code stands for in a set, or NONE."""
    if contents == codes.MOSAIC or contents == codes.DRCS:
        return (state.MOSAICS if contents == codes.MOSAIC else state.REDEFINED) + code - 0x20
    if contents == codes.PDI or contents == codes.MACRO or code == codes.DEL:
        return NONE
    if code == codes.SPACE or contents == codes.PRIMARY:
        return code - 0x20
    return state.SUPPLEMENTS + code - 0x20 if contents == codes.SUPPLEMENTARY else NONE


@kernel
def interpret(t: Terminal, pixels: Bytes, byte: int) -> bool:
    """Act on a byte, or on NONE for the end of the page.

    Returns False if the byte only ended what came before it, and must be offered again.
    """
    if byte != NONE and codes.is_ignored(byte):
        return True
    code = byte & 0x7F
    escaped = t.expecting == codes.ESC and t.held == 0 and 0x40 <= byte < 0x60
    if escaped:
        byte, code, t.expecting = byte + 0x40, code - 0x40, 0
    if t.recording != NONE and t.definition != codes.DEFP_MACRO:
        t.expecting, t.held = codes.ESC if byte == codes.ESC else 0, 0
        if not codes.DEF_MACRO <= byte <= codes.END:
            return True
    if t.expecting and byte != NONE:
        return _control_operand(t, byte)
    if t.dialect == UNDECIDED and (byte > 0x7F or byte == codes.ESC or byte == codes.NSR):
        t.dialect = NAPLPS

    contents = glyph = NONE
    if byte != NONE and code >= codes.SPACE:
        contents = t.sets[t.single_shift if t.single_shift else t.right if byte > 0x7F else t.left]
        glyph = _glyph_of(contents, code)
    # A macro may supply operands, or a part of a word.
    passes = contents == codes.MACRO or byte == codes.SS2 or byte == codes.SS3
    if t.opcode and not passes:
        operand = contents == codes.PDI and code >= codes.DATA
        pdi.take(t, code if operand else NONE)
        t.single_shift *= not operand
        return operand
    if t.queued and not (passes or byte == codes.SI or byte == codes.SO):  # noqa: SIM102
        if glyph == NONE or text.ends_word(t, glyph):
            t.released = t.queued
            return False
    if byte == NONE:
        return True

    t.single_shift = 0
    if code < codes.SPACE and byte > 0x7F:
        _c1(t, pixels, byte, escaped)
    elif code < codes.SPACE:
        _c0(t, code)
    elif glyph != NONE:
        text.add(t, glyph)
    elif contents == codes.MACRO:
        definitions.call(t, code - 0x20)
    elif contents == codes.PDI and code < codes.DATA:
        pdi.begin(t, code)
    elif contents == codes.PDI:
        complain(t, state.NO_OPCODE, code)
    elif code != codes.DEL and contents == codes.KANJI:
        t.expecting, t.held = _SECOND_BYTE, code
    elif code != codes.DEL:
        complain(t, state.UNKNOWN_CHARACTER, code)
    return True
