"""Display files and register transfers, spelled out from the documented formats."""

import random

from zanko_protocol import kyoto as k
from zanko_protocol import ops

ORIGIN = 0o1000


def pair(x, y, lit=True):
    return [abs(x) | (x < 0) << 13 | lit << 14, abs(y) | (y < 0) << 13]


def short(x, y, lit=True):
    return lit << 14 | (x < 0) << 13 | abs(x) << 7 | (y < 0) << 6 | abs(y)


def at(x, y):
    return [k.POINT, x, y]


def chars(data):
    data = data + b"\0" * (len(data) % 2)
    return [k.CHAR, *(data[i] | data[i + 1] << 8 for i in range(0, len(data), 2))]


def run(display, words):
    display.write(k.MEMORY_ADDRESS, ORIGIN)
    display.write(k.MEMORY_DATA, words)
    display.write(k.DPC, ORIGIN)
    display.wait_ready()
    return display


def transfer(bus, address, data=0, control=k.WRITE):
    """The four writes of one transfer."""
    low, high = address & 0xFFFF, address >> 16
    return [(k.ADR, low), (k.CAR, control | high), (k.DBR, data), (k.CSR, bus | k.DRIVE)]


def put(display, bus, address, data):
    for port, value in transfer(bus, address, data):
        display.write(port, value)


def get(display, bus, address):
    for port, value in transfer(bus, address, control=k.READ):
        display.write(port, value)
    return display.read(k.DBR)[0]


def encoded(writes):
    return b"".join(op for port, value in writes for op in ops.write(port, [value]))


def random_file(seed, figures=30):
    """Every instruction, with figures small enough for the simulator, and two subroutines."""
    rng = random.Random(seed)

    def near(reach):
        return rng.randint(-reach, reach), rng.randint(-reach, reach), rng.random() < 0.9

    def mode(word):
        return word | rng.getrandbits(11) | k.PEN_ON * (rng.random() < 0.7)

    def place():
        return rng.randrange(1024)

    kinds = (
        lambda: [mode(k.POINT), *pair(place(), place(), rng.random() < 0.5)],
        lambda: [mode(k.LONGV), *pair(*near(400)), *pair(*near(100))],
        lambda: [mode(k.SHORTV), short(*near(63)), short(*near(63))],
        lambda: [mode(k.RELATV), short(*near(63))],
        lambda: [k.STATSB | rng.getrandbits(7), mode(rng.choice([k.GRAPHX, k.GRAPHY])), place()],
        lambda: [mode(k.CHAR), *(rng.getrandbits(15) for _ in range(3))],
        lambda: chars(b"\x0e" + rng.randbytes(3).translate(bytes(range(128)) * 2)),
        lambda: [mode(k.RECT), *pair(*near(50))],
        lambda: [mode(k.CIRCLE), k.INTENSIFY | rng.getrandbits(1) << 13 | rng.randrange(40)],
        lambda: [k.COLOUR | rng.getrandbits(8), k.DNAME | rng.getrandbits(11)],
        lambda: [k.STATSA | rng.getrandbits(10), k.DNOP, k.TEXT_SIZE | rng.randrange(3)],
        lambda: [k.TRANSLATE, *(rng.randint(-100, 100) & 0xFFFF for _ in range(2))],
        lambda: [k.SCALE, rng.randint(30, 100)],
        lambda: [k.CLIP, place() // 4, place() // 4, 1100 - place() // 4, 1100 - place() // 4],
    )

    def some(count):
        return [word for _ in range(count) for word in rng.choice(kinds)()]

    inner = [*some(2), k.DRET]
    outer = [*some(2), k.DJSR, ORIGIN + 4, k.DRET]
    start = ORIGIN + 2 * (2 + len(inner) + len(outer))
    body = [k.BACKGROUND | rng.getrandbits(8)] * (seed % 2) + [k.POINT | 0o140, 500, 500]
    for _ in range(3):
        body += [*some(figures // 3), *at(place(), place()), k.DJSR, ORIGIN + 4 + 2 * len(inner)]
    ending = rng.choice([[k.DHALT], [k.DJMP, ORIGIN], [k.DJMP, start]])
    return [k.DJMP, start, *inner, *outer, *body, *ending]


def _fan_out():
    """Eight levels of subroutines, each of which calls the next ten times."""
    words = []
    for level in range(1, 9):
        words += [k.DJSR, ORIGIN + 42 * level] * 10 + [k.DRET]
    return [*words, k.DRET]


FAULTY = {
    "no end": ([*at(0, 0), k.LONGV, *pair(9, 9)], "has no end: nothing is loaded at 0o1014"),
    "empty": ([], "has no end"),
    "wild jump": ([k.DNOP, k.DJMP, 0o40000], "the jump at 0o1002 leads to where no"),
    "jump to the I/O page": ([k.DJMP, 0o177776], "the jump at 0o1000"),
    "jump below": ([k.DJSR, 0], "the jump at 0o1000"),
    "recursion": ([k.DJSR, ORIGIN], "the call at 0o1000 nests"),
    "stray return": ([k.DRET], "the DRET at 0o1000"),
    "loop in a call": ([k.DJSR, ORIGIN + 4, k.DNOP, k.DJMP, ORIGIN + 4], "runaway at"),
    "fan out": (_fan_out(), "runaway at"),
    "undefined": ([0o157400], "the word at 0o1000 is no instruction"),
}
