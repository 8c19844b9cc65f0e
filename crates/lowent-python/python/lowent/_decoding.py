"""Where decoded elements go."""

import functools
import math
import sys
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._arrays import Array, Bytes, bytes_of

# The extension takes this as a count on any word size, and no array is larger.
NO_LIMIT = sys.maxsize

Order: TypeAlias = Literal["C", "F"]
# Gives an aligned, contiguous array of this dtype, shape and order, or raises.
Place: TypeAlias = Callable[[np.dtype[Any], tuple[int, ...], Order], Array]


@functools.lru_cache(maxsize=256)
def _dtype_named(descr: str) -> np.dtype[Any]:
    try:
        return np.dtype(descr)
    except (TypeError, ValueError) as error:
        raise _native.DecodeError(f"NumPy has no type {descr}") from error


def empty(shape: tuple[int, ...], dtype: np.dtype[Any], order: Order) -> Array:
    # np.empty drops the byte order of a time without a unit.
    return np.ndarray(shape, dtype, order=order)


def decode(packed: Bytes, place: Place, threads: int, limit: int) -> Array:
    """Decodes into the array that `place` gives, once the checksums have passed."""
    array: Array

    def allocate(descr: str, shape: list[int], is_fortran: bool) -> Bytes:
        nonlocal array
        array = place(_dtype_named(descr), tuple(shape), "F" if is_fortran else "C")
        return bytes_of(array)

    _native.decompress(packed, allocate, threads, limit)
    return array if array.dtype.isnative else array.byteswap(inplace=True)


def decode_new(packed: Bytes, threads: int, limit: int) -> Array:
    def place(dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
        size = math.prod(shape) * dtype.itemsize
        if size > limit:
            raise _native.DecodeError(
                f"the data decodes to {size} bytes, over the output limit of {limit}; "
                "raise it with max_bytes"
            )
        return empty(shape, dtype, order)

    return decode(packed, place, threads, limit)


def decode_into(
    packed: Bytes, out: Array, threads: int, mismatch: type[ValueError], name: str = "out"
) -> None:
    """Raises `mismatch`, and writes nothing, unless `out` has the data's dtype and shape."""

    def place(dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
        if (dtype, shape) != (out.dtype, out.shape):
            wanted = f"{out.dtype} of shape {out.shape}"
            raise mismatch(f"the data is {dtype} of shape {shape}, but {name} is {wanted}")
        return out if can_fill(out, order, packed) else empty(shape, dtype, order)

    decoded = decode_bounded(packed, place, threads, out.nbytes, mismatch)
    if decoded is not out:
        # As plain bytes, since a copy of bools may turn each that is true into 1.
        bits = np.dtype((np.void, out.itemsize))
        out.view(bits)[...] = decoded.view(bits)


def decode_bounded(
    packed: Bytes, place: Place, threads: int, size: int, mismatch: type[ValueError]
) -> Array:
    """As `decode`, for a buffer of `size` bytes, whose size no argument can raise."""
    try:
        return decode(packed, place, threads, size)
    except _native.DecodeError as error:
        if "max_bytes" in str(error):
            raise mismatch(
                f"the data decodes to more than the {size} bytes that it may fill"
            ) from None
        raise


def can_fill(out: Array, order: Order, packed: Bytes) -> bool:
    """Whether the decoder can write straight to `out`."""
    flags = out.flags
    is_contiguous = flags.c_contiguous if order == "C" else flags.f_contiguous
    return is_contiguous and flags.aligned and not np.may_share_memory(out, packed)
