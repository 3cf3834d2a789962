import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zanko
from tests.support import tool
from zanko_firmware.facom270.curves import sine, thin
from zanko_firmware.facom270.driver import PointPlot
from zanko_firmware.facom270.programs import console, lissajous, plot
from zanko_protocol.bus import EndOfInput


@pytest.fixture
def display():
    return zanko.open("pointplot")


def points(display):
    display.wait_ready()
    return [(word >> 8, word & 255) for word in np.frombuffer(display.memory(), "<u2").tolist()]


def test_a_short_block_is_filled_by_repeating_its_last_point(display):
    PointPlot(display).block(2, [(1, 2), (3, 4)])
    assert points(display)[15:25] == [(0, 0), (1, 2), *[(3, 4)] * 7, (0, 0)]
    assert display.warnings == []


def test_the_facom_takes_about_a_second_and_the_display_alone_a_quarter():
    times = []
    for options in ({}, {"computing_ns": 0}):
        display = zanko.open("pointplot")
        PointPlot(display, **options).show([(5, 5)])
        assert set(points(display)) == {(5, 5)}
        times.append(display.time_ns / 1e9)
    assert times == pytest.approx([1, 0.27], rel=0.06)


@pytest.mark.parametrize("picture", [[], [(1, 1)] * 513, [(1, 1), (256, 0)]], ids=len)
def test_a_picture_that_cannot_be_shown_sends_nothing(display, picture):
    with pytest.raises(ValueError, match="point"):
        PointPlot(display).show(picture)
    assert display.values_written == 0


def test_sine_is_the_nearest_whole_number():
    for angle in range(-3600, 7200, 7):
        assert abs(sine(angle, 120) - 120 * math.sin(math.radians(angle / 10))) < 0.501


@given(st.integers(513, 3000))
def test_thinning_gives_512_points_in_order_with_both_ends(count):
    kept = list(thin(((n, 0) for n in range(count)), count, 512))
    assert (len(set(kept)), kept[0], kept[-1]) == (512, (0, 0), (count - 1, 0))
    assert kept == sorted(kept)


def test_a_plot_is_scaled_to_fit(display, tmp_path, capsys):
    (tmp_path / "a.csv").write_text("-1,1000\n0,1001\n4,1003\n")
    plot.main(PointPlot(display), str(tmp_path / "a.csv"))
    assert set(points(display)) == {(0, 0), (51, 85), (255, 255)}
    assert capsys.readouterr().err == ""


def test_one_point_goes_to_the_middle(display, tmp_path):
    (tmp_path / "a.csv").write_text("7,7\n")
    plot.main(PointPlot(display), str(tmp_path / "a.csv"))
    assert set(points(display)) == {(127, 127)}


def test_a_long_table_is_thinned_with_a_word_and_keeps_its_spike(display, tmp_path, capsys):
    (tmp_path / "a.csv").write_text("".join(f"{n},{int(n == 1001)}\n" for n in range(2551)))
    plot.main(PointPlot(display), str(tmp_path / "a.csv"))
    assert (100, 255) in points(display)
    assert "a.csv: thinned 2551 points to the 512" in capsys.readouterr().err


def test_a_spreadsheets_file_plots_the_same_on_both_pythons(tmp_path):
    tool("micropython")
    (tmp_path / "a.csv").write_text("0,0.5\n1,2.25\n2.5,-1\n")
    (tmp_path / "b.csv").write_text("測定\n時刻;電圧\n0;0,5\n1;2,25\n2,5;−1\n", "shift_jis")
    plain = zanko.run("facom270/plot", [str(tmp_path / "a.csv")])
    other = zanko.run("facom270/plot", [str(tmp_path / "b.csv")], micropython=True)
    assert plain.memory() == other.memory()


def test_the_lissajous_figure_moves_a_block_at_a_time(display):
    changed = []

    class Watched(PointPlot):
        def block(self, number, some=()):
            before = points(display)
            super().block(number, some)
            after = points(display)
            changed.append({n // 8 for n in range(512) if before[n] != after[n]})

    lissajous.main(Watched(display), turns=2)
    assert all(blocks <= {count % 64} for count, blocks in enumerate(changed))
    assert sum(map(len, changed[64:])) > 50


def test_console_entries_are_joined_and_can_go_on_for_ever(display):
    clicks = iter([(10 * n, 200) for n in range(20)])

    class Clicked(PointPlot):
        def console(self):
            if click := next(clicks, None):
                display.pen(*click)
            return super().console()

    with pytest.raises(EndOfInput):
        console.main(Clicked(display))
    assert {(x, 55) for x in range(180, 191)} <= set(points(display))
    assert display.warnings == []
