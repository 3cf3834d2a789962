"""The colour map and the blink processes.

Most pages were made for a map of 16 entries, and a few for 256. So the map has 16 groups of 16, and
an entry follows its group until it is given a colour of its own.
"""

from zanko.devices.videotex.state import (
    BLACK,
    MAX_BLINKS,
    NONE,
    TOO_MANY_BLINKS,
    WHITE,
    Terminal,
    complain,
)
from zanko.kernels.jit import kernel
from zanko_protocol.ops import MS

TENTH = 100 * MS
FLASH_TENTHS = 5  # each half of a blink whose page gives it no intervals


@kernel
def default_map(t: Terminal) -> None:
    """Eight greys, then eight hues around the circle from blue through red and green."""
    for entry in range(256):
        group = entry >> 4
        rgb = (510 * group + 7) // 14 * 0x010101
        if group >= 8:
            rgb = 0
            for primary, shift in enumerate((0, 16, 8)):
                away = abs((45 * (group - 8) - 120 * primary + 180) % 360 - 180)
                rgb |= (min(max(120 - away, 0), 60) * 255 + 30) // 60 << shift
        t.map[entry], t.own[entry], t.used[group] = rgb, 0, 0


@kernel
def load(t: Terminal, entry: int, rgb: int) -> None:
    for other in range(entry & 0xF0, (entry & 0xF0) + 16):
        if other == entry or not t.own[other]:
            t.map[other] = rgb
    t.own[entry] = t.used[entry >> 4] = 1


@kernel
def find(t: Terminal, rgb: int) -> int:
    """Mode 0: the entry that has this colour, or else a free one, or else the nearest."""
    free = spare = NONE
    nearest, least = BLACK, 1 << 20
    for entry in range(256):
        held, group = t.map[entry], entry >> 4
        distance = 0
        for shift in (0, 8, 16):
            distance += ((held >> shift & 0xFF) - (rgb >> shift & 0xFF)) ** 2
        if distance < least:
            nearest, least = entry, distance
        if group != BLACK >> 4 and group != WHITE >> 4:
            if free == NONE and not t.used[group]:
                free = entry
            if spare == NONE and entry & 15 and not t.own[entry]:
                spare = entry
    t.work += 1024
    if least and free != NONE:
        load(t, free, rgb)
        return free
    if least and spare != NONE:
        nearest = spare
        t.map[spare] = rgb
    t.own[nearest] = t.used[nearest >> 4] = 1
    return nearest


@kernel
def following(entry: int) -> int:
    """Entries count from the high bit down, so that a page suits a map of any size."""
    for bit in range(7, -1, -1):
        if entry != NONE and not entry >> bit & 1:
            return entry & (1 << bit) - 1 | 1 << bit
    return NONE


@kernel
def stop_blink(t: Terminal, entry: int, target: int) -> None:
    """End the process from `entry` to `target`, or with NONE all those from `entry`."""
    kept = 0
    for index in range(t.blinks):
        if t.blink_from[index] != entry or (target != NONE and t.blink_to[index] != target):
            t.blink_from[kept], t.blink_to[kept] = t.blink_from[index], t.blink_to[index]
            t.blink_on[kept], t.blink_period[kept] = t.blink_on[index], t.blink_period[index]
            t.blink_start[kept] = t.blink_start[index]
            kept += 1
    t.blinks = kept


@kernel
def start_blink(t: Terminal, entry: int, target: int, on: int, off: int, delay: int) -> None:
    """The intervals are tenths of a second. The delay counts from the newest process's start."""
    stop_blink(t, entry, target)
    index = t.blinks
    if on == 0 or off == 0 or entry == NONE:
        return
    if index == MAX_BLINKS:
        complain(t, TOO_MANY_BLINKS, 0)
        return
    start = t.due
    if index:
        start, period = t.blink_start[index - 1], t.blink_period[index - 1]
        start += max(t.due - start, 0) // period * period + delay * TENTH
    t.blink_from[index], t.blink_to[index], t.blink_start[index] = entry, target, start
    t.blink_on[index], t.blink_period[index] = on * TENTH, (on + off) * TENTH
    t.blinks += 1


def blinked(t: Terminal, now: int) -> list[int]:
    """The map as the blink processes have it at an instant."""

    def turned_on(index: int, instant: int) -> int | None:
        since = instant - int(t.blink_start[index])
        phase = since % int(t.blink_period[index])
        return instant - phase if since >= 0 and phase < t.blink_on[index] else None

    def copied(index: int, instant: int) -> int:
        """A process copies its target as the earlier processes have left it."""
        target = t.blink_to[index]
        for earlier in reversed(range(index)):
            if t.blink_from[earlier] == target and (at := turned_on(earlier, instant)) is not None:
                return copied(earlier, at)
        return int(t.map[target])

    shown: list[int] = t.map.tolist()
    active = [(at, i) for i in range(t.blinks) if (at := turned_on(i, now)) is not None]
    for at, index in sorted(active):
        entry, rgb = int(t.blink_from[index]), copied(index, at)
        for other in range(entry & 0xF0, (entry & 0xF0) + 16):
            if other == entry or (not t.own[other] and t.map[other] == t.map[entry]):
                shown[other] = rgb
    return shown
