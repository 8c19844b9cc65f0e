"""Objects that have an array, such as a pandas series, but may lose something in giving it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FLOAT_NAMES = ("float", "double", "complex")
_ADVICE = "compress each column by itself, with its missing values filled, and their mask apart"


def check_nothing_lost(source: Any, array: NDArray[Any]) -> None:
    """Raises TypeError if `array`, which NumPy made of `source`, does not have its values.

    pandas, Arrow and Polars make floats of integers where some are missing, and of a table
    whose columns differ in type. They also make NaN of what is missing.
    """
    if array.dtype.kind not in "fc" or array.size == 0:
        return
    for column, values in _columns(source, array):
        if _is_rounded(column, values.real):
            raise TypeError(f"as {array.dtype}, some integers would be rounded; {_ADVICE}")
        missing = _count_missing(column)
        if missing and missing < np.count_nonzero(np.isnan(values)):
            raise TypeError(f"as {array.dtype}, missing values would pass for NaN; {_ADVICE}")


def _columns(source: Any, array: NDArray[Any]) -> Iterable[tuple[Any, NDArray[Any]]]:
    if array.ndim == 2 and hasattr(source, "columns"):
        if hasattr(source, "iloc"):
            return ((source.iloc[:, at], array[:, at]) for at in range(array.shape[1]))
        if hasattr(source, "iter_columns"):
            return zip(source.iter_columns(), array.T, strict=True)
        if hasattr(source, "itercolumns") or hasattr(source, "column"):
            return zip(source.columns, array.T, strict=True)
    # xarray keeps an array of pandas as it is.
    if hasattr(source, "dims") and not isinstance(getattr(source, "dtype", None), np.dtype | None):
        source = source.data
    return [(source, array)]


def _is_rounded(column: Any, values: NDArray[Any]) -> bool:
    declared = getattr(column, "dtype", getattr(column, "type", None))
    if declared is None or any(name in str(declared).lower() for name in _FLOAT_NAMES):
        return False
    # Every integer below this has a float of its own.
    large = np.abs(values) >= 2.0 ** (np.finfo(values.dtype).nmant + 1)
    if not large.any():
        return False
    for name in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, name):
            exact = np.array(getattr(column, name)(), object)[large]
            # Python compares an integer with a float exactly, and NumPy does not.
            pairs = zip(exact, values[large].tolist(), strict=True)
            return any((a.item() if isinstance(a, np.generic) else a) != b for a, b in pairs)
    return True


def _count_missing(column: Any) -> int:
    if hasattr(type(column), "null_count"):
        count = column.null_count
        return int(count() if callable(count) else count)
    is_extension = not isinstance(getattr(column, "dtype", None), np.dtype)
    return int(column.isna().sum()) if is_extension and hasattr(column, "isna") else 0
