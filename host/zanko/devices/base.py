"""What the host asks of a running device."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from zanko.devices.view import View
from zanko.kernels.batch import Batch
from zanko.kernels.bus import Bus
from zanko_protocol.replies import Input

S = TypeVar("S")
Picture: TypeAlias = NDArray[np.uint8]  # rows, columns, RGB


class Device(ABC, Generic[S]):
    """All that changes lives in `state`: a Record, or a NamedTuple of records and arrays.

    Only `input` and the batch may change what the device will do. The other methods just look,
    and see the device at `bus.now`.
    """

    WARNINGS: ClassVar[Mapping[int, str]]  # by code; {0} and {1} are the values given to warn()

    state: S
    batch: Batch[S]

    def __init__(self, options: Mapping[str, str], bus: Bus) -> None:
        self.options = options
        self.bus = bus

    @abstractmethod
    def picture(self) -> Picture:
        """A new array, one pixel a device pixel, with no effects."""

    @abstractmethod
    def memory(self) -> bytes:
        """The picture memory, low byte first."""

    @abstractmethod
    def view(self) -> View:
        """The registers and the mechanism, for the inspector."""

    @abstractmethod
    def probe(self, x: int, y: int) -> str:
        """The address and value of a pixel of the picture."""

    def aspect(self) -> float:
        """The screen's width over its height."""
        return 4 / 3

    def light(self) -> Picture:
        """The picture as the tube is driven, where that says more than picture()."""
        return self.picture()

    def interlaced(self) -> bool:
        return False

    def blinks(self) -> bool:
        """Whether the picture can change with time alone, once the device is ready."""
        return False

    def input(self, event: Input) -> None:
        """The user has done something. Coordinates may lie outside the picture."""

    def text(self) -> str:
        """The picture as printed text, if the Spec promises it."""
        raise NotImplementedError

    def message(self, code: int, first: int, second: int) -> str:
        return self.WARNINGS[code].format(first, second)


AnyDevice: TypeAlias = Device[Any]
