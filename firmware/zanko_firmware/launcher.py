"""Runs a program against a display, and turns its end into an exit status."""

import sys

from zanko_firmware import link
from zanko_firmware.program import ProgramError, UsageError, driver_of, parse_arguments
from zanko_firmware.streams import MICROPYTHON, Stream
from zanko_protocol.bus import EndOfInput
from zanko_protocol.sender import LinkError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

# Exit statuses. After the last three the user has already had one clear line.
CRASHED, WRONG_USAGE, BAD_INPUT, LINK_FAILED = 1, 64, 65, 69


def start(names: "dict[str, Any]", words: "Sequence[str]", stream: "Stream | None" = None) -> None:
    """Run the program whose global names these are."""
    if "main" not in names:
        raise ProgramError("the program has no main(display), and opened no link of its own")
    driver = driver_of(names)
    options = parse_arguments(names.get("OPTIONS", {}), words)
    device = names.get("DEVICE", driver.DEVICE).format(**options)
    with link.Link(device, stream, driver.INTERRUPTS) as bus:
        display = driver(bus)
        try:
            names["main"](display, **options)
        except EndOfInput:
            pass
        except LinkError:
            raise
        except Exception:
            display.flush()  # keep what was drawn before the fault
            raise
        display.flush()


def load(program: str) -> "dict[str, Any]":
    """The global names of a module, or of a .py file run as a script."""
    if not program.lower().endswith(".py"):
        __import__(program)
        return sys.modules[program].__dict__
    names = {"__name__": "__main__", "__file__": program}
    with open(program, "rb") as file:
        source = file.read()
    sys.path.insert(0, program.replace("\\", "/").rpartition("/")[0] or ".")
    exec(compile(source[3:] if source[:3] == b"\xef\xbb\xbf" else source, program, "exec"), names)
    return names


def launch(name: str, program: str, words: "Sequence[str]", stream: "Stream | None" = None) -> int:
    try:
        try:
            names = load(program)
            if not link.opened:
                start(names, words, stream)
        finally:
            for bus in link.opened:
                bus.close()
            link.opened.clear()
    except EndOfInput:
        pass
    except (ProgramError, LinkError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        if isinstance(error, LinkError):
            return LINK_FAILED
        return WRONG_USAGE if isinstance(error, UsageError) else BAD_INPUT
    except Exception as error:
        _print_traceback(error)
        return CRASHED
    return 0


def _print_traceback(error: Exception) -> None:
    if MICROPYTHON:
        sys.print_exception(error, sys.stderr)  # type: ignore[attr-defined]
        return
    import traceback

    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename == __file__:
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)
