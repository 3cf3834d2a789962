import random

from zanko_protocol import ops


def _sent(command, characters):
    return b"".join([*ops.write(0, [command]), *ops.write(1, characters)])


def random_stream(seed):
    rng = random.Random(seed)

    def noise(count):
        return [rng.getrandbits(6) for _ in range(count)]

    steps = (
        lambda: _sent(rng.randint(1, 3), [rng.randrange(18), *noise(rng.randint(2, 90))]),
        lambda: _sent(rng.randint(4, 8), noise(rng.choice([0, 4, 300]))),
        lambda: _sent(rng.choice([rng.getrandbits(6), 32 + rng.randrange(3)]), []),
        lambda: b"".join(ops.write(rng.randrange(3), [rng.getrandbits(8)])),
        lambda: b"".join(ops.read(rng.randrange(2), rng.randint(1, 4))),
        lambda: ops.event(ops.PEN, rng.randint(-9, 600), rng.randint(-9, 300)),
        lambda: ops.wait(rng.randrange(20 * ops.MS)),
        lambda: ops.poll(0, 1, rng.getrandbits(1), rng.randrange(50 * ops.MS)),
        ops.wait_ready,
    )
    device = f"videophone subscribers={rng.choice([1, 1, 3, 8])}"
    return device, b"".join(rng.choice(steps)() for _ in range(60))


def busy_stream():
    """Whole screens, end to end: a character every 3 µs, which is the most that the line takes."""
    rng = random.Random(0)
    return "videophone", _sent(4, [rng.getrandbits(6) for _ in range(11_000)] * 60)
