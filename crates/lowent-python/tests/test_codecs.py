import importlib.util
import itertools
import json
import pickle
from pathlib import Path

import jsonschema
import numcodecs
import numpy as np
import pytest
import xarray
import zarr
from conftest import DTYPES, any_bits, assert_same, run_python

import lowent
import lowent.xarray
from lowent.numcodecs import Lowent
from lowent.zarr import LowentCodec

BY_NAME = {"serializer": {"name": "lowent", "configuration": {}}, "compressors": None}
FORMATS = {
    "3": BY_NAME,
    "3, sharded": {**BY_NAME, "shards": (16, 24)},
    "3, Fortran": {**BY_NAME, "config": {"order": "F"}},
    "3, transposed": {**BY_NAME, "filters": zarr.codecs.TransposeCodec(order=(1, 0))},
    "2": {"zarr_format": 2, "compressors": {"id": "lowent"}},
    "2, Fortran": {"zarr_format": 2, "compressors": Lowent(best=True), "order": "F"},
}
EXAMPLE = Path(__file__).parents[1] / "examples/recompress.py"

pytestmark = pytest.mark.filterwarnings("ignore:Consolidated metadata")


@pytest.mark.parametrize("dtype", ["?", "i1", ">i2", "u8", "f2", ">f4", "c16", "M8[s]"])
@pytest.mark.parametrize("form", FORMATS)
def test_edge_chunks_and_fill_values(tmp_path, field, form, dtype):
    values, fill = field[:21, :30].astype(dtype), np.array(1).astype(dtype)[()]
    array = zarr.create_array(
        tmp_path, shape=(45, 30), chunks=(8, 12), dtype=dtype, fill_value=fill, **FORMATS[form]
    )
    array[:21] = values
    array[3, 4:20] = values[3, 4:20] = values[0, 0]
    found = pickle.loads(pickle.dumps(zarr.open_array(tmp_path)))[:]
    assert np.array_equal(found[:21], values) and (found[21:] == fill).all()


@pytest.mark.parametrize("form", ["3", "2"])
def test_a_process_that_never_imports_lowent_opens_a_store(tmp_path, field, form):
    zarr.create_array(tmp_path, data=field, **FORMATS[form])
    script = "import sys, zarr; print(zarr.open_array(sys.argv[1])[:].sum())"
    assert int(run_python("-c", script, tmp_path)) == field.sum()


def test_lowent_imports_neither_library():
    script = "import sys, lowent; print({'zarr', 'numcodecs'} & set(sys.modules))"
    assert run_python("-c", script).strip() == "set()"


@pytest.mark.parametrize("best", [False, True])
def test_what_is_stored(tmp_path, field, best):
    codec = LowentCodec(best=best)
    zarr.create_array(tmp_path, data=field, chunks=field.shape, serializer=codec, compressors=None)
    stored = json.loads((tmp_path / "zarr.json").read_text())["codecs"]
    assert stored == [{"name": "lowent", "configuration": {"best": best}}]
    assert (tmp_path / "c/0/0").read_bytes() == lowent.compress(field, best, format_version=2)
    assert pickle.loads(pickle.dumps(codec)) == codec
    assert LowentCodec.from_dict({"name": "lowent"}) == LowentCodec(best=False)
    other = numcodecs.get_codec({"id": "lowent", "best": best})
    assert pickle.loads(pickle.dumps(other)).get_config() == {"id": "lowent", "best": best}
    assert other.encode(field) == lowent.compress(field, best, format_version=2)


@pytest.mark.parametrize(
    "arguments, level, stored",
    [
        ({}, 3, {"best": False, "format_version": 3}),
        ({"level": np.int8(6)}, 6, {"best": False, "level": 6, "format_version": 3}),
        ({"best": True, "format_version": 3}, 9, {"best": True, "format_version": 3}),
        ({"format_version": 2}, 3, {"best": False}),
        ({"level": 9, "format_version": 2}, 9, {"best": True}),
    ],
)
def test_levels_and_versions_are_stored_and_used(tmp_path, field, arguments, level, stored):
    packed = lowent.compress(field, level=level, format_version=stored.get("format_version", 2))
    codec, other = LowentCodec(**arguments), Lowent(**arguments)
    zarr.create_array(tmp_path, data=field, chunks=field.shape, serializer=codec, compressors=None)
    assert json.loads((tmp_path / "zarr.json").read_text())["codecs"][0]["configuration"] == stored
    assert zarr.open_array(tmp_path).serializer == codec == pickle.loads(pickle.dumps(codec))
    assert other.get_config() == {"id": "lowent", **stored}
    reopened = numcodecs.get_codec(other.get_config())
    assert (tmp_path / "c/0/0").read_bytes() == reopened.encode(field) == packed


