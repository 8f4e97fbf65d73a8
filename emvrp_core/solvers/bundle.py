"""Many arrays that compiled code takes by one pointer.

Numba passes a tuple of arrays word by word, which makes large ones slow to call with and far
slower to compile.
"""

import hashlib
from functools import cache
from typing import Annotated, Any, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)

_WORDS = 4  # for each member: its address, and a shape of up to three axes
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}
_WORD = ir.IntType(64)


class Bundle:
    """A base for frozen dataclasses of arrays and records, annotated as `numba_type` reads them."""

    def __post_init__(self) -> None:
        kind = numba_type(cast(Any, type(self)))
        table = np.zeros((len(kind.members), _WORDS), np.int64)
        for row, (name, expected) in zip(table, kind.members.items(), strict=True):
            member = vars(self)[name]
            array: Any = member.base if isinstance(member, np.void) else member
            assert array.flags.c_contiguous and (array is member or array.size == 1), name
            assert _array_type(member.dtype, member.ndim) == expected, name
            row[0], row[1 : 1 + member.ndim] = array.ctypes.data, member.shape
        vars(self).update(_table=table, _address=table.ctypes.data, _numba_type_=kind)


@cache
def numba_type(hint: Any) -> Any:
    """An array is `Annotated[..., dtype, axes]`, and a record is one with no axes."""
    if get_origin(hint) is Annotated:
        return _array_type(*hint.__metadata__)
    if get_origin(hint) is tuple:
        return types.Tuple([numba_type(part) for part in get_args(hint)])
    if hint in _SCALARS:
        return _SCALARS[hint]
    members = {n: numba_type(h) for n, h in get_type_hints(hint, include_extras=True).items()}
    if issubclass(hint, Bundle):
        return BundleType(tuple(members.items()))
    return types.BaseTuple.from_types(list(members.values()), hint)


class BundleType(types.Type):
    def __init__(self, members: tuple[tuple[str, types.Type], ...]) -> None:
        self.members: dict[str, Any] = dict(members)
        super().__init__("Bundle" + hashlib.sha256(repr(members).encode()).hexdigest()[:12])


register_model(BundleType)(models.OpaqueModel)


@cache
def _array_type(dtype: Any, axes: int) -> types.Type:
    element = numba.from_dtype(np.dtype(dtype))
    return types.Array(element, axes, "C") if axes else element


@unbox(BundleType)
def _unbox(kind: BundleType, bundle: Any, call: Any) -> NativeValue:
    address = call.pyapi.object_getattr_string(bundle, "_address")
    pointer = call.pyapi.long_as_voidptr(address)
    call.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Members(AttributeTemplate):
    key = BundleType

    def generic_resolve(self, kind: BundleType, name: str) -> Any:  # type: ignore[override]
        return kind.members.get(name)


@lower_getattr_generic(BundleType)
def _member(context: Any, builder: Any, kind: BundleType, bundle: Any, name: str) -> Any:
    member, first = kind.members[name], _WORDS * list(kind.members).index(name)
    table = builder.bitcast(bundle, _WORD.as_pointer())

    def word(offset: int) -> Any:
        value = builder.load(builder.gep(table, [_WORD(first + offset)], inbounds=True))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))  # so loops hoist it
        return value

    if isinstance(member, types.Record):
        return builder.inttoptr(word(0), context.get_value_type(member))
    array = context.make_array(member)(context, builder)
    shape = [word(1 + axis) for axis in range(member.ndim)]
    strides = [_WORD(context.get_abi_sizeof(context.get_data_type(member.dtype)))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    context.populate_array(
        array,
        data=builder.inttoptr(word(0), array.data.type),
        shape=cgutils.pack_array(builder, shape),
        strides=cgutils.pack_array(builder, strides),
        itemsize=strides[-1],
        meminfo=None,
    )
    return array._getvalue()
