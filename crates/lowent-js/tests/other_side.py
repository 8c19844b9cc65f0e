"""Python's side of the tests: `other_side.py JOB FOLDER [ARGUMENT]` prints what the job found."""

import hashlib
import json
import sys
from pathlib import Path

import ml_dtypes
import numcodecs
import numpy as np
import zarr
from zarr.codecs import TransposeCodec

import lowent
from lowent.numcodecs import Lowent
from lowent.zarr import LowentCodec

SHAPE, CHUNKS = (5, 12, 21), (2, 6, 7)


def ramp(dtype):
    """The JavaScript tests make the same values."""
    values = np.arange(np.prod(SHAPE)).reshape(SHAPE) * 7 % 101
    if np.dtype(dtype).itemsize == 8 and np.dtype(dtype).kind in "iu":
        values += 1 << 60
    return (values % 3 == 0 if dtype == "?" else values).astype(dtype)


def described(array):
    native = array if array.dtype.isnative else array.byteswap().view(array.dtype.newbyteorder())
    return {
        "dtype": array.dtype.name,
        "shape": array.shape,
        "bigEndian": array.dtype.byteorder == ">",
        "digest": hashlib.sha256(native.tobytes("A")).hexdigest(),
    }


def with_extremes(count):
    """Mostly small steps, among values at the ends of each type, where vector code can go wrong."""
    rng = np.random.default_rng(2)
    for number in range(count):
        size, shape = 1 << number % 4, rng.integers(1, 90, 2)
        values = rng.geometric(1 / rng.choice([1.2, 4, 40, 900]), shape).astype("u8")
        values = [values, values.cumsum(1), values.cumsum(0) * 1000][rng.integers(3)]
        bits = rng.integers(0, 8 * size, shape).astype("u8")
        extremes = [1 << bits, ~(1 << bits), np.full_like(bits, 1 << 8 * size - 1)][rng.integers(3)]
        values = np.where(rng.random(shape) < rng.choice([0.002, 0.03, 0.5]), extremes, values)
        yield values.astype(f"u{size}").view(
            f"{rng.choice(list('uif' if size > 1 else 'ui'))}{size}"
        )


def frames(folder):
    """Arrays of every type, in both orders of bytes and of axes."""
    names = "? u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8 c16 M8[ns] m8[25s] M8"
    dtypes = [order + name for name in names.split() for order in "<>"]
    dtypes += [ml_dtypes.bfloat16, ml_dtypes.float8_e4m3fn, ml_dtypes.int4]
    walk = np.random.default_rng(1).integers(-2, 3, (40, 700)).cumsum(1).astype("i2")
    arrays = [walk.view("u1")[:, :1392].copy().view(dtype) for dtype in dtypes]
    arrays += [np.asfortranarray(array) for array in arrays[::3]]
    arrays += [np.array(1.5), np.zeros((0, 3), "i4"), np.tile(walk, (30, 1)) / 4]
    for number, array in enumerate([*arrays, *with_extremes(600)]):
        level = number % 9 + 1
        (folder / f"{number}.lwt").write_bytes(lowent.compress(array, level=level))
        yield {"path": str(folder / f"{number}.lwt"), "level": level, **described(array)}


def golden(_, golden_folder):
    for path in sorted(Path(golden_folder).glob("v*/*valid/*.lwt")):
        try:
            array = lowent.decompress(path.read_bytes(), max_bytes=1 << 26)
            yield {"path": str(path), **described(array)}
        except lowent.DecodeError:
            # A sound frame may have a type or a shape that NumPy lacks, or be over the limit.
            if path.parent.name == "invalid":
                yield {"path": str(path)}


def stores(folder):
    three = {"serializer": LowentCodec(), "compressors": None}
    two = {"compressors": Lowent(), "zarr_format": 2}
    cases = [(dtype, three) for dtype in ["?", "u1", "<i2", ">i4", "i8", "u8", "f4", ">f8"]]
    cases += [(dtype, two) for dtype in ["?", "i1", ">u2", "<i4", ">i8", ">f4", "f8"]]
    cases += [
        ("i2", {**three, "shards": (4, 12, 21)}),
        ("i4", {**three, "filters": [TransposeCodec(order=(2, 0, 1))]}),
        ("?", {**three, "shards": (4, 6, 14), "filters": [TransposeCodec(order=(1, 2, 0))]}),
        ("u2", {"serializer": {"name": "lowent"}}),
        ("<i2", {**two, "order": "F"}),
        (">f8", {**two, "order": "F"}),
        ("<i4", {**two, "filters": [numcodecs.Delta("<i4")]}),
        ("<u2", {**two, "filters": [Lowent()]}),
        ("<f4", {**two, "filters": [numcodecs.Shuffle(4)]}),
    ]
    for number, (dtype, options) in enumerate(cases):
        path = str(folder / f"{number}.zarr")
        zarr.create_array(path, data=ramp(dtype), chunks=CHUNKS, **options)
        yield {"path": path, "name": f"{dtype} {options}", "isSharded": "shards" in options}


def reads(folder):
    """Whether each store holds the ramp, and the format versions of its chunks."""
    for path in sorted(folder.glob("*.zarr")):
        array = zarr.open_array(path)
        files = (file.read_bytes() for file in path.rglob("*") if file.is_file())
        versions = {data[3] for data in files if data.startswith(b"\xb7LW")}
        expected = ramp("?" if array.dtype == bool else array.dtype)
        is_right = np.array_equal(array[...], expected)
        yield {"path": str(path), "isRight": is_right, "versions": sorted(versions)}


def files(folder):
    """For the example page."""
    cube = np.add.outer(np.arange(30), np.arange(50))[None] * np.array([1, -1, 2])[:, None, None]
    np.save(folder / "cube.npy", np.asfortranarray(cube.astype(">f4")))
    np.save(folder / "words.npy", np.array(["a", "b"]))
    (folder / "line.lwt").write_bytes(lowent.compress(np.arange(1000).astype("f2")))
    yield described(np.load(folder / "cube.npy"))


if __name__ == "__main__":
    job, folder, *arguments = sys.argv[1:]
    print(json.dumps(list(globals()[job](Path(folder), *arguments))))
