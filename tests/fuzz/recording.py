"""A recording plays or is refused with a clear error. Most are built of sound chunks."""

import io
from itertools import islice

from tests.fuzz.common import OPERATIONS, collect, joined, pieces, play
from zanko.devices import NAMES
from zanko.errors import ZankoError
from zanko.recording import zrec
from zanko.recording.dump import dump
from zanko.recording.listing import read_listing

_CHUNKS = [*((ord("O"), body) for body in OPERATIONS), (ord("P"), OPERATIONS[-1])]
SEEDS = [joined((ord("D"), name.encode()), *_CHUNKS) for name in NAMES]
SEEDS += [zrec.header("videodisk") + zrec.chunk(b"O", OPERATIONS[0]) + zrec.chunk(zrec.END)]


def check(data):
    if not data.startswith(zrec.MAGIC):
        chunks = (zrec.chunk(bytes([kind]), body) if kind else body for kind, body in pieces(data))
        data = zrec.MAGIC + b"\1\0" + b"".join(chunks)
    items = collect(zrec.read_recording(io.BytesIO(data), "fuzz"))
    play(items)
    lines = collect(islice(dump(items, "fuzz", None, lambda note: None), 500))
    if lines:
        listing = "\n".join(lines).encode()
        try:
            list(read_listing(io.BytesIO(listing), listing, "the dump"))
        except ZankoError as error:  # the recording is refused for the same wait
            assert "at most 366 days" in str(error)
