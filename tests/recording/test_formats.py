"""Files saved by a release must open in every later one. Never rewrite a fixture: add one."""

from pathlib import Path

import numpy as np
import pytest

import zanko


@pytest.mark.parametrize("name", ["version-1.zl", "version-1.zrec"])
def test_a_released_format_still_opens_whole(name):
    display = zanko.load(Path(__file__).parent / "fixtures" / name)
    expected = np.zeros((512, 160, 3), np.uint8)
    expected[[160, 162], :20, 1] = 255
    assert np.array_equal(display.picture(), expected)
    assert (display.time_ns, display.warnings) == (100_000_000, [])
