import random

from zanko_firmware.pageserver.programs import landscape, lettering, primitives
from zanko_protocol import ops

_CONTROLS = b"\x08\t\n\x0b\x0c\r\x0e\x0e\x0e\x0f\x18\x19\x1a\x1c\x1d\x1e\x1f"
_ESCAPES = (b"/z", b"/{", b".}", b"$+@", b"n", b"o", b"~", b"|", b"-W", b"%A", b"E", b"E")


def random_page(rng, pieces):
    """Mostly well formed, so that it gets further into the decoder than noise would."""

    def data(most):
        small = rng.random() < 0.5
        count = rng.randint(0, most)
        return bytes(
            0x40 if small and i % 3 == 0 else rng.randrange(0x40, 0x80) for i in range(count)
        )

    kinds = (
        *[lambda: b"\x0e" + bytes([rng.randrange(0x20, 0x40)]) + data(13)] * 4,
        lambda: bytes([rng.randrange(0xA0, 0xC0)]) + bytes(byte | 0x80 for byte in data(9)),
        lambda: b"\x0f" + bytes(rng.randrange(0x20, 0x80) for _ in range(rng.randrange(12))),
        lambda: bytes([rng.choice(_CONTROLS)]),
        lambda: b"\x1b" + rng.choice(_ESCAPES) + bytes(rng.choices(b"ABC", k=2)),
        lambda: bytes([0x1B, rng.randrange(0x40, 0x60), rng.choice(b"ABC")]),
        lambda: rng.choice((b"\x1bE", b"\x0e=\\A", b"\x0e9D" + data(20), rng.randbytes(3))),
    )
    opening = rng.choice((b"", b"", b"\x0e=B", b"\x1f"))
    return opening + b"".join(rng.choice(kinds)() for _ in range(pieces))


def random_stream(seed):
    rng = random.Random(seed)
    steps = (
        *[lambda: b"".join(ops.write(0, random_page(rng, 8)))] * 4,
        lambda: b"".join(ops.write(rng.randrange(2), [rng.getrandbits(9)])),
        lambda: b"".join(ops.read(rng.randrange(2), 1)),
        lambda: ops.wait(rng.randrange(300 * ops.MS)),
        lambda: ops.poll(0, 1, rng.getrandbits(1), rng.randrange(50 * ops.MS)),
        ops.wait_ready,
    )
    size, baud = rng.choice(("1x1", "64x48", "131x77")), rng.choice((1200, 10_000_000))
    return f"videotex size={size} baud={baud}", b"".join(rng.choice(steps)() for _ in range(30))


def busy_stream():
    """Our own pages, one after another, at 1200 bit/s."""
    pages = b"".join(program.compose().encoded() for program in (landscape, lettering, primitives))
    return "videotex", b"".join(ops.write(0, pages * 10))
