"""Figures 4-21 to 4-26 of NEC's User's Manual."""

import pytest

from tests.devices.upd7220.board import PITCH, Board, drawn
from zanko_protocol import upd7220 as gdc

E = [0xFF, 1, 1, 0xFF, 1, 1, 1, 0xFF]  # bytes 8 to 15


def test_fig_4_21_a_rectangle_of_27_by_9_starts_down_and_turns_left():
    board = Board()
    board.send(gdc.WDAT + gdc.COMPLEMENT)  # so a corner drawn twice would show
    board.at(100, 50)
    board.figure(gdc.RECTANGLE + 0, 3, 8, 26, -1, 8)
    rows = ["*" * 27, *["*" + "." * 25 + "*"] * 7, "*" * 27]
    assert board.dots == drawn(" ".join(rows), 100, 50)
    assert board.cursor() == (50 * PITCH + 6, 1 << 4)


def character(figure, zoom):
    board = Board()
    board.send(gdc.ZOOM, [zoom - 1])
    board.send(gdc.TEXTW, E)
    board.at(100, 50)
    board.figure(figure + gdc.RIGHT, 7)
    return board.dots


def test_fig_4_22_a_slanted_character_moves_a_dot_each_row():
    regular = "******** * * ******** * * * ********"
    slanted = """
        .......********
        ......*
        .....*
        ....********
        ...*
        ..*
        .*
        ********"""
    assert character(gdc.CHARACTER, 1) == drawn(regular, 100, 43)
    assert character(gdc.SLANTED, 1) == drawn(slanted, 100, 43)


def test_fig_4_23_at_zoom_2_a_slant_moves_two_dots_every_two_rows():
    bar = "*" * 16
    regular = [bar, bar, *["**"] * 4, bar, bar, *["**"] * 6, bar, bar]
    indents = (14, 14, 12, 12, 10, 10, 8, 8, 6, 6, 4, 4, 2, 2, 0, 0)
    slanted = ["." * indent + row for indent, row in zip(indents, regular, strict=True)]
    assert character(gdc.CHARACTER, 2) == drawn(" ".join(regular), 100, 35)
    assert character(gdc.SLANTED, 2) == drawn(" ".join(slanted), 100, 35)


def test_fig_4_24_a_5_by_7_character_in_direction_6_has_byte_15_on_top():
    board = Board()
    board.send(gdc.TEXTW, [0, 0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x1F])
    board.at(104, 50)
    board.figure(gdc.CHARACTER + 6, 6, 5, 5)
    assert board.dots == drawn("***** * * **** * * *****", 100, 50)


def test_fig_4_25_a_fill_of_19_by_21_is_a_plain_tiling():
    board = Board()
    board.send(gdc.TEXTW, [0x40, 0xC0, 0x20, 0x10, 0x08, 0x05, 0x03, 0x0F])
    board.at(118, 50)
    board.figure(gdc.CHARACTER + 6, 20, 19, 19)
    tile = """
        ***....****....****
        .**......**......**
        *.*.....*.*.....*.*
        .......*.......*...
        ......*.......*....
        .....*.......*.....
        ...**......**......
        ....*.......*......"""
    assert board.dots == drawn(" ".join((tile * 3).split()[:21]), 100, 50)


ROWS = [list(range(first, first + 4)) for first in range(1, 25, 4)]
COLUMNS = [
    [3, 4, 7, 8, 11, 12, 15, 16, 19, 20, 23, 24],
    [1, 2, 5, 6, 9, 10, 13, 14, 17, 18, 21, 22],
]
LOW_BYTES = [[first, 0, first + 1, 0] for first in range(1, 12, 2)]
# The figure prints a stray 5 and 6 among these.
HIGH_BYTES = [[0, 2, 0, 4, 0, 6, 0, 8, 0, 10, 0, 12], [0, 1, 0, 3, 0, 5, 0, 7, 0, 9, 0, 11]]


@pytest.mark.parametrize(
    ("width", "direction", "d", "block"),
    [
        (gdc.WORD, 2, 3, ROWS),
        (gdc.WORD, 4, 3, COLUMNS),
        (gdc.LOW_BYTE, 2, 1, LOW_BYTES),
        (gdc.HIGH_BYTE, 4, 1, HIGH_BYTES),
    ],
)
def test_fig_4_26_dma_moves_a_rectangle_both_ways(width, direction, d, block):
    board, count = Board(), 6 * (d + 1)
    start = (10 + (direction == 4)) * PITCH
    board.at_word(start)
    board.send(gdc.FIGS, gdc.figs(direction, 5, d))
    board.send(gdc.DMAW + width)
    board.display.write(gdc.DMA_PORT, range(1, count + 1))
    octets = board.words[: 20 * PITCH].view("u1").reshape(20, -1)
    assert octets[10 : 10 + len(block), : len(block[0])].tolist() == block
    assert (octets != 0).sum() == count

    board.at_word(start)
    board.send(gdc.FIGS, gdc.figs(direction, 5, *((2, 1) if width == gdc.WORD else (d,))))
    board.send(gdc.DMAR + width)
    assert board.display.read(gdc.DMA_PORT, count) == list(range(1, count + 1))
    assert not board.status() & gdc.DMA_EXECUTE
    assert board.said == []
