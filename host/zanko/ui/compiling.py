"""Keeps the window alive while numba compiles, which it does in the middle of a frame."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event


@contextmanager
def between_passes(call: Callable[[], None]) -> Iterator[None]:
    """Call this before each of the compiler's many passes. It may raise, to give up."""
    methods = {"on_start": lambda *_: call(), "on_end": lambda *_: None}
    with event.install_listener("numba:run_pass", type("Pass", (event.Listener,), methods)()):
        yield
