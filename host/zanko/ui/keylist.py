"""The sheet that lists the keys that work just now."""

from collections.abc import Sequence

from zanko.ui import theme
from zanko.ui.canvas import Canvas, cut
from zanko.ui.scene import Action, Scene

_HARD_TO_SEE = {".": ". (full stop)", ",": ", (comma)"}


def rows_of(scene: Scene, actions: Sequence[Action]) -> list[tuple[str, str]]:
    rows = scene.gestures()
    for action in sorted(actions, key=_place):
        free = [_HARD_TO_SEE.get(key, key) for key in action.keys if not scene.takes(key)]
        rows.append(("  ".join(free), action.meaning))
    return rows


def _place(action: Action) -> int:
    """The scene's plain keys, then the function keys in their order, then Escape."""
    key = action.keys[0]
    return int(key[1:]) if key[1:].isdigit() else 13 if key == "Escape" else 0


def draw(canvas: Canvas, scene: Scene, actions: Sequence[Action]) -> None:
    rows, margin = rows_of(scene, actions), 2 * canvas.gap
    indent = max(canvas.width(keys) for keys, _ in rows) + 3 * canvas.gap
    width = indent + max(canvas.width(meaning) for _, meaning in rows)
    about = canvas.wrap(scene.about, width) if scene.about else []
    about = about[: max(0, (canvas.rect.h - 3 * margin) // canvas.line - len(rows) - 1)]
    height = (1 + len(about) + len(rows)) * canvas.line + canvas.gap
    room = canvas.sheet(width + 2 * margin, height + 2 * margin).inflate(-2 * margin, -2 * margin)
    canvas.text(scene.title, *cut(room, "top", canvas.line).midleft, theme.GREEN, room=width)
    for line in about:
        canvas.text(line, *cut(room, "top", canvas.line).midleft, theme.QUIET)
    cut(room, "top", canvas.gap)
    for keys, meaning in rows:
        x, y = cut(room, "top", canvas.line).midleft
        canvas.text(keys, x, y, theme.AMBER)
        canvas.text(meaning, x + indent, y)
