import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.firmware.neac2200.screen import dots, page_of, phone
from zanko_firmware.neac2200.patterns import Patterns, width_of
from zanko_firmware.neac2200.programs.page import PAGE
from zanko_firmware.neac2200.spelling import letters

KANA = [chr(code) for code in (*range(0x3041, 0x3097), *range(0x30A1, 0x30FB))]
JIS = "".join(
    bytes([row, cell]).decode("euc_jp", "ignore")
    for row in range(0xA1, 0xF5)
    for cell in range(0xA1, 0xFF)
)


def pages(text):
    return list(phone().pages(text))


@pytest.mark.parametrize(("kanji", "katakana"), [(9, 0), (0, 13), (2, 10), (3, 9)])
def test_a_line_holds_what_the_paper_says_and_not_a_letter_more(kanji, katakana):
    line = "電" * kanji + "ア" * katakana
    assert pages(line + "ア") == [line + "\nア"]
    assert not page_of(line)[26:].any()


def test_a_page_holds_nine_lines_and_editb_returns_the_rest():
    driver = phone()
    assert driver.EDITB("電" * 81 + "話機") == "話機"
    rows = np.flatnonzero(dots(driver.bus).any(axis=1))
    assert len(np.flatnonzero(np.diff(rows) > 5)) == 8
    assert [len(page.replace("\n", "")) for page in pages("電" * 170)] == [81, 81, 8]


def test_letters_are_2_pixels_apart_and_lines_5():
    page = page_of("電電\n電")
    assert np.array_equal(page[6:26, 5:23], page[6:26, 25:43])
    assert np.array_equal(page[6:26, 5:23], page[31:51, 5:23])


def test_every_line_of_fig_2_fits():
    assert pages(PAGE) == ["".join(letters(PAGE))]


def test_all_of_jis_levels_1_and_2_has_a_pattern_of_6_bit_characters():
    patterns = Patterns()
    assert sum("一" <= character <= "龠" for character in JIS) == 6355 + 1  # and the sign 仝
    for letter in letters(" ".join(JIS + "".join(map(chr, range(0x20, 0x7F))))):
        pattern = patterns.pattern(letter)
        assert max(pattern) < 64, letter
        assert any(pattern) or letter.isspace(), letter
        assert width_of(pattern) == patterns.width(letter)


def test_letters_have_the_papers_widths():
    driver = phone()
    assert [driver.width(letter) for letter in "漢あアガヱA7。-"] == [18, 18, *[12] * 5, 6, 6]
    assert driver.width("7", small=True) == 6


def test_the_internal_code_agrees_with_unicodes_own_tables():
    for character in [*KANA, *map(chr, range(0xFF01, 0xFF5E)), *map(chr, range(0xFF61, 0xFF9E))]:
        assert list(letters(character)) == [unicodedata.normalize("NFKD", character)]


@pytest.mark.parametrize(
    "spelling",
    [
        "ｶﾞｲﾄﾞ､ﾊﾟﾝ｡ｳﾞｨｰ がぱ A1",
        "カ゛イト゛、ハ゜ン。ウ゛ィー か゛は゜ Ａ１",
        unicodedata.normalize("NFD", "\ufeffガイド、パン。ヴィー がぱ\ufe00 A1"),
    ],
    ids=["half-width", "spacing", "combining"],
)
def test_every_spelling_of_kana_gives_the_same_page(spelling):
    assert np.array_equal(page_of(spelling), page_of("ガイド、パン。ヴィー がぱ A1"))


def test_windows_and_the_standard_read_shift_jis_to_the_same_letters():
    data = JIS.encode("shift_jis")
    assert list(letters(data.decode("cp932"))) == list(letters(data.decode("shift_jis")))


def test_a_voicing_mark_is_composed_in_the_kanas_cell_and_hides_none_of_it():
    patterns = Patterns()
    for voiced in "ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポヴ":
        (letter,) = letters(voiced)
        whole, plain, mark = (int.from_bytes(patterns.pattern(x)) for x in (letter, *letter))
        assert whole == plain + mark, voiced


def test_no_two_kana_look_alike():
    patterns = Patterns()
    kana = list(letters("".join(c for c in KANA if c not in "ゕゖ")))
    assert len({patterns.pattern(letter) for letter in kana}) == len(kana)


def test_a_character_with_no_glyph_is_a_box_and_a_warning():
    driver = phone()
    driver.EDITB("😀한😀")
    box = np.ones((16, 16), bool)
    box[1:-1, 1:-1] = False
    assert np.array_equal(dots(driver.bus)[8:24, 6:22], box)
    said = [(warning.message[:32], warning.times) for warning in driver.bus.warnings]
    assert said == [
        ("there is no glyph for U+1F600 😀;", 2),
        ("there is no glyph for U+D55C 한; ", 1),
    ]


@pytest.mark.parametrize(
    ("text", "broken"),
    [
        ("一二三四五六七八九十。", "一二三四五六七八九\n十。"),
        ("一二三四五六七八九」。", "一二三四五六七八\n九」。"),
        ("一二三四五六七八九「十", "一二三四五六七八九\n「十"),
        ("the picture telephone", "the picture\ntelephone"),
        ("ABCDEFGHIJKLM    N", "ABCDEFGHIJKLM\nN"),
        ("ABCDEFGHIJKLMN", "ABCDEFGHIJKLM\nN"),
        ("一二三四五六七八九\n十", "一二三四五六七八九\n十"),
    ],
)
def test_lines_break_where_a_reader_expects(text, broken):
    assert [line.rstrip() for line in pages(text)[0].split("\n")] == broken.split("\n")


@given(st.text("電ア。「A -\n\f", max_size=300))
def test_pages_lose_no_letter_and_never_overflow(text):
    driver = phone()
    found = list(driver.pages(text))
    assert "".join("".join(found).split()) == "".join(text.split())
    for page in found:
        assert next(driver.pages(page)).rstrip() == page.rstrip()
        assert page.count("\n") < 9
        assert all(driver.width(line.rstrip()) <= 189 for line in page.split("\n"))


def test_editc_takes_letters_back_across_a_line_break():
    driver = phone()
    driver.EDITC("12345678901234\b\b電\b7")
    assert np.array_equal(dots(driver.bus)[:230], page_of("1234567890127"))
