"""The terminal between the telephone line and the screen (Oguchi 1982, section 2).

    line --> buffer --> code table --> PDIs --> figures --+--> pixels --> colour map --> screen
                 ^          |      --> characters --------+                  ^
                 +- macros -+                                              blink

The decoder goes in small steps: a byte, an edge, a character. Each takes emulated time in
proportion to its work, so no page can keep a kernel call for long.

Not emulated: the modem, the bell, and editing in unprotected fields.
"""

from zanko.devices.videotex import (
    controls,
    definitions,
    figures,
    glyphs,
    incremental,
    raster,
    resets,
    text,
)
from zanko.devices.videotex.colours import TENTH
from zanko.devices.videotex.state import (
    BUFFER,
    NAPLPS,
    NONE,
    PARITY,
    RING,
    TOO_MUCH_WORK,
    UNDECIDED,
    WRITE_ONLY,
    State,
    Terminal,
    complain,
)
from zanko.kernels.batch import batch_kernel
from zanko.kernels.bus import FOREVER, Bus, hold, origin, warn, warn_at
from zanko.kernels.jit import inlined, kernel
from zanko.kernels.record import Bytes
from zanko_protocol import videotex as codes
from zanko_protocol.ops import US

PIXEL_NS = 4
STEP_WORK = 256

# Macros and repeats draw on a credit of work, which each byte from the line tops up.
CREDIT_SCREENS, SCREENS_A_BYTE = 256, 2
_LEAST_SCREEN = 640 * 480
_TENTHS_A_SCREEN = 32


@inlined
def screen_work(t: Terminal) -> int:
    return max(t.width * t.height, _LEAST_SCREEN)


@kernel
def next_step(t: Terminal) -> int:
    """When the decoder next has something to do."""
    drawing = t.wiping != NONE or t.stage or t.released or t.repeats or incremental.has_bits(t)
    if drawing or t.depth or t.rereading or t.initialising or t.taken < t.received - 1:
        return t.due
    if t.taken < t.received or (t.ending and (t.opcode or t.queued)):
        return max(t.due, t.arrival)
    return FOREVER


@kernel
def _next_byte(t: Terminal, pixels: Bytes) -> None:
    level = t.depth - 1
    byte = NONE
    if t.depth:
        macro = t.running[level]
        if t.progress[level] >= t.macro_length[macro]:
            t.depth = level
            return
        byte = int(t.pool[t.macro_start[macro] + t.progress[level]])
    elif t.taken < t.received:
        byte = int(t.ring[t.taken % RING])
        if t.parity or t.given_bits == 7:
            byte &= 0x7F
    recording = t.recording != NONE
    if not controls.interpret(t, pixels, byte) or byte == NONE:
        return
    if level >= 0:
        t.progress[level] += 1
        return
    t.taken += 1
    if t.dialect == UNDECIDED and t.taken >= RING - 2 * BUFFER:  # too late to start again
        t.dialect = NAPLPS
    t.credit = min(t.credit + SCREENS_A_BYTE * screen_work(t), CREDIT_SCREENS * screen_work(t))
    if recording and t.recording != NONE:
        definitions.record(t, byte)


@kernel
def _step(device: State) -> None:
    t, pixels, font = device
    on_credit = t.depth > 0 or t.repeats > 0
    t.work, t.pause, t.mistake = STEP_WORK, 0, NONE
    if t.rereading or t.initialising:
        if t.rereading:
            t.taken = t.left = 0
        resets.power_on(t)
        t.rereading = t.initialising = False
    elif t.wiping != NONE:
        raster.wipe(t, pixels)
    elif t.stage:
        figures.draw_more(t, pixels)
    elif t.released or t.repeats:
        character, cell = text.place_next(t)
        if character != NONE:
            glyphs.draw(t, pixels, font, character, cell)
    elif incremental.has_bits(t):
        incremental.take_bits(t)
    else:
        _next_byte(t, pixels)
    if on_credit:
        t.credit -= t.work + t.pause * screen_work(t) // _TENTHS_A_SCREEN
        if t.credit < 0:
            complain(t, TOO_MUCH_WORK, CREDIT_SCREENS)
            t.credit = t.depth = t.repeats = t.expecting = 0


@kernel
def advance(device: State, bus: Bus, until: int) -> None:
    t = device.terminal
    while True:
        now = next_step(t)
        if now > until:
            return
        t.due = now
        # A macro's mistakes, and a figure's, belong to the byte that set them going.
        behind = t.depth > 0 or t.stage > 0 or t.bit_count > 0 or t.repeats > 0
        place = max(min(t.taken - behind, t.received - 1), 0)
        _step(device)
        if t.mistake != NONE:
            warn_at(bus, t.mistake, t.detail, place, now, t.origins[place % (2 * BUFFER)], True)
        t.due = bus.asleep_until = now + t.work * PIXEL_NS + t.pause * TENTH


@kernel
def _judge_parity(t: Terminal, bus: Bus, byte: int) -> None:
    if t.received <= codes.PARITY_EVIDENCE:
        parity = codes.parity_of(t.ring, t.received)
        if (parity == codes.NO_PARITY) != (t.parity == codes.NO_PARITY):
            for index in range(t.taken):
                if t.ring[index] > 0x7F:
                    t.rereading, t.dialect = True, t.given_dialect
                    t.due = max(t.due, bus.now + 1)
        t.parity = parity
    wrong = t.parity == (codes.EVEN if codes.is_odd(byte) else codes.ODD)
    if wrong and byte != codes.NUL and byte != codes.SUB:
        warn(bus, PARITY, byte, t.received - 1)


@kernel
def write(device: State, bus: Bus, port: int, byte: int) -> int:
    t = device.terminal
    if t.received - t.taken >= BUFFER:
        return hold(bus, max(t.due, bus.now + t.byte_ns))
    t.ring[t.received % RING], t.origins[t.received % (2 * BUFFER)] = byte, origin(bus)
    t.received += 1
    t.arrival = bus.now + t.byte_ns
    if not t.given_bits:
        _judge_parity(t, bus, byte)
    return t.byte_ns


@kernel
def read(device: State, bus: Bus, port: int) -> tuple[int, int]:
    if not device.terminal.was_read:  # said once, so that a poll need not be run read by read
        warn(bus, WRITE_ONLY, 0, 0)
    device.terminal.was_read = True
    return US, 0


@kernel
def ready_at(device: State, bus: Bus) -> int:
    t = device.terminal
    step = next_step(t)
    return t.due if step == FOREVER else step


@kernel
def steady_until(device: State, bus: Bus, port: int) -> int:
    return FOREVER


BATCH = batch_kernel(write, read, advance, ready_at, steady_until)
