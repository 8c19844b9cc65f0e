"""NumPy's types and layouts, as the aligned bytes that the extension takes."""

import functools
from collections.abc import Set
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._tables import check_nothing_lost

Array: TypeAlias = NDArray[Any]
Bytes: TypeAlias = NDArray[np.uint8]

_BYTE = np.dtype(np.uint8)
_ADVICE = {
    "O": "convert it to numbers with astype",
    "f": "convert it to float64, or view it as uint8",
    "c": "convert it to complex128, or view it as uint8",
}
_STRING_ADVICE = "use a general compressor, or compress the codes from np.unique"
# The types that frames lack, by kind and size, and those that they ride on.
_RIDES_ON = {"b1": "u1", "f2": "u2", "c8": "f4", "c16": "f8", "m8": "i8", "M8": "i8"}
# By size, since on Windows and Apple silicon a long double is a float64.
_LONG_DOUBLES = ("f12", "f16", "c24", "c32")
# The types of the package ml_dtypes that frames have a name for.
_FLOAT8 = "e3m4 e4m3 e4m3b11fnuz e4m3fn e4m3fnuz e5m2 e5m2fnuz e8m0fnu"
ML_DTYPES = ("bfloat16", "int4", "uint4", *(f"float8_{name}" for name in _FLOAT8.split()))


class Carrier(NamedTuple):
    """How a frame holds a dtype."""

    element: str
    descr: str | None
    is_complex: bool


@functools.lru_cache(maxsize=256)
def carrier_of(dtype: np.dtype[Any]) -> Carrier:
    """Raises TypeError for a dtype that frames cannot hold."""
    if dtype.type.__module__ == "ml_dtypes" and dtype.name in ML_DTYPES and dtype.isnative:
        return Carrier(f"u{dtype.itemsize}", dtype.name, False)
    name = f"{dtype.kind}{dtype.itemsize}"
    is_number = dtype.kind in "biufcmM" and name not in _LONG_DOUBLES
    if not is_number or dtype.type.__module__ != "numpy" or dtype.names is not None:
        raise TypeError(f"lowent cannot compress the dtype {dtype}; {_advice(dtype)}")
    needs_descr = name in _RIDES_ON or dtype.str.startswith(">")
    return Carrier(_RIDES_ON.get(name, name), dtype.str if needs_descr else None, dtype.kind == "c")


def _advice(dtype: np.dtype[Any]) -> str:
    if dtype.names is not None:
        return "compress each field by itself"
    if dtype.kind in "SUT":
        return _STRING_ADVICE
    if dtype.kind == "V" or dtype.type.__module__ != "numpy":
        return "view it as unsigned integers"
    return _ADVICE.get(dtype.kind, _ADVICE["O"])


def as_array(values: object) -> Array:
    """An array, a buffer, or an object that has an array, as a pandas series does."""
    if type(values) is np.ndarray:
        return values
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError("lowent would lose the mask; compress array.data and array.mask apart")
    if isinstance(values, np.ndarray | np.generic):
        return np.asarray(values)
    try:
        buffer = memoryview(values)  # type: ignore[arg-type]
    except TypeError:
        if hasattr(values, "__array__"):
            array = as_array(np.asanyarray(values))
            check_nothing_lost(values, array)
            return array
        # NumPy's guess of a list's type can lose bits, and masks.
        advice = "use compress_set" if isinstance(values, Set) else "make one with np.array"
        raise TypeError(f"a {type(values).__name__} is no array or buffer; {advice}") from None
    array = np.asarray(buffer)
    return array.view(_BYTE) if array.dtype == "S1" else array


def bytes_of(array: Array) -> Bytes:
    """The memory of a contiguous array."""
    return array.ravel("K").view(_BYTE)


def packed_bytes(data: object) -> Bytes:
    """Compressed data, from any buffer."""
    if type(data) is bytes:
        return np.frombuffer(data, _BYTE)
    buffer = memoryview(data)  # type: ignore[arg-type]
    return np.frombuffer(buffer if buffer.c_contiguous else buffer.tobytes(), _BYTE)


def native(array: Array) -> Array:
    """The array, contiguous, aligned and in the machine's byte order: itself, or one copy."""
    is_copied = not (array.flags.forc and array.flags.aligned)
    array = array.copy("A") if is_copied else array
    if array.dtype.isnative:
        return array
    # No value is converted, so NaNs keep their bits.
    return array.byteswap(inplace=is_copied).view(array.dtype.newbyteorder())


def overlaps_itself(array: Array) -> bool:
    """Whether two elements share memory, as they may after `as_strided` or a broadcast."""
    if array.flags.forc:
        return False
    steps = zip(array.strides, array.shape, strict=True)
    axes = sorted((abs(step), length) for step, length in steps if length > 1)
    reach = array.itemsize
    for step, length in axes:
        if step < reach:
            break
        reach += step * (length - 1)
    else:
        return False
    # Axes may interleave and still not meet. That is so only if there is room for every element.
    if array.itemsize + sum(step * (length - 1) for step, length in axes) < array.nbytes:
        return True
    starts = functools.reduce(np.add.outer, [np.arange(length) * step for step, length in axes])
    return bool(np.diff(np.sort(starts, axis=None)).min() < array.itemsize)


def flag(name: str, value: object) -> bool:
    """Refuses other types, so that `compress(array, 3)` is not taken for a level."""
    if not isinstance(value, bool | np.bool):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)
