import pytest

from tests.devices.upd7220.streams import command
from zanko.core.source import Begin
from zanko.recording.dump import dump
from zanko_protocol import ops
from zanko_protocol import upd7220 as gdc


def comments(operations, device="upd7220 clock=5263000"):
    lines = dump([Begin(device), operations], "stream", None, pytest.fail)
    return [line.partition("# ")[2] for line in lines if "#" in line]


@pytest.mark.parametrize(
    ("opcode", "parameters", "meaning"),
    [
        (
            gdc.FIGS,
            gdc.figs(*gdc.line_figure(100, -10)),
            "FIGS line dir=2 DC=100 D=-80 D2=-180 D1=20 (VECTW)",
        ),
        (
            gdc.SYNC + 1,
            bytes.fromhex("10 4E 07 25 07 07 90 65"),
            "SYNC display on mixed, retrace only, 640x400, 24.83 kHz, 56.4 Hz: "
            "AW=80 HFP=10 HS=8 HBP=8 AL=400 VFP=7 VS=8 VBP=25",
        ),
        (gdc.CURS, [0x37, 0x4A, 0xE1], "CURS EAD=0x14a37 dAD=14 (CSRW)"),
        (gdc.PRAM, [0, 1, 0, 0x5E], "PRAM area 1 SAD=0x00100 LEN=480 IM"),
        (gdc.TEXTW, [0xF0, 0x0F], "PRAM pattern f0 0f"),
        (gdc.ZOOM, [0x21], "ZOOM display x3 writing x2"),
        (gdc.PITCH, [40, 1], "PITCH 40 words, with surplus"),
        (0x33, [], "WDAT low byte set"),
        (gdc.RESET3, [], "unknown opcode 0x09"),
    ],
)
def test_a_dump_reads_as_the_manual_does(opcode, parameters, meaning):
    assert comments(command(opcode, parameters)) == [meaning]


def test_parameters_between_polls_still_add_up():
    poll = ops.poll(0, gdc.FIFO_FULL, 0)
    operations = command(gdc.MASK) + poll + b"".join([*ops.write(0, [1]), poll, *ops.write(0, [2])])
    assert comments(operations)[-1] == "MASK 0x0201"
