"""Shows what a board or a program prints between frames."""

import codecs
import sys


class Console:
    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def show(self, noise: bytes) -> None:
        text = self._decoder.decode(noise).replace("\r", "")
        safe = "".join(c for c in text if (c.isprintable() or c in "\n\t\u3000") and c != "\ufffd")
        # The rest of a damaged frame is noise too, and is mostly not text.
        if len(safe) > 0.9 * len(text):
            try:
                print(safe, end="", file=sys.stdout, flush=True)
            except (OSError, UnicodeError):
                return
