"""Compiles kernels with numba, and caches them safely.

numba's own cache misses edits to other files, fails where nothing is writable, and ignores
NUMBA_BOUNDSCHECK. So each folder of kernels gets a cache named after all that it is built from: the
folder, this folder, and the protocol modules of the bus and of the folder's name.
"""

import functools
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

import zanko_protocol
from zanko.kernels import parts

F = TypeVar("F", bound=Callable[..., Any])

# Without numba's runtime a kernel cannot allocate, and pays for no reference counts.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
_UNUSED_FOR = 30 * 86_400


def kernel(function: F) -> F:
    """A function for kernels to call. Called from Python, it is plain Python."""
    register_jitable(forceinline=False, pipeline_class=parts.COMPILER, **_OPTIONS)(function)
    return function


def inlined(function: F) -> F:
    """A kernel that is always merged into its callers, for the innermost loops."""
    register_jitable(forceinline=True, pipeline_class=parts.COMPILER, **_OPTIONS)(function)
    return function


def entry(function: F, home: Callable[..., Any] | None = None) -> F:
    """A kernel for Python to call, cached with the folder of `home` (by default, its own)."""
    cache = _cache_for(Path((home or function).__code__.co_filename).parent)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache)
    try:
        compile_later = numba.njit(
            cache=cache is not None, nogil=True, no_cfunc_wrapper=True, **_OPTIONS
        )
        return cast(F, compile_later(function))
    finally:
        numba.config.CACHE_DIR = usual


def on_first_compile(notify: Callable[[], None]) -> None:
    """Call `notify` once, if a kernel turns out not to be in the cache."""
    event.register("numba:compile", listener(functools.cache(notify)))


def listener(call: Callable[[], None]) -> object:
    """What numba needs in order to call `call` at the start of each of some kind of event."""
    methods = {"on_start": lambda *_: call(), "on_end": lambda *_: None}
    return type("Listener", (event.Listener,), methods)()


@functools.cache
def _cache_for(folder: Path) -> Path | None:
    protocol = Path(zanko_protocol.__file__).parent
    sources = {*folder.rglob("*.py"), *Path(__file__).parent.glob("*.py")}
    for name in ("ops", "replies", folder.name):
        sources.update(protocol.glob(f"{name}*.py"))
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted(sources):
        digest.update(source.read_bytes())
    try:
        cache = _cache_root() / f"{folder.name}-{digest.hexdigest()[:16]}"
        if not cache.exists():
            _prune(cache.parent, folder.name)
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
        os.utime(cache)
    except (OSError, RuntimeError):  # no home folder, or a read-only one
        return None
    return cache


def _cache_root() -> Path:
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get(variable)
    return Path(chosen or Path.home() / ".cache") / "zanko"


def _prune(root: Path, name: str) -> None:
    for old in root.glob(f"{name}-*"):
        if time.time() - old.stat().st_mtime > _UNUSED_FOR:
            shutil.rmtree(old, ignore_errors=True)
