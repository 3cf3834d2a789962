"""Reads a portable bitmap, plain (P1) or raw (P4), a row at a time, and fits it to the screen."""

from zanko_firmware import files
from zanko_firmware.program import ProgramError
from zanko_protocol.videophone import HEIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MAX_SIDE = 20_000
_SPACE = b" \t\r\n\x0b\x0c"
_MARKS = (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")  # an editor's, on a plain file


class Bitmap:
    def __init__(self, path: str) -> None:
        self._name = files.base_name(path)
        self._blocks = files.blocks(path)
        self._data = b""
        self._wide = False  # a plain file in UTF-16, whose zero bytes are dropped
        self._fill(4)
        for mark in _MARKS:
            if self._data.startswith(mark):
                self._data = self._data[len(mark) :]
        if b"\0" in self._data[:2]:
            self._wide, self._data = True, self._data.replace(b"\0", b"")
        magic = self._word().upper()
        if magic not in (b"P1", b"P4"):
            raise self._error("not a PBM file; `convert picture.png picture.pbm` makes one")
        self._raw = magic == b"P4"
        self.width, self.height = self._side(), self._side()

    def rows(self) -> "Iterator[int]":
        """Each row as a number, with the leftmost dot highest. Black is 1."""
        if self._raw:
            size = (self.width + 7) // 8
            for _ in range(self.height):
                yield int.from_bytes(self._take(size), "big") >> -self.width % 8
            return
        digits = b""
        for _ in range(self.height):
            while len(digits) < self.width:
                digits += self._dots()
            row, digits = digits[: self.width], digits[self.width :]
            if row.count(b"0") + row.count(b"1") != len(row):
                raise self._error("the dots of a plain PBM file must be 0 or 1")
            yield int(row.decode(), 2)

    def _dots(self) -> bytes:
        """The next stretch of a plain file, less its spaces and comments."""
        self._fill(1)
        stretch = self._data.split(b"#", 1)[0]
        return b"".join(self._take(len(stretch)).split()) if stretch else self._word()

    def _side(self) -> int:
        word = self._word()
        if not (word.isdigit() and len(word) < 10 and 1 <= int(word.decode(), 10) <= MAX_SIDE):
            raise self._error(f"the width and the height must be numbers from 1 to {MAX_SIDE}")
        return int(word.decode(), 10)

    def _word(self) -> bytes:
        """Up to the next space, which is taken too."""
        word, in_comment = b"", False
        while len(word) < 64 and (not word or self._fill(1)):
            byte = self._take(1)
            if byte == b"#" or in_comment:
                in_comment = byte not in b"\r\n"
                if in_comment:
                    continue
            if byte not in _SPACE:
                word += byte
            elif word:
                break
        return word

    def _fill(self, count: int) -> bool:
        if len(self._data) < count:
            for block in self._blocks:
                self._data += block.replace(b"\0", b"") if self._wide else block
                if len(self._data) >= count:
                    break
        return len(self._data) >= count

    def _take(self, count: int) -> bytes:
        if not self._fill(count):
            raise self._error("the file ends before its picture does")
        taken, self._data = self._data[:count], self._data[count:]
        return taken

    def _error(self, message: str) -> ProgramError:
        return ProgramError(f"{self._name}: {message}")


def screen_rows(path: str, invert: bool = False, photo: bool = False) -> "Iterator[int]":
    """A picture for EDITA, centred, with its black as light.

    A large one shrinks. Then any dot lights its pixel, which keeps thin lines; with `photo`, one
    dot stands for its neighbours, which keeps tones.
    """
    bitmap = Bitmap(path)
    across, down = bitmap.width, bitmap.height
    width = max(1, min(across, WIDTH, across * HEIGHT // down))
    height = max(1, min(down, HEIGHT, down * WIDTH // across))
    if (width, height) != (across, down):
        files.tell(path, f"shrunk from {across} × {down} to {width} × {height}")
    yield from [0] * ((HEIGHT - height) // 2)
    merged, done = 0, 0
    for y, row in enumerate(bitmap.rows()):
        merged = (0 if photo else merged) | (row ^ (1 << across) - 1 if invert else row)
        if (y + 1) * height >= (done + 1) * down:
            yield _narrowed(merged, across, width, photo) << (WIDTH - width + 1) // 2
            merged, done = 0, done + 1


def _narrowed(row: int, across: int, width: int, photo: bool) -> int:
    if width == across:
        return row
    dots = 0
    for x in range(width):
        start, end = x * across // width, (x + 1) * across // width
        if row >> start & (1 if photo else (1 << end - start) - 1):
            dots |= 1 << x
    return dots
