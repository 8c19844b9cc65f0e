import pickle

import numpy as np
import pytest

import lowent

LONG_DOUBLE = pytest.mark.skipif(
    np.dtype(np.longdouble).itemsize == 8, reason="here a long double is a float64"
)


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        (np.array([None]), "astype"),
        (np.array(["a"]), "np.unique"),
        (np.array([b"a"]), "np.unique"),
        (np.array(["a"], np.dtypes.StringDType()), "np.unique"),
        (np.zeros(2, "i2,f4"), "each field"),
        pytest.param(np.zeros(2, np.longdouble), "float64", marks=LONG_DOUBLE),
        pytest.param(np.zeros(2, np.clongdouble), "complex128", marks=LONG_DOUBLE),
        (np.ma.array([1, 2], mask=[0, 1]), "array.mask"),
    ],
)
@pytest.mark.parametrize("call", [lowent.compress, lowent.analyze])
def test_other_types_say_what_to_do(call, values, advice):
    with pytest.raises(TypeError, match=advice):
        call(values)


@pytest.mark.parametrize("call", [lowent.decompress, lowent.decompress_set, lowent.inspect])
def test_all_damage_is_one_exception(call):
    for packed in lowent.compress(np.arange(300) ** 2 % 11), lowent.compress_set([1, 5, 700]):
        for at, byte in enumerate(packed):
            flipped = packed[:at] + bytes([byte ^ 1 << at % 8]) + packed[at + 1 :]
            for damaged in packed[:at], flipped, packed + b"x":
                with pytest.raises(lowent.DecodeError):
                    call(damaged)


def test_the_exception_is_a_value_error_and_pickles():
    with pytest.raises(ValueError, match="several frames") as caught:
        lowent.decompress(2 * lowent.compress(b"1"))
    assert type(pickle.loads(pickle.dumps(caught.value))) is lowent.DecodeError


def test_the_limit_names_its_argument_and_spares_out():
    values = np.arange(1000, dtype=np.uint64)
    of_set = lowent.compress_set(values)
    for packed in lowent.compress(values), of_set:
        with pytest.raises(lowent.DecodeError, match=r"8000 bytes.*max_bytes"):
            lowent.decompress(packed, max_bytes=7999)
        assert lowent.decompress(packed, max_bytes=8000)[-1] == 999
        assert lowent.decompress(packed, max_bytes=None)[-1] == 999
        assert lowent.decompress(packed, np.zeros_like(values), max_bytes=0)[-1] == 999
    with pytest.raises(lowent.DecodeError, match="max_bytes"):
        lowent.decompress_set(of_set, max_bytes=7999)
    with pytest.raises(ValueError, match="80 bytes that it may fill"):
        lowent.decompress(of_set, np.zeros(10, np.uint64))


def test_a_wrong_out_is_refused_untouched():
    packed = lowent.compress(np.ones((2, 3), "<i4"))
    for shape, dtype in ((3, 2), "<i4"), (6, "<i4"), ((2, 3), "<f4"), ((2, 3), ">i4"):
        out = np.zeros(shape, dtype)
        with pytest.raises(ValueError, match=r"int32 of shape \(2, 3\), but out is"):
            lowent.decompress(packed, out)
        assert not out.any()
    with pytest.raises(ValueError, match="read-only"):
        lowent.decompress(packed, np.broadcast_to(np.int32(0), (2, 3)))
    with pytest.raises(TypeError, match="NumPy array"):
        lowent.decompress(packed, bytearray(24))


@pytest.mark.parametrize(
    ("members", "error", "cause"),
    [
        ([3, 3], ValueError, "increase"),
        ([-1, 3], ValueError, "negative"),
        ([2**64], ValueError, "from 0 to"),
        ([-1, 2**63], ValueError, "from 0 to"),
        ([[1]], ValueError, "one axis"),
        ([1.0], TypeError, "integers"),
        (np.ones(1, bool), TypeError, "integers"),
    ],
)
def test_what_is_no_set(members, error, cause):
    with pytest.raises(error, match=cause):
        lowent.compress_set(members)


def test_bad_arguments():
    with pytest.raises(ValueError, match="32 axes"):
        lowent.compress(np.zeros((1,) * 33))
    with pytest.raises(ValueError, match="threads"):
        lowent.compress(b"", threads=-1)
    with pytest.raises(TypeError, match="bytes-like"):
        lowent.decompress("text")


@pytest.mark.parametrize("call", [lowent.compress, lowent.compress_set])
def test_a_format_version_is_written_or_refused(call):
    values = np.arange(9)
    assert lowent.inspect(call(values, format_version=2))[0]["version"] == 2
    for version in (-1, 0, 1, 99, 256, 2**70):
        with pytest.raises(ValueError, match=f"cannot be {version}; the choices are: 2, 3"):
            call(values, format_version=version)
    with pytest.raises(TypeError, match="format_version"):
        call(values, format_version="2")


def test_a_level_is_used_or_refused():
    values = np.sqrt(np.arange(50_000) * 1000).astype("u4")
    assert lowent.compress(values, level=3) == lowent.compress(values)
    assert lowent.compress(values, level=9) == lowent.compress(values, best=True, level=9)
    assert len(lowent.compress(values, level=9)) < len(lowent.compress(values, level=1))
    with pytest.raises(ValueError, match="level cannot be 10"):
        lowent.compress(values, level=10)
    with pytest.raises(ValueError, match="best=True means level 9, and not 6"):
        lowent.compress(values, best=True, level=6)


def test_out_is_refused_just_if_it_overlaps_itself():
    values = np.arange(1, 10, dtype="i4").reshape(3, 3)
    packed, strided = lowent.compress(values), np.lib.stride_tricks.as_strided
    for strides in (4, 4), (8, 4), (12, 2), (-4, 4), (16, 8), (0, 4):
        room = np.zeros(60, "i4")
        with pytest.raises(ValueError, match="share their memory"):
            lowent.decompress(packed, strided(room[30:], (3, 3), strides))
        assert not room.any()
    for strides in (12, 8), (4, -12), (40, 8):
        out = strided(np.zeros(60, "i4")[30:], (3, 3), strides)
        assert np.array_equal(lowent.decompress(packed, out), values)


@pytest.mark.parametrize("packed", [lowent.compress(np.zeros(9)), lowent.compress_set(range(9))])
def test_an_output_limit_has_a_kind_of_its_own(packed):
    with pytest.raises(lowent.OutputLimitError, match="max_bytes") as raised:
        lowent.decompress(packed, max_bytes=71)
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), lowent.DecodeError)
    with pytest.raises(lowent.DecodeError) as raised:
        lowent.decompress(packed[:-1])
    assert not isinstance(raised.value, lowent.OutputLimitError)
