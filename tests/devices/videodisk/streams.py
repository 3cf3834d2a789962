import random

from zanko_protocol import ops


def random_stream(seed):
    rng = random.Random(seed)
    steps = (
        lambda: b"".join(ops.write(0, [rng.getrandbits(16) for _ in range(rng.randint(1, 40))])),
        lambda: b"".join(ops.write(rng.randrange(3), [rng.getrandbits(16)])),
        lambda: b"".join(ops.read(rng.randrange(2), rng.randint(1, 4))),
        lambda: ops.wait(rng.randrange(20 * ops.MS)),
        lambda: ops.poll(1, 1, rng.getrandbits(1), rng.randrange(50 * ops.MS)),
        ops.wait_ready,
    )
    return "videodisk", b"".join(rng.choice(steps)() for _ in range(60))


def busy_stream():
    """Whole rasters from the computer, on every eighth line."""
    rng = random.Random(0)
    words = [0o140037]
    for count in range(4096):
        line = count * 8 % 256 + count // 64 % 8
        words += [rng.getrandbits(15) for _ in range(32)]
        words += [0o110000 | count // 32 % 2 << 8 | line, 0o170000 | count % 2 * 32]
    return "videodisk", b"".join(ops.write(0, words))
