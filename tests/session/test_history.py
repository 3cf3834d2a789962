from tests.support import drain
from zanko.core.machine import Machine
from zanko.devices import configure
from zanko.session.history import CONTEXT, History
from zanko_protocol import ops

SHIFT_OUT, POINT = b"\x0e", b"\x26\x52\x52\x52"


def test_a_long_page_is_still_read_in_the_set_that_it_shifted_to():
    machine = Machine(configure("videotex"))
    history = History(machine)
    for data in (SHIFT_OUT, POINT * CONTEXT, POINT * 3):
        machine.feed(b"".join(ops.write(0, data)))
        drain(machine)
        meanings = [meaning for _, meaning in history.latest()]
    assert len(meanings) > 10
    assert all(meaning.startswith("POINT ABS") for meaning in meanings)
