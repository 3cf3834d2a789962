import unicodedata

import numpy as np
import pytest

import zanko
from zanko_firmware.pdp11.characters import glyphs
from zanko_firmware.pdp11.displayfile import DisplayFile, rgb
from zanko_firmware.pdp11.driver import Kyoto
from zanko_protocol.kyoto import GLYPHS


def lit(build):
    file, display = DisplayFile(), zanko.open("kyoto")
    build(file)
    Kyoto(display).draw(file)
    assert display.warnings == []
    return display.picture().any(axis=2)[::-1]


def spelled(text):
    return "".join(GLYPHS[glyph] for glyph in glyphs(text))


def test_lines_are_plain_vt11_code():
    file = DisplayFile()
    file.line(0o100, 0o200, 0o110, 0o170, 0o410, 0o170)
    expected = [0o114000, 0o100, 0o200, 0o104000, 0o42110, 0o110000, 0o40300, 0]
    assert list(file.words) == expected


def test_figures_may_reach_beyond_the_screen():
    assert lit(lambda file: file.box(-1000, -1000, 2000, 2000, filled=True)).all()
    assert np.array_equal(lit(lambda file: file.line(-1000, -1000, 2000, 2000)), np.eye(512))
    assert not lit(lambda file: file.point(-2, 5)).any()


def test_size_and_italics_end_with_their_text():
    def after(file):
        file.text(0, 1500, "off the screen", 3, italic=True)
        file.text(0, 0, "Ab")

    assert np.array_equal(lit(after), lit(lambda file: file.text(0, 0, "Ab")))


def test_every_full_width_kana_is_spelled_as_unicode_spells_it_in_half_width():
    for code in range(0x30A1, 0x30F5):
        if chr(code) not in "ヮヰヱ":
            assert unicodedata.normalize("NFKC", spelled(chr(code))) == chr(code)
    assert spelled("がっこう Ａ“光”") == 'ｶﾞｯｺｳ A"□"'


def test_rgb_takes_the_nearest_levels():
    assert [rgb(255, 0, 0), rgb(0, 146, 85), rgb(17, 19, 255)] == [0xE0, 0b10001, 0b111]


def test_what_no_word_can_hold_is_refused():
    file = DisplayFile()
    with pytest.raises(ValueError, match="coordinate 5000 is not between"):
        file.line(0, 0, 5000, 0)
    with pytest.raises(ValueError, match="at most 28416 words"):
        file.add(*[0] * 30000)
    with pytest.raises(ValueError, match="picture 1 is not one of 0"):
        Kyoto(zanko.open("kyoto")).draw(file, 1)
