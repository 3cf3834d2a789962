"""Opens the window, and starts what the user picks or drops. The gallery itself loads no numba."""

from functools import partial
from pathlib import Path

from zanko import programs
from zanko.core.source import Source
from zanko.links.firmware import FirmwareSource
from zanko.recording.files import open_file
from zanko.ui.scene import Scene
from zanko.ui.window import Window


def new_window(size: tuple[int, int] | None = None) -> Window:
    window = Window(size)
    window.opener = partial(open_path, window)
    return window


def open_program(window: Window, program: programs.Program) -> Scene:
    return _stage(window, FirmwareSource(program), program.description)


def open_path(window: Window, path: Path) -> Scene:
    if path.suffix.lower() == ".py":
        return open_program(window, programs.find(str(path)))
    return _stage(window, open_file(path))


def _stage(window: Window, source: Source, about: str = "") -> Scene:
    try:
        window.notice(f"Starting {Path(source.name).name}")
        from zanko.session.session import Session
        from zanko.ui.live import Live
        from zanko.ui.replay import Replay

        stage = (Live if source.live else Replay)(window, Session(source))
    except BaseException:
        source.close()
        raise
    stage.about = about
    return stage
