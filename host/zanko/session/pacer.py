"""Ties a session to the wall clock. Nothing else in a run knows real time."""

import math
import time

from zanko.core.machine import Halt
from zanko.kernels.bus import FOREVER
from zanko.session.session import Session
from zanko_protocol.ops import SECOND

MAX = math.inf

# A link counts as silent after this many seconds, and the pace makes up for no longer a delay.
_GRACE = 0.1


class Pacer:
    def __init__(self, session: Session, speed: float = 1.0) -> None:
        self.session = session
        self.speed = speed
        self.paused = False
        self._goal = 0
        self._paced_to = time.monotonic()

    def work(self, seconds: float) -> None:
        """Run what is due by `seconds` from now. Returns by then, or sooner if that is all done."""
        session, deadline = self.session, time.monotonic() + seconds
        elapsed, self._paced_to = max(0.0, deadline - self._paced_to), deadline
        if self.paused:
            return
        # Even at full speed, a person and a silent link take their own time.
        rate = SECOND * (1 if self.speed == MAX else self.speed)
        self._goal = min(self._goal, self._now + round(_GRACE * rate))
        self._goal = max(self._goal, self._now) + max(1, round(min(elapsed, _GRACE) * rate))
        if session.finished:
            self._afterglow()
            return

        until = FOREVER if self.speed == MAX else self._goal
        idled = False
        while True:
            left = deadline - time.monotonic()
            silent = time.monotonic() - session.heard > _GRACE
            machine = session.machine
            halt = session.step(until, 0 if silent and not idled else max(0.0, left))
            if session.machine is not machine:  # a new clock starts at zero
                self._goal = 0
                return
            if halt == Halt.WAITING:
                until = self._goal
            elif halt == Halt.STARVED and silent and not idled:
                idled = True
                session.idle(self._goal - self._now)
            if halt in (Halt.REACHED, Halt.STOPPED) or left <= 0:
                return

    def run_to_end(self) -> None:
        """For a run with no window, which has no use for idle time."""
        session, began = self.session, time.monotonic()
        while not (session.finished or session.interrupted):
            goal = (time.monotonic() - began) * self.speed * SECOND
            if session.step(round(goal) if goal < FOREVER else FOREVER, 0.1) == Halt.REACHED:
                time.sleep(0.005)

    @property
    def _now(self) -> int:
        return self.session.machine.time_ns if self.session.machine else 0

    def _afterglow(self) -> None:
        """The results are saved, but cursors go on blinking."""
        machine = self.session.machine
        if machine and not machine.stopped and machine.device.blinks():
            self.session.idle(self._goal - self._now)
            machine.run()
