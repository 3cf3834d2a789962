"""The command line. Each command imports what it needs when it runs, so that --help is quick."""

import os
import signal
import sys

from zanko.errors import FirmwareFailed, ZankoError


def main() -> None:
    from zanko.cli.commands import app

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="zanko")
    except FirmwareFailed as error:
        sys.exit(error.status)
    except ZankoError as error:
        say(str(error))
        sys.exit(1)
    except BrokenPipeError:  # as in `zanko dump FILE | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def say(message: str) -> None:
    """One line for the user. Standard output is kept for results, or may be the link."""
    line = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    print(f"zanko: {line}", file=sys.stderr, flush=True)
