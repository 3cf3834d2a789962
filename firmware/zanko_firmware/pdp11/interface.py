"""The asynchronous bus interface from the PDP-11's side, and the time that the PDP-11 takes."""

from zanko_protocol import kyoto
from zanko_protocol.bus import Bus
from zanko_protocol.kyoto import ADR, CAR, CSR, DBR, DRIVE, IMAGE_BUS

_LUMP = 4000  # cycles that are waited for at once: 5 ms


class Interface:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._owed = 0  # cycles charged, less those that register writes have already taken
        self._next = self._value = -1  # what the registers hold for the next point, if known

    def write(self, select: int, address: int, data: int) -> None:
        self._aim(kyoto.WRITE, address)
        self._bus.write(DBR, data & 0xFFFF)
        self._bus.write(CSR, select | DRIVE)

    def read(self, select: int, address: int) -> int:
        self._aim(kyoto.READ, address)
        self._bus.write(CSR, select | DRIVE)
        return self._bus.read(DBR)[0]

    def light(self) -> "tuple[int, int, int] | None":
        """The terminal, X and Y at which a pen has seen light since it was last asked."""
        if not self._bus.read(CSR)[0] & kyoto.PEN_LIGHT:
            return None
        self._next = -1
        self._bus.write(CAR, kyoto.PEN_COORDINATES)
        word = self._bus.read(ADR)[0]
        return word >> 13, word & 0x1FFF, self._bus.read(DBR)[0]

    def plot(self, address: int, count: int, value: int, blinking: bool) -> None:
        """Write points side by side. Registers that already hold the right word are left alone."""
        write, writes = self._bus.write, count
        if self._next < 0 or value != self._value:
            write(DBR, value)
            self._value = value
            writes += 1
        if address >> 16 != self._next >> 16:
            write(CAR, kyoto.WRITE_AND_STEP | address >> 16)
            writes += 1
        if address != self._next:
            write(ADR, address & 0xFFFF)
            writes += 1
        write(CSR, (IMAGE_BUS | DRIVE | blinking,) * count)
        self._next = address + count
        self._owed -= writes

    def charge(self, cycles: int) -> None:
        self._owed += cycles
        if self._owed > _LUMP:
            self.settle()

    def settle(self) -> None:
        if self._owed > 0:
            self._bus.wait(self._owed * kyoto.CYCLE_NS)
            self._owed = 0

    def finish(self) -> None:
        """Wait for the display. After this a program may use the registers as it likes."""
        self.settle()
        self._next = -1
        self._bus.wait_ready()

    def _aim(self, control: int, address: int) -> None:
        self._next = -1
        self._bus.write(ADR, address & 0xFFFF)
        self._bus.write(CAR, control | address >> 16)