@pytest.mark.parametrize("codec", [Lowent, LowentCodec])
def test_options_that_cannot_be_stored_or_used_are_refused(codec):
    for arguments, cause in [
        ({"level": 6, "format_version": 2}, "only the levels 3 and 9"),
        ({"level": 6, "best": True}, "best=True means level 9"),
        ({"level": 0}, "level cannot be 0"),
        ({"format_version": 4}, "format_version cannot be 4"),
    ]:
        with pytest.raises(ValueError, match=cause):
            codec(**arguments)


def test_a_wrong_chunk_or_dtype_is_refused(tmp_path, field):
    array = zarr.create_array(tmp_path, data=field, chunks=field.shape, **BY_NAME)
    for chunk in b"junk", lowent.compress(field[1:]), lowent.compress_set(range(10**6)):
        (tmp_path / "c/0/0").write_bytes(chunk)
        with pytest.raises(lowent.DecodeError):
            array[:]
    for shards in None, (4,):
        with pytest.raises(TypeError):
            zarr.create_array({}, shape=4, chunks=(2,), shards=shards, dtype=str, **BY_NAME)


@pytest.mark.parametrize("zarr_format", [2, 3])
def test_xarray(tmp_path, field, zarr_format):
    days = np.arange(150).astype("M8[D]").astype("M8[ns]")
    variables = {"wind": (("day", "x"), np.where(field > 5, field / 4, np.nan)), "scale": 2.5}
    data = xarray.Dataset(variables, {"day": days}).chunk(day=40)
    codecs = {"compressors": Lowent()} if zarr_format == 2 else {"serializer": LowentCodec()}
    encoding = {name: {"compressors": None, **codecs} for name in data.variables}
    data.to_zarr(tmp_path, zarr_format=zarr_format, encoding=encoding)
    assert xarray.open_zarr(tmp_path).identical(data)
    assert lowent.inspect((tmp_path / "wind" / ("0.0", "c/0/0")[zarr_format - 2]).read_bytes())


@pytest.mark.parametrize("dtype", DTYPES)
def test_numcodecs_fills_any_buffer_in_memory_order(dtype):
    values, codec = any_bits(dtype, (5, 7)).T, Lowent()
    packed, memory = codec.encode(values), values.tobytes("F")
    assert_same(codec.decode(packed), values)
    assert codec.decode(packed).flags.f_contiguous
    for out in bytearray(len(memory)), memoryview(bytearray(len(memory) + 1))[1:]:
        assert bytes(codec.decode(packed, out)) == memory
    assert_same(codec.decode(packed, np.zeros_like(values)), values)
    for out, cause in (bytearray(len(memory) + 1), "but out has"), (memory, "read-only"):
        with pytest.raises(ValueError, match=cause):
            codec.decode(packed, out)


def test_the_example_runs_by_itself():
    assert "/counts: stored in" in run_python(EXAMPLE, "--gigabytes", 0.01)


@pytest.mark.parametrize("zarr_format, first_chunk", [(2, "0.0"), (3, "c/0/0")])
def test_the_example_gives_one_store_with_one_worker_and_two(tmp_path, zarr_format, first_chunk):
    counts = np.random.default_rng(1).poisson(2, (9000, 1000))
    variables = {"counts": (("y", "x"), counts), "zeros": ("z", np.full(3, -0.0)), "scale": 2.5}
    data = xarray.Dataset(variables, {"z": np.array(["a", "b", "c"], object)}, {"title": "t"})
    data["gappy"] = "z", [1.5, np.nan, 2.5]
    data["blank"] = "z", np.full(3, np.nan)
    packing = {"gappy": {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -9999}}
    data.to_zarr(tmp_path / "old", group="inner", zarr_format=zarr_format, encoding=packing)

    def content(path):
        # Older Zarr consolidates the metadata in any order.
        is_json = path.name in ("zarr.json", ".zmetadata")
        return json.loads(path.read_text()) if is_json else path.read_bytes()

    stores = []
    for workers in 1, 2:
        new = tmp_path / str(workers)
        run_python(EXAMPLE, tmp_path / "old", new, "--workers", workers)
        files = (path for path in new.rglob("*") if path.is_file())
        stores.append({path.relative_to(new): content(path) for path in files})
        assert xarray.open_zarr(new, group="inner", consolidated=True).identical(data)
    assert stores[0] == stores[1]
    assert lowent.inspect(stores[0][Path("inner/counts", first_chunk)])
    assert not {Path("inner/blank/0"), Path("inner/blank/c/0")} & set(stores[0])


