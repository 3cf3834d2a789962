"""`zanko display` and `zanko send`: the two ends of a link."""

from pathlib import Path

import typer

from zanko import programs
from zanko.cli import say
from zanko.cli.reads import ReadPrinter
from zanko.core.source import Source
from zanko.links.process import FirmwareProcess
from zanko.links.send import send_items, send_program
from zanko.links.source import LinkSource
from zanko.links.transports import Role, Transport, open_transport
from zanko.recording.files import read_file


def _open(link: str, role: Role, baud: int) -> Transport:
    transport = open_transport(link, role, baud)
    if link == "pty":
        print(transport.name, flush=True)
    elif role == "display" and link != "-":
        say(f"waiting on {transport.name}")
    return transport


def listen(link: str, baud: int, once: bool, device: str | None) -> Source:
    return LinkSource(_open(link, "display", baud), device, once)


def send(
    what: str, link: str, arguments: list[str], baud: int, micropython: bool, device: str | None
) -> None:
    if programs.is_program(what):
        if device:
            raise typer.BadParameter("a program names its device; give --device to the display")
        program = programs.find(what)
        transport = _open(link, "computer", baud)
        send_program(FirmwareProcess(program, arguments, micropython, transport.one_way), transport)
    else:
        if arguments or micropython:
            raise typer.BadParameter("only a program takes ARGS and --micropython")
        items = read_file(Path(what), device)
        transport = _open(link, "computer", baud)
        send_items(items, transport, ReadPrinter(warnings=True), say, device)
    transport.close()
