import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from conftest import any_bits, assert_same, run_python

import lowent
from lowent.hdf5 import FILTER_ID, Lowent


@pytest.fixture
def file(tmp_path):
    # Without a cache, every write and read passes the filter.
    with h5py.File(tmp_path / "a.h5", "w", rdcc_nbytes=0) as file:
        yield file


def first_chunk(dataset):
    skipped_filters, frame = dataset.id.read_direct_chunk((0,) * dataset.ndim)
    assert skipped_filters == 0
    return frame


def values_of(dataset):
    return dataset.id.get_create_plist().get_filter_by_id(FILTER_ID)[1]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("name", ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"])
def test_a_chunk_is_a_frame_of_its_type_and_shape(file, name, order):
    array = any_bits(order + name, (25, 31))
    dataset = file.create_dataset("a", data=array, chunks=(10, 16), **Lowent())
    assert_same(dataset[...], array)
    assert_same(lowent.decompress(first_chunk(dataset)), array[:10, :16])


@pytest.mark.parametrize(
    ("dtype", "element", "parts"),
    [
        ("?", "i1", ()),
        (h5py.enum_dtype({"a": 0, "b": 1}, basetype="i2"), "i2", ()),
        ("c8", "f4", (2,)),
        (">c16", ">f8", (2,)),
        ([("xyz", "u2", 3), ("w", "u2")], "u2", (4,)),
        ([("a", "i1"), ("b", ">f8"), ("c", "S3")], "u1", (12,)),
        ("S5", "u1", (5,)),
        ("V3", "u1", (3,)),
        (np.longdouble, "u1", (np.dtype(np.longdouble).itemsize,)),
    ],
)
def test_other_types_are_their_numbers_or_their_bytes(file, dtype, element, parts):
    array = np.zeros((6, 50), dtype)
    array.view("u1")[::2] = 1
    dataset = file.create_dataset("a", data=array, chunks=array.shape, **Lowent())
    assert_same(dataset[...], array)
    assert_same(lowent.decompress(first_chunk(dataset)), array.view(element).reshape(6, 50, *parts))


def test_variable_lengths_round_trip(file):
    words = np.array(["x" * (at % 7) for at in range(500)], h5py.string_dtype())
    records = np.array(list(enumerate(words)), [("number", "i4"), ("word", words.dtype)])
    for name, array in {"words": words, "records": records}.items():
        assert first_chunk(file.create_dataset(name, data=array, **Lowent()))
    assert list(file["words"].asstr()) == list(words)
    assert [word.decode() for word in file["records"]["word"]] == list(words)


def test_copying_chunks_that_grow_keeps_to_its_buffer(file):
    # HDF5 recodes such chunks, in a buffer that it takes to be as large as it once was.
    words = ["a"] * 1000 + [
        "b" * count for count in np.random.default_rng(0).integers(1, 200, 9000)
    ]
    file.create_dataset("a", data=words, chunks=(1000,), **Lowent())
    with h5py.File(file.filename + ".copy", "w") as other:
        file.copy("a", other)
        assert list(other["a"].asstr()) == words


def test_many_axes_fit_the_values(file):
    array = any_bits("i2", (2,) * 15)
    dataset = file.create_dataset("a", data=array, chunks=array.shape, **Lowent())
    assert_same(dataset[...], array)
    assert len(values_of(dataset)) == 16


@pytest.mark.parametrize(
    "earlier",
    [["shuffle"], ["fletcher32"], ["fletcher32", "shuffle"], ["deflate"], ["scaleoffset"]],
)
def test_earlier_filters_round_trip(file, field, earlier):
    creation = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    creation.set_chunk((70, 100))
    for name in earlier:
        arguments = (h5py.h5z.SO_INT, 0) if name == "scaleoffset" else ()
        getattr(creation, f"set_{name}")(*arguments)
    creation.set_filter(FILTER_ID)
    space = h5py.h5s.create_simple(field.shape)
    dataset = h5py.Dataset(h5py.h5d.create(file.id, b"a", h5py.h5t.STD_I16LE, space, creation))
    dataset[...] = field
    assert_same(dataset[...], field)
    assert len(first_chunk(dataset)) < 70 * 100 * 2


def test_the_options_are_stored_and_the_rest_is_made_afresh(file, field):
    options = Lowent(level=9, format_version=2)
    first = file.create_dataset("a", data=field, chunks=field.shape, **options)
    assert values_of(first) == (9, 2, 3, 0, 0, 150, 210)
    assert first_chunk(first) == lowent.compress(field, level=9, format_version=2)
    second = file.create_dataset(
        "b", (99,), ">f4", chunks=(9,), compression=FILTER_ID, compression_opts=values_of(first)
    )
    assert values_of(second) == (9, 2, 8, 1, 0, 9)
    assert values_of(file.create_dataset("c", data=field, **Lowent()))[:2] == (0, 3)


def test_bad_options_are_named(file, field):
    with pytest.raises(ValueError, match="level cannot be 10"):
        Lowent(level=10)
    with pytest.raises(Exception, match="no level 10"):
        file.create_dataset("a", data=field, compression=FILTER_ID, compression_opts=(10,))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda frame, _: frame[:-1], "truncated"),
        (lambda frame, _: frame[:99] + bytes([frame[99] ^ 1]) + frame[100:], "checksum"),
        (lambda _, field: lowent.compress(field[1:]), "62580 bytes, not 63000"),
        (lambda _, field: lowent.compress(np.zeros(1 << 24, "i2")), "bytes, not 63000"),
        (lambda _, field: lowent.compress(np.asfortranarray(field)), "Fortran"),
    ],
)
def test_a_wrong_chunk_is_a_read_error(file, field, spoil, cause, capfd):
    dataset = file.create_dataset("a", data=field, chunks=field.shape, **Lowent())
    dataset.id.write_direct_chunk((0, 0), spoil(first_chunk(dataset), field))
    with pytest.raises(OSError) as raised:
        dataset[...]
    assert cause in str(raised.value) + capfd.readouterr().err


