"""What run, display, replay and render have in common: one session, with the shared options."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from zanko.cli import say
from zanko.cli.options import Shared
from zanko.cli.reads import ReadPrinter
from zanko.core.source import Source
from zanko.devices import configure
from zanko.errors import FirmwareFailed, ZankoError
from zanko.recording.script import read_script
from zanko.saving import check_writable, free_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from zanko.core.machine import Machine
    from zanko.session.session import Session


def play(
    open_source: Callable[[], Source],
    shared: Shared,
    given: Path | None = None,
    script: Path | None = None,
    once: bool = False,
    print_reads: bool = False,
) -> None:
    _check_paths(shared, [path for path in (given, script) if path])
    if shared.device and "=" not in shared.device.strip().partition(" ")[0]:
        configure(shared.device)
    cues = read_script(script) if script else []
    # The firmware starts up while numba loads.
    source = open_source()
    try:
        session = _session(source, shared)
    except BaseException:
        source.close()
        raise
    with session:
        session.script = cues
        if print_reads:
            session.on_replies.append(ReadPrinter())
        _run(session, shared, given, once)
    if session.error:
        raise typer.Exit(session.error.status if isinstance(session.error, FirmwareFailed) else 1)
    if shared.strict and session.machine and session.machine.warnings:
        raise typer.Exit(1)


def _session(source: Source, shared: Shared) -> "Session":
    from zanko.kernels.jit import on_first_compile
    from zanko.session.session import Session

    on_first_compile(lambda: say("compiling this device; only its first start waits for that"))
    session = Session(source, shared.device)
    session.record, session.overwrite = shared.record, shared.force
    return session


def _run(session: "Session", shared: Shared, given: Path | None, once: bool) -> None:
    from zanko.session.outputs import Outputs
    from zanko.session.pacer import MAX, Pacer

    windowed, picture = not shared.headless, shared.output
    if windowed:
        from zanko.ui import window

        if not window.has_screen():
            windowed, picture = (
                False,
                picture or free_name(given.stem if given else "zanko", ".png"),
            )
            say(f"there is no screen, so this runs headless and writes {picture}")

    teller = _Teller(session)
    outputs = Outputs(picture, shared.memory, shared.report)
    session.on_step.append(teller.tell_new)
    session.on_close.append(lambda: outputs.write(session.machine) if session.machine else None)
    session.on_close.append(teller.conclude)
    with _interruptible(session):
        if windowed:
            from zanko.ui.live import Live

            shown = window.Window()
            shown.interrupted = lambda: session.interrupted
            shown.run(Live(shown, session, shared.speed or 1.0, once))
        else:
            Pacer(session, shared.speed or MAX).run_to_end()


@contextmanager
def _interruptible(session: "Session") -> Iterator[None]:
    """Ctrl-C waits for the slice of work in hand, so that what is saved is consistent."""

    def interrupt(number: int, frame: object) -> None:
        if session.interrupted:
            raise KeyboardInterrupt
        session.interrupted = True

    usual = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
        session.close()
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


class _Teller:
    """Prints each warning when it first happens, and its count at the end."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._told: set[tuple[str, int]] = set()
        self._seen: tuple[object, int] = (None, 0)

    def tell_new(self, machine: "Machine") -> None:
        if self._seen == (machine, machine.warning_count):
            return
        self._seen = machine, machine.warning_count
        for warning in machine.warnings:
            if (warning.message, warning.time_ns) not in self._told:
                self._told.add((warning.message, warning.time_ns))
                say(f"warning: {warning._replace(times=1)}")

    def conclude(self) -> None:
        machine, error = self._session.machine, self._session.error
        if machine:
            self.tell_new(machine)
            for warning in machine.warnings:
                if warning.times > 1:
                    say(f"{warning.times} times in all: {warning.message}")
        if error and not isinstance(error, FirmwareFailed):
            say(str(error))


def _check_paths(shared: Shared, inputs: list[Path]) -> None:
    if shared.output and shared.output.suffix.lower() not in (".png", ".txt"):
        raise typer.BadParameter("the name must end in .png or .txt", param_hint="-o")
    taken = {os.path.realpath(path) for path in inputs}
    for path in (shared.output, shared.memory, shared.report, shared.record):
        if path:
            check_writable(path)
            if os.path.realpath(path) in taken and (path.is_file() or not path.exists()):
                raise ZankoError(f"{path} is named twice, and would be overwritten")
            taken.add(os.path.realpath(path))
    if shared.record and shared.record.is_file() and not shared.force:
        raise ZankoError(f"{shared.record} exists; --force replaces it")
