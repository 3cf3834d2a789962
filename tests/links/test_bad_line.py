import pytest

from tests.links import bad_line
from tests.support import tool


@pytest.mark.parametrize("rate", bad_line.RATES)
@pytest.mark.parametrize("sender", bad_line.SENDERS)
def test_a_bad_line_changes_neither_picture_nor_replies_nor_time(sender, rate):
    if sender == "micropython":
        tool("micropython")
    out, back = bad_line.run(3, rate, sender)
    assert out and (back or rate < 1e-4)
