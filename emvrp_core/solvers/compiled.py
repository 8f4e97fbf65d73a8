"""How the solvers' inner loops are compiled and cached."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and cache the machine code on disk."""
    return _compile(function)


def lean_kernel(function: F) -> F:
    """A kernel that allocates nothing, and so can drop the costly reference counting of arrays."""
    return _compile(function, _nrt=False)


def inline_kernel(function: F) -> F:
    """A lean kernel that is always copied into its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: F, **options: Any) -> F:
    # Numba notices edits to a function's own file but not to what it calls or reads, so the cache
    # folder is named after those too. If it cannot be written, numba falls back to the user's.
    folder = Path(inspect.getfile(function)).parent
    config: Any = numba.config
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(Path(usual or folder / "__pycache__") / digest(function.__module__))
    try:
        compiler = numba.njit(cache=True, nogil=True, error_model="numpy", **options)
        return cast(F, compiler(function))
    finally:
        config.CACHE_DIR = usual


@cache
def digest(module_name: str) -> str:
    """Of a module's source and of all that its kernels can take from other modules, anywhere.

    Called at the module's first kernel, when its imports are done.
    """
    module = sys.modules[module_name]
    sources = Path(__file__).read_bytes() + Path(inspect.getfile(module)).read_bytes()
    names = sorted(name for name in vars(module) if not name.startswith("__"))
    imported = [_compiled_in(getattr(module, name)) for name in names]
    return hashlib.sha256(sources + repr(imported).encode()).hexdigest()[:12]


def _compiled_in(value: object) -> object:
    """What machine code would hold of a global value."""
    if function := getattr(value, "py_func", None):
        return digest(function.__module__)
    if isinstance(value, ModuleType):
        return digest(value.__name__) if value.__name__.startswith("emvrp_core.") else None
    if isinstance(value, type):
        return getattr(value, "_fields", None)
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value if isinstance(value, int | float | str | tuple | np.dtype | np.generic) else None
