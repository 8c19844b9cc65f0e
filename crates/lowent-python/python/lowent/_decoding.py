"""Where decoded elements go."""

import functools
import importlib
import math
import sys
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._arrays import ML_DTYPES, Array, Bytes, bytes_of

# The extension takes this as a count on any word size, and no array is larger.
NO_LIMIT = sys.maxsize

Order: TypeAlias = Literal["C", "F"]
# Gives an aligned, contiguous array of this dtype, shape and order, or raises.
Place: TypeAlias = Callable[[np.dtype[Any], tuple[int, ...], Order], Array]


@functools.lru_cache(maxsize=256)
def _dtype_named(descr: str) -> np.dtype[Any]:
    if descr in ML_DTYPES:
        try:
            return np.dtype(getattr(importlib.import_module("ml_dtypes"), descr))  # type: ignore[no-any-return]
        except (ImportError, AttributeError) as error:
            raise ImportError(f"the data is {descr}; install or upgrade ml_dtypes") from error
    try:
        return np.dtype(descr)
    except (TypeError, ValueError) as error:
        raise _native.DecodeError(f"NumPy has no type {descr}") from error


def empty(shape: tuple[int, ...], dtype: np.dtype[Any], order: Order) -> Array:
    # np.empty drops the byte order of a time without a unit.
    return np.ndarray(shape, dtype, order=order)


def _allocate_new(
    descr: str, shape: list[int], is_fortran: bool, limit: int
) -> tuple[Array, Bytes]:
    dtype = _dtype_named(descr)
    size = math.prod(shape) * dtype.itemsize
    if size > limit:
        raise _native.OutputLimitError(
            f"the data decodes to {size} bytes, over the output limit of {limit}; "
            "raise it with max_bytes"
        )
    array = empty(tuple(shape), dtype, "F" if is_fortran else "C")
    return array, bytes_of(array)


def _in_declared_order(array: Array) -> Array:
    """The extension writes in the machine's byte order."""
    return array if array.dtype.isnative else array.byteswap(inplace=True)


def decode_new(packed: bytes | Bytes, threads: int, limit: int) -> Array:
    return _in_declared_order(_native.decompress(packed, _allocate_new, True, threads, limit))


def decode_rows(packed: Bytes, rows: slice, threads: int, limit: int) -> Array:
    """A new array, from only the blocks that hold `rows` if the data has a shape."""
    part = _native.decompress_rows(packed, rows, _allocate_new, limit)
    if part is None:
        # This also names any damage that kept the index from being read.
        return decode_new(packed, threads, limit)[rows].copy("K")
    is_reversed = rows.indices(0)[2] < 0
    return _in_declared_order(part[::-1].copy("K") if is_reversed else part)


def copy_into(out: Array, decoded: Array, mismatch: type[ValueError]) -> None:
    _check_suits(decoded.dtype, decoded.shape, out, mismatch, "out")
    # As plain bytes, since a copy of bools may turn each that is true into 1.
    bits = np.dtype((np.void, out.itemsize))
    out.view(bits)[...] = decoded.view(bits)


def _check_suits(
    dtype: np.dtype[Any], shape: tuple[int, ...], out: Array, mismatch: type[ValueError], name: str
) -> None:
    if (dtype, shape) != (out.dtype, out.shape):
        wanted = f"{out.dtype} of shape {out.shape}"
        raise mismatch(f"the data is {dtype} of shape {shape}, but {name} is {wanted}")


def decode_into(
    packed: Bytes, out: Array, threads: int, mismatch: type[ValueError], name: str = "out"
) -> None:
    """Raises `mismatch`, and writes nothing, unless `out` has the data's dtype and shape."""

    def place(dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
        _check_suits(dtype, shape, out, mismatch, name)
        return out if can_fill(out, order, packed) else empty(shape, dtype, order)

    decoded = decode_bounded(packed, place, threads, out.nbytes, mismatch)
    if decoded is not out:
        copy_into(out, decoded, mismatch)


def decode_bounded(
    packed: Bytes, place: Place, threads: int, size: int, mismatch: type[ValueError]
) -> Array:
    """Decodes into the array that `place` gives, which has at most `size` bytes.

    It is asked once the checksums have passed.
    """

    def allocate(descr: str, shape: list[int], is_fortran: bool, _: int) -> tuple[Array, Bytes]:
        array = place(_dtype_named(descr), tuple(shape), "F" if is_fortran else "C")
        return array, bytes_of(array)

    try:
        return _in_declared_order(_native.decompress(packed, allocate, False, threads, size))
    except _native.OutputLimitError:
        # No argument can raise this limit.
        raise mismatch(f"the data decodes to more than the {size} bytes that it may fill") from None


def can_fill(out: Array, order: Order, packed: Bytes) -> bool:
    """Whether the decoder can write straight to `out`."""
    flags = out.flags
    is_contiguous = flags.c_contiguous if order == "C" else flags.f_contiguous
    return is_contiguous and flags.aligned and not np.may_share_memory(out, packed)
