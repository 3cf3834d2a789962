"""A firmware process as a source of operations."""

from collections.abc import Sequence

from zanko.core.source import Finish, Item
from zanko.errors import ZankoError
from zanko.links.process import FirmwareProcess
from zanko.links.source import LinkSource
from zanko.programs import Program


class FirmwareSource(LinkSource):
    def __init__(
        self,
        program: Program,
        arguments: Sequence[str] = (),
        micropython: bool = False,
        override: str | None = None,
    ) -> None:
        self._process = FirmwareProcess(program, arguments, micropython)
        super().__init__(self._process, override, once=True)

    def take(self, patience: float) -> Item | None:
        """The run ends with the process, not with its link: only then is a crash known."""
        item = super().take(patience)
        if isinstance(item, Finish):
            if not self._ended:
                return b""
            self._check_ending()
        return item

    def _check_ending(self) -> None:
        self._process.check_exit()
        if not self._receiver.channel:
            raise ZankoError(f"{self.name} ended, and had opened no link")
