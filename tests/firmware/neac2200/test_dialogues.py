"""The programs that a caller works by push button."""

import random
import unicodedata
from fractions import Fraction

import numpy as np
import pytest

import zanko
from tests.firmware.neac2200.screen import dots, page_of, phone
from tests.support import cli, pixels
from zanko_firmware.decimals import ONE
from zanko_firmware.neac2200.programs import calculator, service, text
from zanko_firmware.program import ProgramError
from zanko_protocol.bus import EndOfInput

OUTLINE = "# 案内\nどうぞ\n\n## 天気\n### 東京\n晴れ\n###大阪\n雨\n　＃＃ 長文\n" + "行\n" * 10
NUMBERED = "\f".join(f"第{number}頁" for number in range(1, 41))


@pytest.fixture
def call(tmp_path):
    def call(program, keys, content=None, driver=None, **options):
        driver = driver or phone()
        if content is not None:
            (tmp_path / "a.txt").write_text(content, "utf-8")
            options["file"] = str(tmp_path / "a.txt")
        for key in keys:
            driver.bus.key(key) if isinstance(key, str) else driver.bus.pen(*key)
        with pytest.raises(EndOfInput):
            program.main(driver, **options)
        assert driver.bus.warnings == []
        return dots(driver.bus)[:230]

    return call


@pytest.mark.parametrize(
    ("keys", "page"),
    [("", 1), ("*", 1), ("##", 3), ("##*", 2), ("#*#", 2), (" →\r←", 3), ("40##", 40),
     ("41#", 1), ("0#", 1), ("35#2#*", 1), ("99#7#", 7)],
)  # fmt: skip
def test_the_buttons_turn_the_pages(call, keys, page):
    assert np.array_equal(call(text, keys, NUMBERED), page_of(f"第{page}頁"))


def test_the_next_page_is_ready_in_the_second_line_and_shows_within_a_frame(tmp_path):
    (tmp_path / "a.txt").write_text("電" * 81 + "話" * 81, "utf-8")
    (tmp_path / "keys.zl").write_text('wait 10s\nkey "#"\n')
    display = zanko.run("neac2200/text", [str(tmp_path / "a.txt")], input=tmp_path / "keys.zl")
    assert np.array_equal(dots(display)[:230], page_of("話" * 81))
    assert 10 < display.time_ns / 1e9 < 10 + 1.01 / 30


def test_a_missing_page_or_an_empty_file_is_an_error(call):
    with pytest.raises(ProgramError, match="there is no page 41"):
        call(text, "", NUMBERED, page=41)
    with pytest.raises(ProgramError, match="no text"):
        call(text, "", " \n\n")


@pytest.mark.parametrize(
    ("spelling", "encoding"),
    [
        (unicodedata.normalize("NFD", "テレビ電話のページです。"), "utf-16-be"),
        ("ﾃﾚﾋﾞ電話のﾍﾟｰｼﾞです｡\r\n", "shift_jis"),
        ("テレヒ゛電話のﾍﾟｰｼﾞです。", "euc_jp"),
    ],
    ids=["utf-16", "shift_jis", "euc-jp"],
)
def test_any_encoding_gives_the_same_page(tmp_path, spelling, encoding):
    (tmp_path / "a.txt").write_bytes(spelling.encode(encoding))
    display = zanko.run("neac2200/text", [str(tmp_path / "a.txt")])
    assert np.array_equal(dots(display)[:230], page_of("テレビ電話のページです。"))


@pytest.mark.parametrize(
    ("keys", "lines"),
    [
        ("12*3#", "12×3\n=36"),
        ("1**3#*3#", "1÷3\n=0.3333333333\n×3\n=1"),
        ("2***3*4****1*****5#", "2+3×4-1.5\n=12.5"),
        ("1.5*****2#", "1.5×2\n=3"),
        ("1/3x3-1=", "1÷3×3-1\n=0"),
        ("7+-29\b=", "7-2\n=5"),
        ("8**0#", "8÷0\n0では割れません"),
        ("5*#", "5×"),
        ("5##6", "6"),
        ("1#2#3#4#5#", "5\n=5"),
    ],
)
def test_the_calculator_echoes_and_answers(call, keys, lines):
    assert np.array_equal(call(calculator, keys), page_of("[計算]\n" + lines))


def test_the_calculator_agrees_with_exact_arithmetic():
    rng = random.Random(0)
    for _ in range(200):
        terms = [(rng.choice("*/+-"), f"{rng.uniform(1, 999):.2f}") for _ in range(4)]
        exact = eval("1" + "".join(f"{o}F('{n}')" for o, n in terms), {"F": Fraction})
        entry = "1" + "".join(o + n for o, n in terms).replace("*", "×").replace("/", "÷")
        assert abs(Fraction(calculator.evaluate(entry, 0), ONE) - exact) < 1e-39


def test_no_keys_upset_the_calculator(call):
    keys = random.Random(0).choices("0123456789*****##+-x/.\bq", k=600)
    assert call(calculator, [*keys, *"9" * 50, *"**********#"]).any()


@pytest.mark.parametrize(
    ("keys", "page"),
    [
        ("9*#", "[案内]\nどうぞ\n1 天気\n2 長文"),
        ("12", "[大阪]\n雨"),
        ("12*", "[天気]\n1 東京\n2 大阪"),
        ("1101１", "[東京]\n晴れ"),
        ("2##", "行\n行"),
        ("2#*", "[長文]" + "\n行" * 8),
    ],
)
def test_the_service_goes_up_and_down_its_menus(call, keys, page):
    assert np.array_equal(call(service, keys, OUTLINE), page_of(page))


def test_each_subscriber_keeps_a_place_of_their_own(call):
    keys = ["1", (300, 9), "1", "2", (9, 9), "1"]
    both = call(service, keys, OUTLINE, phone("videophone subscribers=2"), subscribers=2)
    assert np.array_equal(both[:, :199], page_of("[東京]\n晴れ"))
    assert np.array_equal(both[:, 207:], page_of("[大阪]\n雨"))


@pytest.mark.parametrize(
    ("outline", "message"),
    [("text\n", "no line is a heading"), ("# a\n##\n", "a.txt:2:"), ("# a\n" * 10, "a.txt:10:")],
)
def test_a_bad_outline_is_refused(call, outline, message):
    with pytest.raises(ProgramError, match=message):
        call(service, "", outline)


def test_a_recorded_call_replays_to_the_same_picture(tmp_path):
    (tmp_path / "call.zl").write_text('key 2\nkey "*"\nkey 1\nwait 3s\nkey 2\n')
    live = ("--headless", "--input", "call.zl", "--record", "call.zrec", "-o", "live.png")
    cli("run", "neac2200/service", *live, cwd=tmp_path)
    cli("render", "call.zrec", "--strict", "-o", "again.png", cwd=tmp_path)
    again = pixels(tmp_path / "again.png")
    assert np.array_equal(again, pixels(tmp_path / "live.png"))
    assert np.array_equal(again[:56, :, 0] > 0, page_of("[関東]\n今日 晴れ")[:56])
