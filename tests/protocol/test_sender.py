import pytest

from zanko_protocol import frames, sender
from zanko_protocol.channel import Channel
from zanko_protocol.frames import Frame
from zanko_protocol.sender import LinkError, Sender


def kinds(data):
    return [frame.kind for frame in frames.Deframer().feed(data)]


def welcomed():
    computer = Sender(b"mine", "videodisk")
    computer.output()
    computer.receive(Frame(frames.WELCOME, b"mine", 1).encode())
    return computer


def test_the_hello_is_repeated_until_it_is_welcomed_and_never_after():
    computer = Sender(b"mine", "videodisk")
    assert kinds(computer.output()) == [frames.HELLO]
    computer.receive(Frame(frames.WELCOME, b"else", 1).encode())
    computer.waited(computer.timeout_ms)
    assert kinds(computer.output()) == [frames.HELLO]
    computer.waited(computer.timeout_ms)
    computer.receive(Frame(frames.WELCOME, b"mine", 1).encode())
    assert computer.output() == b""


def test_a_waiting_sender_asks_within_every_second_and_gives_up_after_twenty():
    computer, waited = welcomed(), 0
    with pytest.raises(LinkError, match="no display has answered for 20 s"):
        while True:
            assert computer.timeout_ms < 1000
            waited += computer.timeout_ms
            computer.waited(computer.timeout_ms)
            assert kinds(computer.output()) == [frames.ASK]
    assert 20_000 < waited < 21_000


def test_a_patient_sender_waits_for_a_host_that_is_suspended():
    computer = Sender(b"mine", "videodisk", patient=True)
    computer.waited(10**9)
    assert kinds(computer.output()) == [frames.HELLO]


def test_on_a_slow_line_the_sender_learns_not_to_ask():
    computer, display = welcomed(), Channel(b"mine")
    for _ in range(8):
        computer.send(b"y")
        (frame,) = frames.Deframer().feed(computer.output())
        asks = 0
        for _ in range(27):  # a full frame takes 270 ms at 9600 baud
            computer.waited(10)
            asks += len(kinds(computer.output()))
        display.receive(frame)
        display.report()
        computer.receive(display.output())
    assert asks == 0 and computer.timeout_ms > sender.QUICKEST_ASK_MS


@pytest.mark.parametrize("session", [b"mine", frames.ANYONE])
def test_a_refusal_gives_its_reason(session):
    computer = welcomed()
    computer.receive(frames.refusal(b"else", "not for us").encode())
    with pytest.raises(LinkError, match="the display refused: 満員"):
        computer.receive(frames.refusal(session, "満員").encode())
