import pytest
from hypothesis import given
from hypothesis import strategies as st

from zanko_protocol import ops, replies


def test_operations_have_the_documented_bytes():
    assert list(ops.write(1, [0x4C])) == [b"b\x01\x01\x4c"]
    assert list(ops.write(0, [0o170000, 1])) == [b"w\x00\x02\x00\xf0\x01\x00"]
    assert list(ops.read(1, 3)) == [b"r\x01\x03"]
    assert ops.wait(0x1234) == b"t\x34\x12\0\0"
    assert ops.wait(1 << 32) == b"T\0\0\0\0\x01\0\0\0"
    assert ops.poll(1, 2, 3, 4) == b"p\x01\x02\0\x03\0\x04" + bytes(7)


@given(st.integers(0, 63), st.lists(st.integers(0, 0xFFFF), max_size=40), st.integers(1, 10))
def test_a_write_of_any_length_comes_back_whole(port, values, repeats):
    found = [ops.operands(op) for op in ops.split(b"".join(ops.write(port, values * repeats)))]
    assert all(operands[0] == port for operands in found)
    assert [value for operands in found for value in operands[1:]] == values * repeats


@pytest.mark.parametrize(("port", "value"), [(64, 0), (-1, 0), (0, -1), (0, 0x10000)])
def test_a_value_or_port_out_of_range_is_refused(port, value):
    with pytest.raises(ValueError, match="is not between"):
        list(ops.write(port, [5, value]))


@given(st.lists(st.tuples(st.integers(0, 255), st.integers(0, 1 << 62), st.binary(max_size=30))))
def test_replies_parse_the_same_byte_by_byte(sent):
    parser, data = replies.Parser(), b"".join(replies.encode(*reply) for reply in sent)
    assert [reply for byte in data for reply in parser.feed(bytes([byte]))] == sent
    assert replies.Parser().feed(data) == sent
