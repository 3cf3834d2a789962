import random

from zanko_protocol import ops


def random_stream(seed):
    rng = random.Random(seed)
    steps = (
        lambda: b"".join(ops.write(2, [rng.getrandbits(16) for _ in range(rng.randint(1, 40))])),
        lambda: b"".join(ops.write(rng.randrange(6), [rng.getrandbits(16)])),
        lambda: b"".join(ops.read(rng.randrange(3), rng.randint(1, 4))),
        lambda: ops.event(ops.PEN, rng.randint(-9, 270), rng.randint(-9, 270)),
        lambda: ops.wait(rng.randrange(5 * ops.MS)),
        lambda: ops.poll(2, 1, rng.getrandbits(1), rng.randrange(ops.MS)),
        ops.wait_ready,
    )
    return "pointplot", b"".join(rng.choice(steps)() for _ in range(60))


def busy_stream():
    """Blocks in the order in which they come round, so that RB is never waited for."""
    rng = random.Random(0)
    operations = []
    for count in range(4096):
        operations += ops.write(1, [(18 + 19 * count) % 64])
        operations += ops.write(2, [rng.getrandbits(16) for _ in range(8)])
    return "pointplot", b"".join(operations)
