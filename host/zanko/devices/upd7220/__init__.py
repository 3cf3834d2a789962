"""NEC's µPD7220 graphics display controller (Oguchi 1982; NEC's User's Manual, 1985)."""

from zanko.devices.spec import Port, Spec, choice, number
from zanko_protocol.upd7220 import SECOND_CHIP

_PORTS = ("parameter and status", "command and data", "DMA")

SPEC = Spec(
    name="upd7220",
    title="µPD7220 graphics display controller",
    year=1982,
    source="Oguchi, LSI Processors for Graphics and Image Display, 1982",
    history="NEC put lines, arcs and fills on one chip, which later drew the PC-9801's screen.",
    computer="micro",
    ports={
        first + port: Port(prefix + name, 8)
        for first, prefix in ((0, ""), (SECOND_CHIP, "second chip's "))
        for port, name in enumerate(_PORTS)
    },
    options=(
        choice("chip", ("7220", "7220a"), "the 7220A has more commands and flags"),
        number("clock", 5_000_000, 500_000, 16_000_000, "2xWCLK in Hz"),
        choice(
            "board",
            ("mono", "planes4", "text", "pair"),
            "one plane, 16 colours, a character ROM, or text over 16 colours on two chips",
        ),
        choice(
            "handshake", ("on", "off"), "whether an access waits until the FIFO is ready for it"
        ),
    ),
    inputs=("pen", "key"),
)
