"""A listing is read or refused with a clear error, and its dump can be read again."""

import io
from itertools import islice

from tests.fuzz.common import collect, play
from zanko.devices import NAMES
from zanko.recording.dump import dump
from zanko.recording.listing import read_listing

_LINES = """write 0 0o110120 0x7f 1_0  # 図
read 1 3
wait 1.5us
wait ready
wait input 2 ms
poll 1 0x01 0b0 1s
pen 100 -200 at 3ms
key "#\\u3042\\n"
key 'x'
key enter
stick 1 2
drag 1 2
lift
hangup
stop at 9s
"""
SEEDS = [f"device {name}\n{_LINES}".encode() for name in NAMES]
SEEDS += [f"device videodisk\r\n{_LINES}".encode(code) for code in ("utf-16", "cp932", "utf-8-sig")]


def _read(data):
    return read_listing(io.BytesIO(data), data, "fuzz")


def check(data):
    items = collect(_read(data))
    play(items)
    lines = list(islice(dump(items, "fuzz", None, print), 500))
    if lines:
        list(_read("\n".join(lines).encode()))
