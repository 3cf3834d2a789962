"""A program did something that the hardware would mishandle."""

from typing import NamedTuple

from zanko.units import readable_duration


class DeviceWarning(NamedTuple):
    """The first time that it happened, and how many times in all."""

    message: str
    time_ns: int
    operation: int  # counted from 1; 0 where no operation is to blame
    line: int | None = None  # of the listing
    times: int = 1

    def __str__(self) -> str:
        place = f"line {self.line}, " if self.line else f"operation {self.operation}, "
        place = place if self.line or self.operation else ""
        repeats = f" ({self.times} times)" if self.times > 1 else ""
        return f"{place}at {readable_duration(self.time_ns)}: {self.message}{repeats}"
