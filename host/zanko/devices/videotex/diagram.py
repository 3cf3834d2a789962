"""The inspector's view: bytes passing the code table, the figure growing, the colour map."""

from zanko.devices.videotex import names, state, text
from zanko.devices.videotex.state import ONE, RING, TELIDON, Terminal, top_of
from zanko.devices.view import Box, Circle, Ink, Label, Path, Shape, View
from zanko.kernels.record import Bytes
from zanko_protocol import videotex as codes

_LEFT, _BYTES, _BYTE_WIDTH = 12, 15, 25
_SCREEN_TOP, _SCREEN_WIDTH = 146, 184
_SIDE = 212  # where the column beside the screen starts
_MOST_VERTICES = 200
_DIALECTS = {state.UNDECIDED: "not known yet", state.NAPLPS: "NAPLPS", TELIDON: "Telidon 699"}
_PARITIES = ("none seen", "even", "odd", "mark")
_SETS = ("ASCII", "PDI", "suppl.", "mosaic", "macro", "DRCS", "kanji", "?")


def view_of(t: Terminal, colours: Bytes, now: int) -> View:
    registers = [
        ("dialect", _DIALECTS[t.dialect]),
        ("parity", _PARITIES[t.parity]),
        ("bytes", f"{t.taken} of {t.received} decoded"),
        ("drawing point", _pair(t.x, t.y)),
        ("domain", f"{t.single_bytes} and {t.multi_bytes} bytes, {t.axes} axes"),
        ("logical pel", _pair(t.pel_width, t.pel_height)),
        (
            "colour",
            f"mode {t.mode}, {t.colour:#04x}" + f" on {t.background:#04x}" * int(t.mode == 2),
        ),
        ("texture", f"{names.LINES[t.line_texture]} line, {names.FILLS[t.fill_texture]} fill"),
        ("character field", _pair(t.character_width, t.character_height)),
        ("text", f"{90 * t.rotation}°, {names.PATHS[t.path]}, {names.SPACINGS[t.spacing]}"),
    ]
    return View(registers, [*_line(t, now), *_table(t), *_screen(t), *_colours(t, colours)])


def _pair(x: int, y: int) -> str:
    return f"{x / ONE:.4f}, {y / ONE:.4f}"


def _line(t: Terminal, now: int) -> list[Shape]:
    """The bytes around the decoder's place; those to its right wait in the buffer."""
    first = max(min(int(t.taken) + 4, int(t.received)) - _BYTES, 0)
    shapes: list[Shape] = [Label(_LEFT, 12, "line")]
    if t.received > t.taken + 1:
        waiting = f"{t.received - t.taken} bytes wait"
        shapes.append(Label(_LEFT + _BYTES * _BYTE_WIDTH, 12, waiting, Ink.TARGET, "right"))
    for slot, place in enumerate(range(first, first + _BYTES)):
        byte, ink = int(t.ring[place % RING]), Ink.DATA
        if place >= t.received:
            ink = Ink.FAINT
        elif place >= t.taken - 1:
            ink = Ink.ACTIVE if place < t.taken else Ink.TARGET
        digits = f"{byte:02x}" if place < t.received else ""
        shapes.append(Box(_LEFT + slot * _BYTE_WIDTH, 22, _BYTE_WIDTH - 2, 20, ink, text=digits))
    return [*shapes, Label(_LEFT, 112, _doing(t, now), Ink.ACTIVE)]


def _doing(t: Terminal, now: int) -> str:
    if t.pause and now < t.due:
        return f"WAIT: {(t.due - now) / 1e9:.1f} s more"
    if t.recording != state.NONE:
        return f"recording macro {t.recording + 0x20:#04x}"
    if t.opcode >= codes.RESET:
        name = names.opcode_name(int(t.opcode), bool(t.dialect == TELIDON))
        return f"{name}: operand {t.index + 1}" + f", byte {t.count}" * bool(t.count)
    return "defining a character or a mask" if t.offset else "between instructions"


def _table(t: Terminal) -> list[Shape]:
    shapes: list[Shape] = []
    in_use = t.single_shift or t.left
    for index in range(4):
        x, label = _LEFT + 95 * index, f"G{index} {_SETS[t.sets[index]]}"
        shapes.append(Box(x, 74, 88, 22, Ink.ACTIVE if index == in_use else Ink.PLAIN, text=label))
    for name, x, index, ink in (("GL", 30, in_use, Ink.ACTIVE), ("GR", 66, t.right, Ink.FAINT)):
        x += _LEFT + 95 * int(index)
        shapes += [Path([(x, 46), (x, 72)], ink, arrow=True), Label(x - 4, 57, name, ink, "right")]
    return shapes


def _screen(t: Terminal) -> list[Shape]:
    """The active field, the cursor, and the vertices that wait for the instruction's end."""
    top = int(top_of(t))

    def at(x: int, y: int) -> tuple[float, float]:
        x, y = min(max(int(x), 0), ONE), min(max(int(y), 0), top)
        return _LEFT + x * _SCREEN_WIDTH / ONE, _SCREEN_TOP + (top - y) * _SCREEN_WIDTH / ONE

    def box(sides: tuple[int, int, int, int], ink: Ink) -> Box:
        (x0, y0), (x1, y1) = at(sides[0], sides[3]), at(sides[2], sides[1])
        return Box(x0, y0, x1 - x0, y1 - y0, ink)

    shapes: list[Shape] = [
        Label(_LEFT, _SCREEN_TOP - 11, "unit screen"),
        box(text.field_of(t), Ink.DATA),
        box((0, 0, ONE, top), Ink.PLAIN),
        box(text.cell_of(t, 0, abs(t.character_width)), Ink.FAINT),
    ]
    if t.vertices > 1 and not t.stage:
        some = range(t.vertices - 1, -1, -(1 + t.vertices // _MOST_VERTICES))
        shapes.append(Path([at(t.xs[i], t.ys[i]) for i in some], Ink.TARGET))
    return [*shapes, Circle(*at(t.x, t.y), 3, Ink.ACTIVE, True)]


def _colours(t: Terminal, colours: Bytes) -> list[Shape]:
    shapes: list[Shape] = [Label(_SIDE, _SCREEN_TOP - 11, "colour map")]
    for group in range(16):
        in_use = group == t.colour >> 4
        red, green, blue = map(int, colours[t.colour if in_use else group << 4])
        x, y = _SIDE + 22 * (group % 8), _SCREEN_TOP + 22 * (group // 8)
        shapes.append(Box(x + 2, y + 2, 16, 16, (red, green, blue), True))
        shapes.append(Box(x, y, 20, 20, Ink.ACTIVE if in_use else Ink.FAINT))
    counts = (
        ("blink processes", t.blinks),
        ("macros", (t.macro_length > 0).sum()),
        ("macros running", t.depth),
        ("DRCS and masks", (t.shape_width > 0).sum()),
    )
    for row, (name, count) in enumerate(counts):
        shapes.append(
            Label(_SIDE, 210 + 20 * row, f"{name}: {count}", Ink.DATA if count else Ink.FAINT)
        )
    return shapes
