"""Large kernels that are compiled once, and that other kernels call by a symbol.

Numba copies every callee into every caller and optimises it there again, which for the search
takes many minutes.
"""

from collections.abc import Callable, Iterator
from functools import update_wrapper
from typing import Any, TypeVar, cast, get_type_hints

from llvmlite import binding, ir
from numba.core import cgutils, types
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin

from emvrp_core.solvers.bundle import numba_type
from emvrp_core.solvers.compiled import lean_kernel

F = TypeVar("F", bound=Callable[..., Any])


def separate_kernel(function: F) -> F:
    """A lean kernel whose annotations give its one signature."""
    return cast(F, _SeparateKernel(function))


class _SeparateKernel:
    def __init__(self, function: Any) -> None:
        update_wrapper(self, function)
        hints = get_type_hints(function, include_extras=True)
        self.signature = numba_type(hints.pop("return"))(*map(numba_type, hints.values()))
        self._function, self._dispatcher = function, cast(Any, lean_kernel(function))
        self._symbol = f"{function.__module__}.{function.__name__}"
        self._entry: Any = None
        template = type("Call", (ConcreteTemplate,), {"key": self, "cases": [self.signature]})
        infer_global(self, types.Function(template))
        lower_builtin(self, *self.signature.args)(self._call_by_symbol)

    def __call__(self, *args: Any) -> Any:
        return (self._entry or self._link())(*args)

    def _link(self) -> Any:
        """Compile or load it, after the kernels whose symbols it needs."""
        if self._entry is None:
            for callee in _callees(self._function, set()):
                callee._link()
            entry = self._dispatcher.compile(self.signature)
            compiled: Any = types.CompileResultWAP(self._dispatcher.overloads[self.signature.args])
            binding.add_symbol(self._symbol, compiled.address)
            self._entry = entry
        return self._entry

    def _call_by_symbol(self, context: Any, builder: Any, signature: Any, args: Any) -> Any:
        result, *parts = map(context.get_value_type, (signature.return_type, *signature.args))
        kind = ir.FunctionType(result, parts)
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, self._symbol), args
        )


def _callees(function: Any, seen: set[Any]) -> Iterator[_SeparateKernel]:
    for name in function.__code__.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, _SeparateKernel):
            yield value
        elif (inlined := getattr(value, "py_func", None)) and inlined not in seen:
            seen.add(inlined)
            yield from _callees(inlined, seen)
