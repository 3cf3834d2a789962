"""The three ways to run a display file (Hiraishi and Yajima 1980, section 3).

              display controller     coordinate unit
Hardware      hardware               hardware
UnitStage     DFINTP                 hardware
Simulator     DFINTP                 DFINTP
"""

from zanko_firmware.pdp11.displayfile import ORIGIN
from zanko_firmware.pdp11.interface import Interface
from zanko_protocol import kyoto
from zanko_protocol.bus import Bus
from zanko_protocol.kyoto import CONTROLLER_BUS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class Hit:
    """What the pen's interrupt handler gets. X and Y are in the screen's 1024 units."""

    def __init__(self, word: int, address: int, name: int, x: int, y: int) -> None:
        self.word = word
        self.address = address
        self.name = name
        self.x = x
        self.y = y
        self.terminal = 0

    def __repr__(self) -> str:
        return f"Hit(0o{self.word:o}, 0o{self.address:o}, {self.name}, {self.x}, {self.y})"


class Stage:
    def __init__(self, bus: Bus, interface: Interface) -> None:
        self._bus = bus
        self._interface = interface

    def draw(self, words: "Sequence[int]", picture: int, side: int, bits: int) -> None:
        raise NotImplementedError

    def find(self, words: "Sequence[int]", x: int, y: int, mask: int, side: int) -> "Hit | None":
        raise NotImplementedError


class Hardware(Stage):
    def draw(self, words: "Sequence[int]", picture: int, side: int, bits: int) -> None:
        self._load(words)
        self._interface.write(CONTROLLER_BUS, kyoto.PICTURE, picture)
        self._bus.write(kyoto.DPC, ORIGIN)

    def find(self, words: "Sequence[int]", x: int, y: int, mask: int, side: int) -> "Hit | None":
        write, read = self._interface.write, self._interface.read
        self._load(words)
        write(CONTROLLER_BUS, kyoto.PEN_X, x)
        write(CONTROLLER_BUS, kyoto.PEN_Y, y)
        write(CONTROLLER_BUS, kyoto.PEN_COLOURS, mask)
        write(CONTROLLER_BUS, kyoto.PEN_SEARCH, ORIGIN)
        if not read(CONTROLLER_BUS, kyoto.HIT):
            return None
        registers = (kyoto.HIT_WORD, kyoto.HIT_ADDRESS, kyoto.HIT_NAME, kyoto.HIT_X, kyoto.HIT_Y)
        return Hit(*(read(CONTROLLER_BUS, register) for register in registers))

    def _load(self, words: "Sequence[int]") -> None:
        self._interface.write(CONTROLLER_BUS, kyoto.FORGET, 0)
        self._bus.write(kyoto.MEMORY_ADDRESS, ORIGIN)
        self._bus.write(kyoto.MEMORY_DATA, words)
