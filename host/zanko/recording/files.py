"""Opens a recording, a listing or a page, telling them apart by content."""

import io
import re
import unicodedata
from pathlib import Path
from typing import IO

from zanko import text
from zanko.core.source import Begin, Items, Stored
from zanko.devices import NAMES, spec_of
from zanko.devices.spec import Spec
from zanko.errors import ZankoError, reason
from zanko.recording import listing, zrec
from zanko_protocol import ops

_HEAD = 65536
_FIRST_WORD = re.compile(r"(?:[\s\ufeff]++|[#＃][^\r\n]*+)*+(\S*)")


def opened(path: Path) -> tuple[IO[bytes], bytes]:
    """The file, unread, and its first bytes. It may be a pipe."""
    try:
        file = io.BufferedReader(io.FileIO(path), _HEAD)
        return file, file.peek(_HEAD)
    except OSError as error:
        raise ZankoError(f"{path}: {reason(error)}") from None


def read_file(path: Path, override: str | None = None) -> Items:
    file, head = opened(path)
    name = str(path)
    if head and zrec.MAGIC.startswith(head[: len(zrec.MAGIC)]):
        return zrec.read_recording(file, name)
    start = head.decode(text.marked_encoding(head) or "utf-8", "replace")
    first = _FIRST_WORD.match(start)
    word = unicodedata.normalize("NFKC", first[1]).lower() if first else ""
    if word not in listing.VERBS and word:
        if spec := _paged_device(head, override):
            return _read_page(file, spec)
        if re.search(r"[\0-\x08\x0e-\x19]", start):
            file.close()
            raise ZankoError(f"{name}: not a recording, a listing or a videotex page")
    return listing.read_listing(file, head, name, override)


def open_file(path: Path, override: str | None = None) -> Stored:
    return Stored(str(path), read_file(path, override))


def _paged_device(head: bytes, override: str | None) -> Spec | None:
    chosen = (override or "").lower().split()[:1]
    for spec in map(spec_of, NAMES):
        if spec.pages and ([spec.name] == chosen or spec.pages.recognise(head)):
            return spec
    return None


def _read_page(file: IO[bytes], spec: Spec) -> Items:
    assert spec.pages
    with file:
        yield Begin(spec.name)
        while data := file.read(_HEAD):
            yield b"".join(ops.write(spec.pages.port, data))
