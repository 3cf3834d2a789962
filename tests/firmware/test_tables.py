"""The readers that the plotting programs share: files, decimals and tables."""

import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zanko_firmware import decimals, files
from zanko_firmware.decimals import ONE
from zanko_firmware.program import ProgramError
from zanko_firmware.table import Table

POINTS = [(0, Fraction("-1.5")), (Fraction("0.25"), 2), (3, Fraction("1234.5"))]


@pytest.fixture
def table(tmp_path):
    def table(text, **options):
        (tmp_path / "a.csv").write_bytes(text.encode())
        return Table(str(tmp_path / "a.csv"), **options)

    return table


def points(table):
    return [(Fraction(x, ONE), Fraction(y, ONE)) for _, x, y in table.rows()]


@pytest.mark.parametrize(
    "text",
    [
        "0,-1.5\n0.25,2\n3,1234.5",
        "\ufeffx,y\r\n0,-1.5\r\n\r\n.25,2.\r\n+3,1.2345E3\r\n,\r\n",
        "Run 7, 1968\n\ntime (s),volts\n0, -1.5\n0.25, 2\n3, 1234.5\nTotal,1235\n",
        "sep=;\nx;y\n0;-1,5\n0,25;2\n3;1.234,5\n",
        "0;-1.5;\n0.25;2;\n3;1'234.5;\n",
        '"x","y"\n"0","-1,5"\n"0,25","2"\n"3","1\u202f234,5"\n',
        '0,-1.5\n0.25,2\n3,"1,234.5"\n',
        "x\ty\r0\t−1,5\r0,25\t2\r3\t1234,5\r",
        "# gnuplot\n  0   -1.5\n 0.25  2\n 3 1234.5\n",
        "0,(1.5)\n0.25,2\n3,1234.5\n",
        "0;1,5-\n0,25;2\n3;1234,5\n",
        "0 -1,5\n0,25 2\n3 1234,5\n",
        ",x,y\n,0,-1.5\n,0.25,2\n,3,1234.5\n",
        "時刻，値\n０，－１．５\n０．２５，２\n３，￥１２３４．５\n",
        "x,y\n0,-1.5\n0.1,\n,7,7\nx,y\n0.25,2\n1,NaN\n3,1234.5\n",
    ],
)
def test_every_spelling_gives_the_same_points(table, text):
    assert points(table(text)) == POINTS


def test_what_is_left_out_is_told(table, capsys):
    table("O,1,3\n1,2,3\n#DIV/0!,2,3\n4,5,6\nthe end\n")
    assert capsys.readouterr().err.splitlines() == [
        "a.csv: took line 1 for the header",
        "a.csv: using the first two of 3 columns",
        "a.csv: left out 1 of the rows, for a missing value",
        "a.csv: left out the text from line 5 on",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a.csv: no row has two numbers"),
        ("1\n2\n3\n", "no row has two numbers"),
        ("1,2\n2,x3\n3,4\n", 'a.csv:2: "2" and "x3" should be two numbers'),
        ("1;2,5\n2;2.5\n3;1\n", "a.csv:2:"),
        ("x,y\n1,5,2,5\n", "a.csv:2: more cells than the header"),
        ("1\t500\n2\t1,250\n", "a.csv:2: .* --decimal"),
        ("9" * 20_000, "a.csv:1: a line may have"),
    ],
    ids=range(7),
)
def test_a_bad_or_doubtful_table_is_refused_with_its_line(table, text, message):
    with pytest.raises(ProgramError, match=message):
        table(text)


def test_the_user_can_say_what_a_comma_means(table):
    assert points(table("2\t1,250", decimal="point")) == [(2, 1250)]
    assert points(table("2\t1,250", decimal="comma")) == points(table("2;1,250")) == [(2, 1.25)]


def test_labels_are_any_text(table):
    found = table('Sales\nplace,yen\nRoom 1,5\n"Ueno, Tokyo",7\n', labels=True)
    assert [(name, y // ONE) for name, _, y in found.rows()] == [("Room 1", 5), ("Ueno, Tokyo", 7)]
    assert found.heading == ["place", "yen"]


def test_dates_and_times_count_in_seconds(table):
    moments = ["1900-02-28 00:00", "1968-10-29T09:30:15", "2000-03-01", "2024-02-29 23:59"]
    found = [x for x, _ in points(table("".join(f"{moment},1\n" for moment in moments)))]
    parsed = [datetime.datetime.fromisoformat(moment) for moment in moments]
    assert [x - found[0] for x in found] == [(at - parsed[0]).total_seconds() for at in parsed]


@given(st.integers(-(10**15), 10**15), st.integers(-40, 40), st.integers(1, 12))
def test_decimals_agree_with_pythons_own(digits, exponent, precision):
    exact = Decimal(f"{digits}e{exponent}")
    value = decimals.parse(str(exact))
    assert Fraction(value, ONE) == Fraction(exact)
    assert Decimal(decimals.show(value, precision)) == Context(precision, ROUND_HALF_UP).plus(exact)


def test_a_file_reads_the_same_wherever_a_block_ends(tmp_path):
    for lead in range(500, 513):
        (tmp_path / "a").write_bytes(("x" * lead + "😀あ\r\né\r\r\n").encode())
        assert "".join(files.characters(str(tmp_path / "a"))) == "x" * lead + "😀あ\né\n\n"


def test_an_unreadable_file_is_one_clear_line(tmp_path):
    (tmp_path / "a").write_bytes("あ".encode("shift_jis"))
    for name, message in (("a", "not text in UTF-8"), ("b", "no such file"), ("", "is a folder")):
        with pytest.raises(ProgramError, match=message):
            list(files.lines(str(tmp_path / name)))