@pytest.mark.parametrize("fletcher32", [False, True])
def test_netcdf4_and_h5py_read_each_other(tmp_path, field, fletcher32):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as root:
        axes = [root.createDimension(*axis) for axis in zip("yx", field.shape, strict=True)]
        variable = root.createVariable("a", "i2", axes, fletcher32=fletcher32)
        Lowent().apply_to(variable)
        variable[...] = field
        with pytest.raises(RuntimeError, match="cannot set the filter of 'a'"):
            Lowent().apply_to(variable)
    with h5py.File(tmp_path / "a.nc") as file:
        assert_same(file["a"][...], field)
        assert values_of(file["a"])[2:] == (3, 0, 4 * fletcher32, *file["a"].chunks)
        assert file["a"].id.get_storage_size() < field.nbytes / 3

    dataset = xr.Dataset({"a": (("y", "x"), field)})
    dataset.to_netcdf(tmp_path / "b.nc", engine="h5netcdf", encoding={"a": dict(Lowent())})
    assert (tmp_path / "b.nc").stat().st_size < field.nbytes / 2
    for engine in ("h5netcdf", "netcdf4"):
        xr.testing.assert_identical(xr.load_dataset(tmp_path / "b.nc", engine=engine), dataset)


def test_the_import_is_enough_and_needed(file, field):
    path = file.create_dataset("a", data=field, **Lowent()).file.filename
    file.close()
    read = f"import netCDF4; print(netCDF4.Dataset({path!r})['a'][...].sum())"
    assert int(run_python("-c", f"import lowent.hdf5; {read}")) == field.sum()
    with pytest.raises(Exception, match="non-zero exit"):
        run_python("-c", f"import lowent; {read}")
