import random

import pytest

from zanko_protocol import frames
from zanko_protocol.channel import WINDOW, Channel


def carry(source, sink, copies=lambda: 1):
    found = frames.Deframer().feed(source.output())
    for frame in found:
        for _ in range(copies()):
            sink.receive(frame)
    return found


def bodies(channel):
    return [frame.body for frame in channel.take()]


@pytest.mark.parametrize("seed", range(30))
def test_each_body_arrives_once_and_in_order_whatever_is_lost_or_doubled(seed):
    rng = random.Random(seed)
    loss = rng.choice([0, 0.1, 0.6])
    ends = Channel(b"same"), Channel(b"same", rng.choice([WINDOW, 128]))
    wanted = [[b"%d" % number for number in range(rng.randrange(300))] for _ in ends]
    arrived = [[], []]
    for end, sent in zip(ends, wanted, strict=True):
        for body in sent:
            end.send(body)
    for _ in range(20_000):
        way = rng.randrange(2)
        if rng.random() < 0.2:
            ends[way].ask()
        carry(ends[way], ends[1 - way], lambda: 0 if rng.random() < loss else rng.choice([1, 1, 2]))
        assert not ends[1 - way].overfull
        if rng.random() < 0.5:
            arrived[way] += bodies(ends[1 - way])
        if arrived == wanted:
            break
    assert arrived == wanted
    assert loss or ends[0].repeats == ends[1].repeats == 0


def test_numbers_wrap_around():
    near, far = Channel(b"same"), Channel(b"same")
    for turn in range(66_000 // WINDOW):
        for _ in range(WINDOW):
            near.send(b"%d" % turn)
        carry(near, far)
        assert bodies(far) == [b"%d" % turn] * WINDOW
        carry(far, near)


def test_only_the_lost_frame_is_sent_again():
    near, far = Channel(b"same"), Channel(b"same")
    for body in (b"a", b"b", b"c", b"d"):
        near.send(body)
    carry(near, far, iter([1, 0, 1, 1]).__next__)
    carry(far, near)
    assert [frame.body for frame in carry(near, far) if frame.kind == frames.DATA] == [b"b"]
    assert bodies(far) == [b"a", b"b", b"c", b"d"]


def test_a_sender_stops_when_there_is_no_room_and_is_told_when_there_is():
    near, far = Channel(b"same"), Channel(b"same", 32)
    for _ in range(100):
        near.send(b"x")
    for _ in range(10):
        carry(near, far)
        carry(far, near)
    assert (near.unsent, len(bodies(far))) == (68, 32)
    carry(far, near)
    assert len(carry(near, far)) == WINDOW
