import numpy as np
import pytest

from zanko.kernels.palette import painted
from zanko.kernels.record import Record, Words, array, buffers


class Inner(Record):
    lit: bool


class Outer(Record):
    count: int
    words: Words = array(np.uint16, 2)
    inner: Inner


def test_fields_at_any_depth_are_the_bytes_of_one_block():
    record = Outer.zeros()
    record.count, record.words[1], record.inner.lit = 5, 0x0707, True
    assert bytes(buffers(record)[0]).replace(b"\0", b"") == b"\5\7\7\1"
    assert not hasattr(record, "missing")


def test_a_field_that_numpy_would_hide_is_refused():
    class Clashing(Record):
        data: int

    with pytest.raises(TypeError, match=r"Clashing\.data"):
        Clashing.zeros()


def test_painting_equals_numpys_own_look_up():
    rng = np.random.default_rng(0)
    palette, pixels = (
        rng.integers(0, 256, (16, 3), np.uint8),
        rng.integers(0, 16, (9, 14), np.uint8),
    )
    assert np.array_equal(painted(pixels[:, ::2], palette), palette[pixels[:, ::2]])
