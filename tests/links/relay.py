"""A cable between two ptys, as bad or as slow as a test wants it."""

import os
import random
import select
import threading
import time
import tty
from collections import deque


class Faults:
    """Drops, flips, repeats or inserts one byte in `1 / rate`, at places that the seed fixes."""

    def __init__(self, rate, seed):
        self.count = 0
        self._rate = rate
        self._rng = random.Random(seed)
        self._clear = self._gap()

    def __call__(self, data):
        spoilt = b""
        while self._clear < len(data):
            rng, byte = self._rng, data[self._clear]
            flipped = byte ^ 1 << rng.randrange(8)
            harm = rng.choice([[], [flipped], [byte, byte], [rng.randrange(256), byte]])
            spoilt += data[: self._clear] + bytes(harm)
            data, self._clear = data[self._clear + 1 :], self._gap()
            self.count += 1
        self._clear -= len(data)
        return spoilt + data

    def _gap(self):
        return int(self._rng.expovariate(self._rate)) if self._rate else 1 << 62


class Relay:
    """`names` are the two ends. With `baud`, a byte takes ten bits, and then `latency` seconds."""

    def __init__(self, rate=0.0, seed=0, baud=None, latency=0.0):
        self._ptys = [os.openpty(), os.openpty()]
        for master, far_side in self._ptys:
            tty.setraw(far_side)
            os.set_blocking(master, False)
        self.names = [os.ttyname(far_side) for _, far_side in self._ptys]
        self.faults = [Faults(rate, f"{seed} {way}") for way in ("out", "back")]
        self.carried = [0, 0]
        self._byte_time, self._latency = 10 / baud if baud else 0, latency
        self._closed = False
        self._threads = [threading.Thread(target=self._carry, args=(way,)) for way in (0, 1)]
        for thread in self._threads:
            thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        if not self._closed:
            self._closed = True
            for thread in self._threads:
                thread.join()
            for descriptor in sum(self._ptys, ()):
                os.close(descriptor)

    def _carry(self, way):
        source, sink = self._ptys[way][0], self._ptys[1 - way][0]
        on_the_way, free_at = deque(), 0.0
        while not self._closed:
            pause = max(0.0, on_the_way[0][0] - time.monotonic()) if on_the_way else 0.05
            if select.select([source], [], [], min(pause, 0.05))[0]:
                data = self.faults[way](os.read(source, 4096))
                self.carried[way] += len(data)
                step = 32 if self._byte_time else 4096
                for start in range(0, len(data), step):
                    piece = data[start : start + step]
                    free_at = max(free_at, time.monotonic()) + len(piece) * self._byte_time
                    on_the_way.append((free_at + self._latency, piece))
            while on_the_way and on_the_way[0][0] <= time.monotonic():
                due, piece = on_the_way.popleft()
                taken = os.write(sink, piece) if select.select([], [sink], [], 0.05)[1] else 0
                if piece[taken:]:
                    on_the_way.appendleft((due, piece[taken:]))
                    break
