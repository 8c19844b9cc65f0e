"""Series, tables and the types of ml_dtypes."""

from decimal import Decimal

import dask.array as da
import ml_dtypes
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from conftest import assert_same, run_python

import lowent
from lowent._arrays import ML_DTYPES
from lowent.numcodecs import Lowent

HOLDERS = {
    "series": lambda n: pd.Series([n, None], dtype="Int64"),
    "unsigned": lambda n: pd.Series([n, None], dtype="UInt64"),
    "extension": lambda n: pd.array([None, -n], dtype="Int64"),
    "index": lambda n: pd.Index([n, None], dtype="Int64"),
    "categories": lambda n: pd.Series(pd.Categorical.from_codes([0, -1], [n])),
    "pandas on arrow": lambda n: pd.Series([n, None], dtype="int64[pyarrow]"),
    "frame": lambda n: pd.DataFrame({"a": [0.5, 1e300], "b": [n, 1]}),
    "signs": lambda n: pd.DataFrame({"a": np.array([n], "u8"), "b": [-1]}),
    "arrow": lambda n: pa.array([n, None]),
    "chunked": lambda n: pa.chunked_array([[None, 1], [n]]),
    "table": lambda n: pa.table({"a": [n], "b": [0.5]}),
    "batch": lambda n: pa.record_batch({"a": [n], "b": [0.5]}),
    "polars": lambda n: pl.Series([n, None]),
    "struct": lambda n: pl.Series([{"a": n, "b": 0.5}, {"a": None, "b": 1.5}]),
    "nested": lambda n: pl.Series([[n, None]], dtype=pl.Array(pl.Int64, 2)),
    "polars frame": lambda n: pl.DataFrame({"a": [n], "b": [0.5]}),
}


@pytest.mark.parametrize("call", [lowent.compress, lowent.analyze, Lowent().encode])
@pytest.mark.parametrize("holder", HOLDERS)
def test_a_conversion_that_rounds_is_refused(call, holder):
    with pytest.raises(TypeError, match=r"rounded; compress each column"):
        call(HOLDERS[holder](2**53 + 1))


@pytest.mark.parametrize("number", [7, 2**53, 2**60])
@pytest.mark.parametrize("holder", HOLDERS)
def test_a_conversion_that_loses_nothing_works(holder, number):
    values = HOLDERS[holder](number)
    assert_same(lowent.decompress(lowent.compress(values)), np.asarray(values))


def test_large_floats_and_whole_integers_are_taken_as_they_are():
    large = np.array([1e300, np.nan, np.inf])
    for values in pd.Series(large), xr.DataArray(large), pa.array(large), pd.Series([2**53 + 1]):
        assert_same(lowent.decompress(lowent.compress(values)), np.asarray(values))


@pytest.mark.parametrize("holder", [pa.array, pl.Series])
def test_missing_values_must_not_pass_for_nan(holder):
    with pytest.raises(TypeError, match="would pass for NaN"):
        lowent.compress(holder([np.nan, None]))
    assert np.isnan(lowent.decompress(lowent.compress(holder([0.5, None])))[1])


def times(last):
    return {"a": np.array(["2020-01-01"], "M8[ns]"), "b": np.array([last], "M8[ms]")}


@pytest.mark.parametrize("table", [pd.DataFrame, pa.table, pl.DataFrame])
def test_times_of_unlike_units_must_fit_the_one_that_they_get(table):
    near, far = table(times("2021-01-01")), table(times("3020-01-01"))
    assert_same(lowent.decompress(lowent.compress(near)), np.asarray(near))
    # The newest NumPy notices by itself.
    with pytest.raises((TypeError, OverflowError), match=r"out of range|Overflow"):
        lowent.compress(far)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (pa.chunked_array([pa.array([5, None, 7]).dictionary_encode()]), "missing values"),
        (pl.Series([[np.nan, None]], dtype=pl.Array(pl.Float64, 2)), "pass for NaN"),
        (pl.DataFrame({"a": [Decimal("0.12345678901234567890123")], "b": [1.0]}), "rounded"),
        (da.ma.masked_array(da.arange(3), [0, 1, 0]), "lose the mask"),
    ],
)
def test_other_losses_are_refused(values, cause):
    with pytest.raises(TypeError, match=cause):
        lowent.compress(values)


@pytest.mark.parametrize("name", ML_DTYPES)
def test_ml_dtypes_keep_their_dtype_and_bits(name):
    dtype = np.dtype(getattr(ml_dtypes, name))
    values = np.arange(1024).astype(f"u{dtype.itemsize}").view(dtype).reshape(32, 32)
    for array in values, values.T, values[::2, ::3]:
        packed = lowent.compress(array)
        assert_same(lowent.decompress(packed), array)
        assert_same(lowent.decompress(packed, np.empty_like(array)), array)
        assert_same(lowent.decompress(packed, rows=slice(3, 9)), array[3:9])
    assert_same(Lowent().decode(Lowent().encode(values)), values)
    assert lowent.analyze(values)["trials"]
    with pytest.raises(ValueError, match=f"{name} needs format version 3"):
        lowent.compress(values, format_version=2)


@pytest.mark.parametrize("dtype", [ml_dtypes.float4_e2m1fn, ml_dtypes.int2, "V2"])
def test_other_types_without_fields_get_no_advice_about_fields(dtype):
    with pytest.raises(TypeError, match="view it as unsigned integers"):
        lowent.compress(np.zeros(4, dtype))


def test_ml_dtypes_is_imported_when_it_is_needed_and_named_if_it_is_missing():
    packed = lowent.compress(np.ones(2, ml_dtypes.bfloat16))
    script = f"""
import sys, lowent
sys.modules["ml_dtypes"] = None
try:
    lowent.decompress({packed!r})
except ImportError as error:
    print(error)
del sys.modules["ml_dtypes"]
print(lowent.decompress({packed!r}).dtype)
"""
    assert run_python("-c", script).splitlines() == [
        "the data is bfloat16; install or upgrade ml_dtypes",
        "bfloat16",
    ]
