import random

import numpy as np
import pytest

import zanko
from tests.devices.kyoto.files import FAULTY, random_file
from tests.support import drain
from zanko_firmware.pdp11.displayfile import DisplayFile
from zanko_firmware.pdp11.driver import STAGES, Kyoto
from zanko_protocol import kyoto as k
from zanko_protocol.bus import Bus, EndOfInput

DIVISIONS = ((512, 8), (512, 4), (256, 8), (1024, 2), (512, 1))


class Batched(Bus):
    """Hands the display many operations at once, as a link does, which is far quicker."""

    def __init__(self, display):
        super().__init__()
        self.machine, self.held = display._machine, []

    def _send(self, op):
        self.held.append(op)

    def _listen(self):
        self.machine.feed(b"".join(self.held))
        self.held.clear()
        drain(self.machine)
        self._hear(self.machine.take_replies())


def outcome(stage, seed):
    display = zanko.open("kyoto")
    driver, words, rng = Kyoto(Batched(display), stage), random_file(seed), random.Random(seed)
    side, bits = DIVISIONS[seed % len(DIVISIONS)]
    picture = seed % driver.divide(side, bits)
    driver.connect(0, picture)
    driver.show(words, picture)
    driver.bus.clock()
    pixels = display.picture().sum(axis=2)
    figures = np.argwhere(pixels != np.median(pixels)).tolist() or [[0, 0]]
    hits = []
    for y, x in rng.choices(figures, k=4):
        colours = rng.choice([None, None, [rng.getrandbits(8), k.WHITE]])
        hits.append(repr(driver.find(words, x, y, colours)))
    assert display.warnings == []
    return display.memory(), display.device.state.processor.image.blink.tobytes(), hits


def test_random_files_give_the_same_pixels_and_pen_hits_in_all_three_stages():
    hits = []
    for seed in range(20):
        first, *others = (outcome(stage, seed) for stage in STAGES)
        assert all(other == first for other in others), seed
        hits += first[2]
    assert "None" in hits
    assert len(set(hits)) > 25


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize("fault", [name for name in FAULTY if name != "fan out"])
def test_a_faulty_file_gives_the_same_warning_in_every_stage(stage, fault):
    words, message = FAULTY[fault]
    display = zanko.open("kyoto")
    driver = Kyoto(display, stage)
    driver.draw([k.DNOP] * 20 + [k.DHALT])  # what an earlier file left must not matter
    driver.draw(words)
    [warning] = display.warnings
    assert message in warning.message


@pytest.mark.parametrize("stage", STAGES)
def test_the_pen_waits_for_a_hit_and_searches_the_file_of_its_own_terminal(stage):
    display = zanko.open("kyoto terminals=2")
    driver = Kyoto(display, stage)
    driver.divide(512, 4)
    for picture in (1, 0):
        file = DisplayFile()
        file.line(0, 100, 400, 100)
        file.name(7 + picture)
        file.line(0, 200, 400, 200)
        driver.show(file, picture)
    display.pen(512 + 50, 461)
    with pytest.raises(EndOfInput):
        driver.pen()
    display.pen(512 + 50, 411)
    hit = driver.pen()
    assert (hit.terminal, hit.name, hit.x, hit.y) == (1, 8, 94, 200)


def test_the_simulator_drives_the_bus_once_a_point_and_takes_table_2s_time():
    display = zanko.open("kyoto")
    file = DisplayFile()
    file.box(0, 0, 199, 99, filled=True)
    Kyoto(display, "simulator").draw(file)
    assert not display.device.state.processor.loaded.any()
    assert 5000 < display.values_written < 5100
    assert display.time_ns == pytest.approx(5000 * 155_000, rel=0.005)


def test_each_stage_is_faster_than_the_one_before():
    times = []
    for stage in STAGES:
        display = zanko.open("kyoto")
        Kyoto(display, stage).draw(random_file(0))
        times.append(display.time_ns)
    assert times[0] < times[1] < times[2]
