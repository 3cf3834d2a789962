import zlib

from hypothesis import given
from hypothesis import strategies as st

from zanko_protocol import frames
from zanko_protocol.frames import Deframer, Frame

AWKWARD = st.lists(st.sampled_from(b"\xc0\xdb\xdc\xdd\xfa\0a"), max_size=40).map(bytes)
FRAMES = st.builds(
    Frame,
    st.integers(frames.HELLO, frames.BYE),
    st.binary(min_size=4, max_size=4),
    st.integers(0, 0xFFFF),
    st.binary() | AWKWARD,
)


def fed(data, step):
    deframer = Deframer()
    found = [x for n in range(0, len(data), step) for x in deframer.feed(data[n : n + step])]
    text = b"".join(x for x in found if isinstance(x, bytes))
    return [vars(x) for x in found if isinstance(x, Frame)], text


def test_a_frame_is_slip_around_a_header_a_body_and_a_crc():
    crc = zlib.crc32(b"\xfaabcd\x02\x01\xc0\xdb").to_bytes(4, "little")
    wire = b"\xc0\xfaabcd\x02\x01\xdb\xdc\xdb\xdd" + crc + b"\xc0"
    assert Frame(frames.DATA, b"abcd", 0x102, b"\xc0\xdb").encode() == wire


@given(st.lists(st.tuples(st.text(), FRAMES)), st.text(), st.integers(1, 99))
def test_frames_and_text_come_apart_however_they_are_split(pairs, last, step):
    data = b"".join(text.encode() + frame.encode() for text, frame in pairs) + last.encode()
    text = "".join(text for text, _ in pairs) + last
    assert fed(data, step) == ([vars(frame) for _, frame in pairs], text.encode())


@given(st.binary() | AWKWARD, FRAMES, st.integers(1, 99))
def test_a_frame_is_found_after_any_noise(noise, frame, step):
    assert fed(noise + frame.encode(), step)[0][-1] == vars(frame)


def test_no_flipped_bit_gives_a_different_frame():
    frame = Frame(frames.DATA, b"abcd", 7, b"\xc0 some \xdb operations")
    wire = frame.encode()
    for bit in range(8 * len(wire)):
        damaged = (int.from_bytes(wire, "big") ^ 1 << bit).to_bytes(len(wire), "big")
        assert fed(damaged + frames.END, 999)[0] in ([], [vars(frame)])


def test_an_endless_frame_is_reported_once_and_not_kept():
    deframer = Deframer()
    found = [x for _ in range(100) for x in deframer.feed(b"\xfa" * 10_000)]
    assert len(found) == 1 and frames.MAX_BODY < len(found[0].body) < 5 * frames.MAX_BODY


@given(st.binary())
def test_a_reason_holds_no_control_characters(body):
    assert not any(c < " " or "\x7f" <= c < "\xa0" for c in frames.text_of(body))
