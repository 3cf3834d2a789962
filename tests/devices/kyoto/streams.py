import random

from tests.devices.kyoto.files import ORIGIN, at, chars, encoded, pair, random_file, transfer
from zanko_protocol import kyoto as k
from zanko_protocol import ops


def loaded(words):
    return encoded([(k.MEMORY_ADDRESS, ORIGIN)]) + b"".join(ops.write(k.MEMORY_DATA, words))


def random_stream(seed):
    rng = random.Random(seed)
    start = encoded([(k.DPC, ORIGIN)])

    def word():
        return rng.getrandbits(rng.choice([2, 4, 9, 16]))

    def on(bus, address, control=None):
        return encoded(transfer(bus, address, word(), control or rng.getrandbits(2) << 14))

    steps = (
        lambda: loaded(random_file(rng.getrandbits(16))) + start,
        lambda: loaded([rng.getrandbits(16) for _ in range(12)]) + start,
        lambda: b"".join(ops.write(rng.randrange(8), [word() for _ in range(rng.randint(1, 3))])),
        lambda: on(k.IMAGE_BUS, rng.getrandbits(rng.choice([18, 21]))),
        lambda: on(k.TERMINAL_BUS, rng.randrange(48)),
        lambda: on(k.TERMINAL_BUS, k.DIVISION, k.WRITE),
        lambda: on(k.UNIT_BUS, rng.randrange(23) << 16 | word(), k.WRITE),
        lambda: on(k.CONTROLLER_BUS, rng.randrange(18)),
        lambda: encoded(transfer(k.CONTROLLER_BUS, k.PEN_WAIT, 1)),
        lambda: encoded(transfer(k.CONTROLLER_BUS, k.PEN_SEARCH, ORIGIN)),
        lambda: encoded([(k.CAR, k.AUTO_ERASE)]),
        lambda: ops.event(rng.choice([ops.PEN, ops.STICK]), word() - 9, word() - 9),
        lambda: b"".join(ops.read(rng.randrange(7), rng.randint(1, 3))),
        lambda: ops.wait(rng.randrange(10 ** rng.randint(3, 8))),
        lambda: ops.poll(rng.choice([3, 3, 4, 6]), word(), 0, rng.randrange(2 * ops.MS)),
        lambda: ops.poll(k.CSR, k.BUSY, 0, 50 * ops.MS),
        ops.wait_ready,
    )
    return f"kyoto terminals={seed % 8 + 1}", b"".join(rng.choice(steps)() for _ in range(60))


def busy_stream():
    """A slide of vectors, text, rectangles and circles, erased and drawn again and again."""
    rng = random.Random(0)
    words = [k.BACKGROUND | k.BLUE]
    for _ in range(60):
        words += [k.COLOUR | rng.getrandbits(8), *at(rng.randrange(700), rng.randrange(700))]
        words += [k.RECT, *pair(120, 80), k.CIRCLE, k.INTENSIFY | 60, *chars(b"Kyoto 1980")]
        words += [k.LONGV, *pair(rng.randrange(200), rng.randrange(200)), *pair(-150, 40)]
    again = encoded([(k.DPC, ORIGIN)]) + ops.wait_ready()
    return "kyoto", loaded([*words, k.DHALT]) + again * 100
