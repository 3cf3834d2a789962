"""What only a POSIX system can do."""

import os
import tty

from zanko.links.transports import Pipes


class Pty(Pipes):
    """A new pseudo-terminal, which the far end opens by name as a serial port."""

    def __init__(self) -> None:
        # Holding the far side open keeps it raw, and keeps reads waiting, between senders.
        master, self._far_side = os.openpty()
        tty.setraw(self._far_side)
        super().__init__(os.ttyname(self._far_side), master, master)
