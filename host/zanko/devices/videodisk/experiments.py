"""The timings of Uchida and Tojo 1972, section 2.5 and appendix 2."""

from collections.abc import Iterator

from zanko.devices.lab import Figure, Lab, within
from zanko_protocol import videodisk as words
from zanko_protocol.ops import MS, US
from zanko_protocol.videodisk import RASTER_WORDS, WORD_PORT, command

_GREEN_RASTER = [words.data_word([words.G] * 5)] * RASTER_WORDS

_PICTURES = (
    ("ellipse", "raster", "1.6 s"),
    ("ellipse", "scan", "2.3 s"),
    ("helicopter", "raster", "4.8 s"),
    ("helicopter", "scan", "10.4 s"),
    ("goldfish", "scan", "13.6 s"),
)


def rectangle_ns(lab: Lab) -> int:
    """Fig. 4 on every other raster, from power-on."""
    display = lab.open("videodisk")
    display.write(WORD_PORT, _GREEN_RASTER)
    display.write(WORD_PORT, [command(words.XL, 50), command(words.XR, 120)])
    display.write(WORD_PORT, command(words.BRC, words.LO | words.LR | words.RO))
    for line in [*range(80, 180, 2), *range(81, 180, 2)]:
        display.write(WORD_PORT, [words.y_word(line), command(words.WRITE)])
    display.wait_ready()
    return display.time_ns


def two_revolutions_ns(lab: Lab) -> int:
    """From one write of a raster to the next but one."""
    display = lab.open("videodisk")
    display.write(WORD_PORT, [command(words.WRITE)] * 3)
    display.wait_ready()
    return display.interrupts[2][0] - display.interrupts[0][0]


def raster_ns(lab: Lab) -> int:
    display = lab.open("videodisk")
    display.write(WORD_PORT, _GREEN_RASTER)
    return display.time_ns


def frame_ns(lab: Lab) -> int:
    display = lab.open("videodisk")
    display.write(WORD_PORT, command(words.BRC, words.WHOLE_RASTER))
    rasters = [(line, field) for field in (0, 1) for line in range(words.LINES)]
    # Every eighth slot. 525 and 8 share no factor, so eight turns pass every slot once.
    rasters.sort(
        key=lambda raster: (words.slot(*raster) - 8) * pow(8, -1, words.SLOTS) % words.SLOTS
    )
    for count, raster in enumerate(rasters):
        half = count % 2 * RASTER_WORDS
        display.write(
            WORD_PORT, [*_GREEN_RASTER, words.y_word(*raster), command(words.WRITE, half)]
        )
    display.wait_ready()
    return display.time_ns


def figures(lab: Lab) -> Iterator[Figure]:
    turns, rectangle = two_revolutions_ns(lab) / MS, rectangle_ns(lab) / MS
    yield Figure("two revolutions", "66 ms", turns, "ms", within(66, 2))
    # Two passes over the same lines cannot fit in one revolution.
    yield Figure("Fig. 4, every other raster", "within 66 ms", rectangle, "ms", (33, 66))
    yield Figure("one raster's data", "about 400 µs", raster_ns(lab) / US, "µs", within(400, 2))
    yield Figure("a frame, every eighth raster", "270 ms", frame_ns(lab) / MS, "ms", within(270, 2))
    for program, method, stated in _PICTURES:
        still = ("--frames", "1") if program == "goldfish" else ("--method", method)
        display = lab.run(f"neac3200/{program}", *still)
        name = f"{program}, {method}: disk time for {display.values_written} words"
        yield Figure(name, f"{stated}, mostly computing", display.time_ns / MS, "ms", None)
