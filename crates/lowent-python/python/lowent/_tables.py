"""Objects that have an array, such as a pandas series, but may lose something in giving it.

pandas, Arrow and Polars give one type to the columns of a table, and fill in what is missing.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FLOAT_NAMES = ("float", "double", "complex")
# Arrow counts only some of the missing values of these.
_ENCODED_NAMES = ("dictionary<", "run_end_encoded<")
_ADVICE = "compress each column by itself, with its missing values filled, and their mask apart"


def check_nothing_lost(source: Any, array: NDArray[Any]) -> None:
    """Raises TypeError if `array`, which NumPy made of `source`, does not have its values."""
    if array.dtype.kind not in "biufcmM" or array.size == 0:
        return
    # Dask keeps the kind of its chunks here.
    if isinstance(getattr(source, "_meta", None), np.ma.MaskedArray):
        raise TypeError("lowent would lose the mask; compress the data and the mask apart")
    for column, values in _columns(source, array):
        if loss := _loss(column, values, is_whole=column is source):
            raise TypeError(f"as {array.dtype}, {loss}; {_ADVICE}")


def _columns(source: Any, array: NDArray[Any]) -> Iterator[tuple[Any, NDArray[Any]]]:
    """Each column that has no others within it, and its part of `array`."""
    # xarray keeps an array of pandas as it is.
    if hasattr(source, "dims") and not isinstance(getattr(source, "dtype", None), np.dtype | None):
        source = source.data
    if array.ndim > 1 and (inner := _inner_columns(source)) is not None:
        for column, values in zip(inner, np.moveaxis(array, 1, 0), strict=True):
            yield from _columns(column, values)
    elif array.ndim > 1 and _declared(source).startswith("array("):
        yield from _columns(source.reshape((-1,)), array.reshape(-1))
    else:
        yield source, array


def _inner_columns(source: Any) -> Any:
    if _declared(source).startswith("struct("):
        source = source.struct.unnest()
    if not hasattr(source, "columns"):
        return None
    if hasattr(source, "iloc"):
        return [source.iloc[:, at] for at in range(len(source.columns))]
    if hasattr(source, "iter_columns"):
        return source.iter_columns()
    return source.columns if hasattr(source, "column") else None


def _declared(column: Any) -> str:
    return str(getattr(column, "dtype", getattr(column, "type", ""))).lower()


def _loss(column: Any, values: NDArray[Any], is_whole: bool) -> str | None:
    kind = values.dtype.kind
    if missing := _count_missing(column):
        if kind in "biu":
            return "missing values would pass for numbers"
        if missing < np.count_nonzero(np.isnan(values)):
            return "missing values would pass for NaN"
    if kind in "fc" and _is_rounded(column, values.real):
        return "some numbers would be rounded"
    if kind in "mM" and not is_whole:
        own = np.asarray(column)
        if own.dtype.kind == kind and not np.array_equal(values.astype(own.dtype), own, True):
            return "some times would be out of range"
    return None


def _is_rounded(column: Any, values: NDArray[Any]) -> bool:
    declared = _declared(column)
    if not declared or any(name in declared for name in _FLOAT_NAMES):
        return False
    # Every integer below this has a float of its own.
    exact_below = 0.0 if "decimal" in declared else 2.0 ** (np.finfo(values.dtype).nmant + 1)
    doubtful = np.abs(values) >= exact_below
    if not doubtful.any():
        return False
    for name in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, name):
            exact = np.array(getattr(column, name)(), object)[doubtful]
            # Python compares an integer with a float exactly, and NumPy does not.
            pairs = zip(exact, values[doubtful].tolist(), strict=True)
            return any((a.item() if isinstance(a, np.generic) else a) != b for a, b in pairs)
    return True


def _count_missing(column: Any) -> int:
    if hasattr(column, "to_pylist") and _declared(column).startswith(_ENCODED_NAMES):
        return int(column.to_pylist().count(None))
    if hasattr(type(column), "null_count"):
        count = column.null_count
        return int(count() if callable(count) else count)
    is_extension = not isinstance(getattr(column, "dtype", None), np.dtype)
    return int(np.sum(column.isna())) if is_extension and hasattr(column, "isna") else 0
