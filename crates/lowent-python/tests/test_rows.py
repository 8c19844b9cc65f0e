"""A part of the first axis."""

import io
import mmap

import numpy as np
import pytest
from conftest import DTYPES, any_bits, assert_same

import lowent

ROWS = [np.s_[:], np.s_[2:5], np.s_[-2:], np.s_[5:2], np.s_[1::3], np.s_[::-1], np.s_[6:0:-4]]
ROWS += [np.s_[99:], np.s_[-99::-1], np.s_[np.int8(1) : 10**30 : 10**30]]


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", DTYPES)
def test_rows_are_those_of_the_whole(dtype, order):
    for shape in (7,), (7, 3, 2), (7, 0), (0, 3):
        array = any_bits(dtype, shape).copy(order)
        packed = lowent.compress(array)
        for rows in ROWS:
            assert_same(lowent.decompress(packed, rows=rows), array[rows])
        out = np.empty_like(array[1:6:2])
        assert lowent.decompress(packed, out, rows=slice(1, 6, 2)) is out
        assert_same(out, array[1:6:2])


def test_only_the_blocks_of_the_rows_are_read_from_a_memory_map(tmp_path):
    array = np.random.default_rng(1).poisson(9, (64, 1 << 15)).astype("i4")
    packed = bytearray(lowent.compress(array))
    packed[len(packed) // 2] ^= 1
    (path := tmp_path / "a.lwt").write_bytes(packed)
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        for data in mapped, np.memmap(path, mode="r"):
            for rows in np.s_[7:10], np.s_[-3:], np.s_[::63]:
                assert_same(lowent.decompress(data, rows=rows, max_bytes=400_000), array[rows])
    with pytest.raises(lowent.DecodeError, match="checksum"):
        lowent.decompress(packed, rows=slice(20, 40))
    with pytest.raises(lowent.OutputLimitError):
        lowent.decompress(packed, rows=slice(4), max_bytes=400_000)


def test_rows_of_like_slices():
    field = np.random.default_rng(1).integers(0, 1 << 20, (512, 512)).astype("i4")
    array = np.stack([field + step for step in range(6)])
    packed = lowent.compress(array)
    assert len(packed) < field.nbytes
    assert_same(lowent.decompress(packed, rows=slice(5, 2, -2)), array[5:2:-2])


def test_data_without_a_shape_has_rows_too():
    packed = lowent.compress_set([2, 3, 5, 7])
    assert lowent.decompress(packed, rows=slice(None, 0, -2)).tolist() == [7, 3]
    np.save(file := io.BytesIO(), np.arange(4))
    assert bytes(lowent.decompress(lowent.compress(file.getvalue()), rows=slice(1, 6))) == b"NUMPY"


def test_bad_rows_are_refused():
    packed = lowent.compress(np.arange(6))
    for rows, error in (3, TypeError), (slice(0.5), TypeError), (slice(0, 1, 0), ValueError):
        with pytest.raises(error):
            lowent.decompress(packed, rows=rows)
    with pytest.raises(ValueError, match="no axis"):
        lowent.decompress(lowent.compress(np.array(5)), rows=slice(1))
    with pytest.raises(ValueError, match=r"shape \(2,\), but out"):
        lowent.decompress(packed, np.arange(6), rows=slice(2))
    with pytest.raises(lowent.DecodeError, match="truncated"):
        lowent.decompress(packed[:-1], rows=slice(2))
