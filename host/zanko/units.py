"""Durations as people write and read them."""

import re
from decimal import Decimal

from zanko_protocol.ops import MS, SECOND, US

_UNITS = {"s": SECOND, "ms": MS, "us": US, "ns": 1}
_DURATION = re.compile(r"(\d[\d_]{0,30}(?:\.\d{0,30})?|\.\d{1,30})\s*(ns|[uµμ]s|ms|s)", re.ASCII)


def parse_duration(text: str) -> int:
    match = _DURATION.fullmatch(text.lower())
    if not match:
        raise ValueError(f"{text!r} is not a duration such as 50us (ns, us, ms or s)")
    return round(Decimal(match[1]) * _UNITS.get(match[2], US))


def exact_duration(ns: int) -> str:
    """In the largest unit that loses nothing, as a listing needs."""
    return next(f"{ns // size}{unit}" for unit, size in _UNITS.items() if ns % size == 0)


def readable_duration(ns: int) -> str:
    for unit, size in (("s", SECOND), ("ms", MS), ("µs", US)):
        if ns >= size:
            return f"{ns / size:.3f} {unit}"
    return f"{ns} ns"