needs_zarrs_filters = pytest.mark.skipif(
    importlib.util.find_spec("zarr.codecs.numcodecs") is None,
    reason="numcodecs' own filters for format 3 cannot change the type, with any codec",
)


@pytest.mark.filterwarnings("ignore:Numcodecs codecs")
@pytest.mark.parametrize(
    "name, configuration",
    [
        ("bitround", {"keepbits": 10}),
        ("delta", {"dtype": "f4"}),
        pytest.param(
            "fixedscaleoffset",
            {"offset": 1, "scale": 2, "dtype": "f4", "astype": "i2"},
            marks=needs_zarrs_filters,
        ),
    ],
)
def test_filters_that_change_the_type_or_shape(name, configuration):
    values = np.arange(600, dtype="f4").reshape(20, 30) / 2
    filters = [{"name": f"numcodecs.{name}", "configuration": configuration}]
    assert_same(zarr.create_array({}, data=values, filters=filters, **BY_NAME)[:], values)


def test_numcodecs_is_bounded_without_out():
    codec, zeros = Lowent(), np.zeros(100, "u1")
    assert codec.max_buffer_size == 2**31 - 1
    packed, codec.max_buffer_size = codec.encode(zeros), 99
    with pytest.raises(lowent.DecodeError, match="max_buffer_size"):
        codec.decode(packed)
    with pytest.raises(ValueError, match="max_buffer_size"):
        codec.encode(zeros)
    with pytest.raises(TypeError):
        codec.decode(packed, [0] * 100)


def test_a_codec_without_arguments_writes_the_newest_version_and_a_plain_configuration_2():
    def version(packed):
        return lowent.inspect(packed)[0]["version"]

    values = np.arange(9)
    plain = numcodecs.get_codec({"id": "lowent"})
    assert version(plain.encode(values)) == 2
    assert version(type(plain)().encode(values)) == version(lowent.compress(values))


@needs_zarrs_filters
@pytest.mark.filterwarnings("ignore:Numcodecs codecs are not in the Zarr")
@pytest.mark.parametrize("dtype", ["<i4", ">i4"])
@pytest.mark.parametrize(
    ("name", "configuration"),
    [
        ("fixedscaleoffset", {"offset": 0, "scale": 1, "dtype": "<i4", "astype": ">i2"}),
        ("astype", {"encode_dtype": ">i2", "decode_dtype": "<i4"}),
        ("delta", {"dtype": "<i4", "astype": ">i2"}),
    ],
)
def test_a_big_endian_filter_gets_what_zarrs_own_codec_gives_it(name, configuration, dtype):
    def read_back(**codecs):
        filters = [{"name": f"numcodecs.{name}", "configuration": configuration}]
        return zarr.create_array({}, data=np.arange(4, dtype=dtype), filters=filters, **codecs)[:]

    found = read_back(serializer=LowentCodec(), compressors=None)
    assert found.tolist() == (read_back().tolist() if dtype == ">i4" else [0, 1, 2, 3])


def test_max_buffer_size_is_not_stored_and_a_store_that_has_it_opens(tmp_path, field):
    codec = Lowent(best=False)
    codec.max_buffer_size = 1 << 20
    zarr.create_array(tmp_path, data=field, compressors=codec, zarr_format=2)
    metadata = json.loads((tmp_path / ".zarray").read_text())
    assert metadata["compressor"] == {"id": "lowent", "best": False}
    metadata["compressor"]["max_buffer_size"] = 1 << 20
    (tmp_path / ".zarray").write_text(json.dumps(metadata))
    array = zarr.open_array(tmp_path)
    assert_same(array[:], field)
    assert array.compressors[0].format_version == 2


