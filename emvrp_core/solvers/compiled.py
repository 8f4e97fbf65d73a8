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
from numba.core.typing import Signature

F = TypeVar("F", bound=Callable[..., Any])
_NO_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and cache the machine code on disk."""
    return _compile(function)


def lean_kernel(function: F) -> F:
    """A kernel that allocates nothing, and so can drop the costly reference counting of arrays."""
    return _compile(function, _nrt=False)


def inline_kernel(function: F) -> F:
    """A lean kernel that is always copied into its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def inner_kernel(function: F) -> F:
    """An inline kernel that only other kernels may call, and so compiles in half the time."""
    return _widening(_compile(function, _nrt=False, forceinline=True, **_NO_WRAPPERS))


def _widening(dispatcher: Any) -> Any:
    """Compile once for all integers and constants, where numba would for each kind of them."""

    def wide(kind: Any) -> Any:
        kind = numba.types.unliteral(kind)
        if type(kind) in (numba.types.Tuple, numba.types.UniTuple):
            return numba.types.Tuple([wide(part) for part in kind])
        return numba.int64 if isinstance(kind, numba.types.Integer) else kind

    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: template(tuple(map(wide, args)), kws)
    return dispatcher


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
    files = [Path(__file__).with_name(f"{name}.py") for name in ("compiled", "bundle", "separate")]
    sources = b"".join(map(Path.read_bytes, [*files, Path(inspect.getfile(module))]))
    names = sorted(name for name in vars(module) if not name.startswith("__"))
    imported = [_compiled_in(getattr(module, name)) for name in names]
    return hashlib.sha256(sources + repr(imported).encode()).hexdigest()[:12]


def _compiled_in(value: object) -> object:
    """What machine code would hold of a global value."""
    if function := getattr(value, "py_func", None):
        return digest(function.__module__)
    if isinstance(signature := getattr(value, "signature", None), Signature):  # a separate kernel
        return str(signature)
    if isinstance(value, ModuleType):
        return digest(value.__name__) if value.__name__.startswith("emvrp_core.") else None
    if isinstance(value, type):
        return getattr(value, "_fields", None)
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value if isinstance(value, int | float | str | tuple | np.dtype | np.generic) else None
