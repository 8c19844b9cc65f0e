"""The package's functions."""

import io
import json
from collections.abc import Set
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import (
    ML_DTYPES,
    as_array,
    bytes_of,
    carrier_of,
    flag,
    native,
    overlaps_itself,
    packed_bytes,
)
from ._decoding import NO_LIMIT, copy_into, decode_into, decode_new, decode_rows

if TYPE_CHECKING:
    from typing_extensions import Buffer
else:
    # Python 3.11 has no name for what supports the buffer protocol.
    Buffer = bytes | bytearray | memoryview

_MAX_BYTES = 1 << 30


def compress(
    array: "NDArray[Any] | Buffer",
    best: bool = False,
    *,
    level: int | None = None,
    threads: int = 1,
    format_version: int | None = None,
) -> bytes:
    """Compress an array, or any buffer, with its dtype, shape and memory order.

    Args:
        array: Of bools, integers, floats of 16 to 64 bits, complex numbers, times, or ml_dtypes'
            bfloat16, float8 and int4. It is not copied if it is contiguous, aligned and in the
            machine's byte order. If another thread changes it meanwhile, any value may be wrong.
        best: The same as level 9, which is many times slower to write and to read.
        level: From 1, the fastest, to 9, the smallest. The default is 3.
        threads: Use this many; 0 is one for each core. The result does not depend on it.
        format_version: Write this version of the format, and not the newest. lowent 0.2 reads 2.

    Raises:
        TypeError: For lists, objects, strings, records, long doubles and masked arrays, and for
            a series or table that would lose something in becoming an array.
        ValueError: For more than 32 axes, an unknown level or format version, or `best` with
            another level than 9.
    """
    values = as_array(array)
    element, descr, is_complex = carrier_of(values.dtype)
    shape, is_fortran, values = values.shape, values.flags.fnc, native(values)
    if is_complex:
        shape = (2, *shape) if is_fortran else (*shape, 2)
    layout = (element, shape, is_fortran, descr)
    return _native.compress(
        bytes_of(values), layout, settings(best, level, threads, format_version)
    )


