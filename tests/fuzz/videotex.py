"""Fuzzes the videotex decoder with atheris, which is not among the project's dependencies.

    python -m tests.fuzz.videotex CORPUS_FOLDER -max_total_time=600 -max_len=256 -timeout=60

The kernels run as plain Python, which gives coverage and checks every index. Keep each finding as
a test in tests/devices/videotex/.
"""

import copy
import os
import sys
import warnings
from types import SimpleNamespace

os.environ["NUMBA_DISABLE_JIT"] = "1"

import atheris
import numpy as np

with atheris.instrument_imports(include=["zanko.devices.videotex", "zanko_protocol.videotex"]):
    from zanko.devices.videotex import hardware
    from zanko.devices.videotex.describe import DESCRIBER
    from zanko.devices.videotex.device import MODEL
    from zanko.devices.videotex.recognise import is_page

from zanko.devices import configure
from zanko.kernels.bus import FOREVER, Bus

warnings.simplefilter("error", RuntimeWarning)  # numpy's word for an overflow
# Plain Python is far slower, so a runaway macro gets far less rope.
hardware.CREDIT_SCREENS, hardware.SCREENS_A_BYTE, hardware._LEAST_SCREEN = 4, 1, 4096
OPTIONS = configure("videotex size=16x12").options


def loosened(record):
    """A record as an object, whose fields are ten times quicker to reach."""
    fields = {name: record[name] for name in record.dtype.names}
    for name, value in fields.items():
        if isinstance(value, np.generic):
            fields[name] = loosened(value) if value.dtype.names else value.item()
    return SimpleNamespace(**fields)


DEVICE = MODEL(OPTIONS, Bus.zeros())
POWER_ON = loosened(DEVICE.state.terminal), DEVICE.state.pixels, loosened(DEVICE.bus)


def try_page(page):
    t, pixels, bus = copy.deepcopy(POWER_ON)
    state = DEVICE.state = DEVICE.state._replace(terminal=t, pixels=pixels)
    DEVICE.bus = bus
    for byte in page:
        bus.now += hardware.write(state, bus, 0, byte)
        hardware.advance(state, bus, FOREVER - 1)
    t.ending = True
    hardware.advance(state, bus, FOREVER - 1)
    assert t.taken == len(page)
    assert all(abs(value) < 1 << 62 for value in vars(t).values() if isinstance(value, int))
    assert DEVICE.picture().shape == (12, 16, 3)
    assert DEVICE.view().registers

    is_page(page)
    describer = DESCRIBER(OPTIONS)
    lines = [*describer.write(0, page), *describer.flush()]
    assert bytes(byte for line in lines for byte in line.values) == page


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_page)
    atheris.Fuzz()