@pytest.mark.filterwarnings("ignore::UserWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("zarr_format", [2, 3])
def test_the_encoding_of_a_dataset_codes_what_it_can_and_keeps_the_rest(
    tmp_path, field, zarr_format
):
    days = np.datetime64("2020-01-01", "ns") + np.arange(150) * np.timedelta64(1, "D")
    dataset = xarray.Dataset(
        {"packed": (("time", "x"), field / 4), "mask": (("time", "x"), field > 9), "one": 1.5},
        {"time": days, "x": np.arange(210).astype(str), "kind": ("x", np.full(210, "a", object))},
    )
    packing = {"dtype": "int16", "scale_factor": 0.25, "_FillValue": -9999, "chunks": (50, 210)}
    dataset["packed"].encoding = {**packing, "zlib": True, "source": "a.nc"}
    dataset["time"].encoding = {"units": "hours since 2000-01-01"}
    encoding = lowent.xarray.encoding(dataset, zarr_format, level=6)
    assert set(encoding) == {"packed", "mask", "one", "time"}
    dataset.to_zarr(tmp_path, encoding=encoding, zarr_format=zarr_format)

    opened = xarray.open_zarr(tmp_path)
    xarray.testing.assert_equal(opened.load(), dataset)
    stored = zarr.open_group(tmp_path)
    assert (stored["packed"].dtype, stored["packed"].chunks) == ("int16", (50, 210))
    assert stored["time"].attrs["units"].startswith("hours since 2000")
    for name, array in stored.arrays():
        assert ("'level': 6" in str(array.metadata.to_dict())) == (name in encoding)
    # A dataset that was read from one format goes to the other.
    numbers, other = opened.drop_vars(["x", "kind"]), 5 - zarr_format
    numbers.to_zarr(
        tmp_path / "other", encoding=lowent.xarray.encoding(numbers, other), zarr_format=other
    )
    xarray.testing.assert_equal(xarray.open_zarr(tmp_path / "other").load(), numbers)
    with pytest.raises(ValueError, match="2 or 3"):
        lowent.xarray.encoding(dataset, 4)
    with pytest.raises(TypeError, match="not a DataTree"):
        lowent.xarray.encoding(xarray.DataTree.from_dict({"child": dataset}))


def test_the_schema_allows_just_the_configurations_that_the_codec_takes():
    schema = json.loads((Path(__file__).parent.parent / "zarr-codec/schema.json").read_text())
    is_valid = jsonschema.Draft202012Validator(schema).is_valid
    choices = itertools.product(
        [None, False, True], [None, 0, 1, 3, 9, 10], [None, 1, 2, 3, 4], [None, 1]
    )
    for values in choices:
        pairs = zip(["best", "level", "format_version", "other"], values, strict=True)
        given = {"name": "lowent", "configuration": {k: v for k, v in pairs if v is not None}}
        if is_valid(given):
            assert is_valid(LowentCodec.from_dict(given).to_dict())
        else:
            with pytest.raises((TypeError, ValueError)):
                LowentCodec.from_dict(given)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("zarr_format", [2, 3])
def test_the_encoding_of_a_dataset_keeps_the_links_among_its_variables(tmp_path, zarr_format):
    coordinates = {"t": [1, 2], "edges": (("t", "side"), [[0, 1], [1, 2]]), "crs": 0, "height": 2}
    dataset = xarray.Dataset({"a": ("t", [5, 6]), "b": ("t", [7, 8])}, coordinates)
    dataset["a"].encoding = {"grid_mapping": "crs", "cell_measures": "area: height"}
    dataset["b"].encoding = {"coordinates": "height"}
    dataset["t"].encoding = {"bounds": "edges"}

    def attributes(name, **options):
        dataset.to_zarr(tmp_path / name, zarr_format=zarr_format, **options)
        return {
            name: dict(array.attrs) for name, array in zarr.open_group(tmp_path / name).arrays()
        }

    coded = attributes("coded", encoding=lowent.xarray.encoding(dataset, zarr_format))
    assert coded == attributes("plain") and coded["a"]["grid_mapping"] == "crs"
