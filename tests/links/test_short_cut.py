"""Runs of sound frames skip the general path, which is all that single bytes can take."""

import random

import pytest

from zanko.links.framed import FramedReceiver
from zanko_protocol import frames
from zanko_protocol.frames import Frame


def received(stream, step):
    console, items = [], []
    receiver = FramedReceiver(console.append)
    for start in range(0, len(stream), step):
        receiver.receive(stream[start : start + step])
    receiver.hang_up("cut")
    while (item := receiver.take()) is not None:
        if isinstance(item, bytes) and isinstance(items[-1], bytes):
            items[-1] += item
        else:
            items.append(item)
    return items, b"".join(console)


@pytest.mark.parametrize("flags", [0, frames.ONE_WAY])
def test_a_stream_gives_the_same_whole_as_byte_by_byte(flags):
    for seed in range(150):
        rng = random.Random(seed)
        wire = [frames.hello(b"abcd", "videodisk", flags).encode()]
        for number in range(40):
            body = bytes(rng.choices(b"\xc0\xdb\xdc\xddab", k=rng.randrange(12)))
            sound = Frame(frames.DATA, b"abcd", number, body).encode()
            cut = rng.randrange(len(sound))
            faults = (
                b"",
                sound * 2,
                sound[:cut] + sound[cut + 1 :],
                sound[:cut] + frames.END + sound[cut:],
                b"booting\n" + sound,
                Frame(frames.DATA, b"else", number, body).encode(),
                Frame(frames.FINISH, b"abcd", number).encode(),
            )
            wire.append(rng.choice(faults) if rng.random() < 0.06 else sound)
        stream = b"".join(wire)
        assert received(stream, rng.choice([200, 9999])) == received(stream, 1), seed