def decompress(
    data: "Buffer | NDArray[Any]",
    out: NDArray[Any] | None = None,
    *,
    threads: int = 1,
    max_bytes: int | None = _MAX_BYTES,
    rows: slice | None = None,
) -> NDArray[Any]:
    """Give back the array, with every bit of every element.

    Data that Rust or the command line wrote without a shape gives an array of one axis.

    Args:
        data: The compressed bytes, in any buffer.
        out: A writable array of the data's dtype and shape, which is filled and returned.
        threads: Use this many; 0 is one for each core.
        max_bytes: The most bytes to allocate, or None for no limit. It does not apply to `out`.
        rows: Give only this slice of the first axis. Only the blocks that hold it are read and
            checked, on one thread. Data without a shape is decoded whole.

    Raises:
        DecodeError: If the data is damaged.
        OutputLimitError: A DecodeError, if it decodes to more than `max_bytes`.
        ImportError: If its type is one of ml_dtypes, and that is not installed.
        TypeError, ValueError: If `out` does not suit the data. Nothing is written then.
    """
    threads = _count("threads", threads)
    if rows is not None and not isinstance(rows, slice):
        raise TypeError(f"rows must be a slice, such as slice(17, 19), not {rows!r}")
    if out is None:
        if rows is not None:
            return decode_rows(packed_bytes(data), rows, threads, _limit(max_bytes))
        packed = data if type(data) is bytes else packed_bytes(data)
        return decode_new(packed, threads, _limit(max_bytes))
    if not isinstance(out, np.ndarray) or isinstance(out, np.ma.MaskedArray):
        raise TypeError(f"out must be a NumPy array without a mask, not {type(out).__name__}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    if overlaps_itself(out):
        raise ValueError("out is broadcast or overlaps itself, so its elements share their memory")
    if rows is None:
        decode_into(packed_bytes(data), np.asarray(out), threads, ValueError)
    else:
        part = decode_rows(packed_bytes(data), rows, threads, max(out.nbytes, _limit(max_bytes)))
        copy_into(np.asarray(out), part, ValueError)
    return out


def compress_set(
    members: ArrayLike | Set[int],
    best: bool = False,
    *,
    level: int | None = None,
    threads: int = 1,
    format_version: int | None = None,
) -> bytes:
    """Compress a set of integers from 0 to 2**64 - 1, in time that goes by their number.

    Args:
        members: A `set`, or a sequence or array that strictly increases, as `np.unique` gives.
        best, level, threads, format_version: As for `compress`.

    Raises:
        TypeError: If the members are not integers.
        ValueError: If they are out of range or order, or have more than one axis.
    """
    listed = sorted(members) if isinstance(members, Set) else members
    is_sequence = isinstance(listed, list | tuple | range)
    values = np.asarray(listed) if is_sequence else as_array(listed)
    # NumPy makes floats or objects of Python's integers when there are none, or some are huge.
    if is_sequence and values.dtype.kind in "fO":
        values = _from_integers(listed)
    if values.dtype.kind not in "iu":
        raise TypeError(f"the members of a set must be integers, not {values.dtype}")
    if values.ndim != 1:
        raise ValueError(f"a set must have one axis, not {values.ndim}")
    if values.dtype.kind == "i" and values.min(initial=0) < 0:
        raise ValueError(f"a set cannot hold the negative number {values.min()}")
    size = max(values.itemsize, 4)
    values = np.require(values, f"={values.dtype.kind}{size}", ["C", "A"])
    return _native.compress_set(
        bytes_of(values), size, settings(best, level, threads, format_version)
    )


def decompress_set(
    data: "Buffer | NDArray[Any]", *, threads: int = 1, max_bytes: int | None = _MAX_BYTES
) -> NDArray[np.uint64]:
    """Give back the members of a set, in rising order. The arguments are as for `decompress`.

    Raises:
        DecodeError: If the data is damaged, is no set, or decodes to more than `max_bytes`.
    """
    return _native.decompress_set(packed_bytes(data), _count("threads", threads), _limit(max_bytes))


def inspect(data: "Buffer | NDArray[Any]") -> list[dict[str, Any]]:
    """Check compressed data, and describe each frame as `lowent inspect --json` does.

    A frame has its `kind`, `count` of elements, `size` in bytes, `array` and `blocks`.
    They tell how the array is stored: a complex number counts as two floats along one more
    axis, and a bool as a byte. `array["descr"]` then has the name of the type.

    Raises:
        DecodeError: If the data is damaged.
    """
    frames: list[dict[str, Any]] = json.loads(_native.inspect(packed_bytes(data)))
    return frames


def analyze(array: "NDArray[Any] | Buffer") -> dict[str, Any]:
    """Say how small an array can get, as `lowent analyze --json` does for its `.npy` file.

    `bounds` has its entropy under simple models, `trials` the size of that file with each
    codec, and `recommendation` the quickest trial within 2% of the smallest. It takes many
    times as long as `compress`, so give it a few MiB of a large array. Those three keys
    stay in every release; the others are details, and may change.

    Raises:
        TypeError: As `compress`.
    """
    values, file = as_array(array), io.BytesIO()
    element, descr, _ = carrier_of(values.dtype)
    # A .npy file cannot name the types of ml_dtypes.
    np.save(file, values.view(element) if descr in ML_DTYPES else values)
    report: dict[str, Any] = json.loads(_native.analyze(packed_bytes(file.getbuffer())))
    return report


def _from_integers(members: Any) -> NDArray[np.uint64]:
    if not all(isinstance(member, int | np.integer) for member in members):
        raise TypeError("the members of a set must be integers")
    try:
        return np.array([int(member) for member in members], np.uint64)
    except OverflowError as error:
        raise ValueError("the members of a set must be from 0 to 2**64 - 1") from error


def settings(
    best: bool, level: int | None, threads: int, format_version: int | None
) -> tuple[int | None, int, int | None]:
    if level is not None:
        level = _choice("level", level, _native.LEVELS)
    if flag("best", best):
        if level not in (None, _native.LEVELS[1]):
            raise ValueError(f"best=True means level {_native.LEVELS[1]}, and not {level}")
        level = _native.LEVELS[1]
    if format_version is not None:
        format_version = _choice("format_version", format_version, _native.FORMAT_VERSIONS)
    return level, _count("threads", threads), format_version


def _choice(name: str, value: int, ends: tuple[int, int]) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    choices = range(ends[0], ends[1] + 1)
    if int(value) not in choices:
        listed = ", ".join(map(str, choices))
        raise ValueError(f"{name} cannot be {value}; the choices are: {listed}")
    return int(value)


def _count(name: str, value: int) -> int:
    if type(value) is int and 0 <= value <= NO_LIMIT:
        return value
    if not isinstance(value, int | np.integer):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < 0:
        raise ValueError(f"{name} cannot be negative")
    return min(int(value), NO_LIMIT)


def _limit(max_bytes: int | None) -> int:
    return NO_LIMIT if max_bytes is None else _count("max_bytes", max_bytes)
