"""Time the package beside Rust and its peers, on the .npy files in some folders.

    python benches/speed.py [--only WORD] FOLDER...

Each figure is a geometric mean over the arrays, of the fastest call in rounds that take turns.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import time
import timeit
import uuid
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import hdf5plugin
import numpy as np
import zarr
from numpy.typing import NDArray
from pcodec import ChunkConfig, standalone
from zarr.codecs import BloscCodec
from zarr.storage import MemoryStore

import lowent
from lowent.hdf5 import Lowent
from lowent.zarr import LowentCodec

RUST = "the same calls in Rust"
ROUNDS = 5
ROUND_SECONDS = 0.06
CHUNK_BYTES = 256 << 10
# Each thread's share lasts about this long, so that handing it over counts for little.
THREAD_SECONDS = 0.01


class Times(NamedTuple):
    decode: float
    encode: float


class Way(NamedTuple):
    """A way to code one array."""

    time: Callable[[], Times]
    size: int


# Ours, the peer, and the targets for decoding, encoding and size.
ROWS: list[tuple[str, str, tuple[float, float] | None, float | None]] = [
    ("lowent", RUST, (0.9, 0.9), None),
    ("lowent", "pcodec", (3, 4), None),
    ("Zarr with lowent", "Zarr's default codec", (1, 1), 0.6),
    ("Zarr with lowent", "Zarr with Blosc, zstd and bit shuffle", None, None),
    ("h5py with lowent", "h5py with shuffle and gzip 4", (3.5, 5), 0.62),
    ("h5py with lowent", "h5py with Blosc2, zstd 5 and shuffle", (1, 3), 0.68),
    ("two threads", "one thread", (1.6, 1.6), None),
]


def fastest(call: Callable[[], object]) -> float:
    least, end = math.inf, time.perf_counter() + ROUND_SECONDS
    while (before := time.perf_counter()) < end:
        call()
        least = min(least, time.perf_counter() - before)
    return least


def way(decode: Callable[[], object], encode: Callable[[], object], size: int) -> Way:
    return Way(lambda: Times(fastest(decode), fastest(encode)), size)


def checked(array: NDArray[Any], decode: Callable[[], Any]) -> Callable[[], object]:
    if decode().tobytes() != array.tobytes():
        raise RuntimeError("an array does not round-trip")
    return decode


def build_rust_calls() -> str:
    command = "cargo bench -p lowent-python --bench rust_calls --no-run --message-format json"
    lines = subprocess.check_output(command.split(), cwd=Path(__file__).parent).splitlines()
    return str(next(filter(None, (json.loads(line).get("executable") for line in lines))))


def chunks_of(array: NDArray[Any]) -> tuple[int, ...]:
    chunks = list(array.shape)
    for axis, length in enumerate(chunks):
        pieces = math.prod(chunks) * array.itemsize / CHUNK_BYTES
        chunks[axis] = math.ceil(length / max(1, round(pieces)))
    return tuple(chunks)


def in_hdf5(array: NDArray[Any], **filters: Any) -> Way:
    # In memory, and without the cache that would keep chunks from the filter.
    file = h5py.File(str(uuid.uuid4()), "w", driver="core", backing_store=False, rdcc_nbytes=0)
    stored = file.create_dataset("a", data=array, chunks=chunks_of(array), **filters)
    decode = checked(array, lambda: stored[...])
    return way(decode, lambda: stored.__setitem__(..., array), stored.id.get_storage_size())


def in_zarr(array: NDArray[Any], **codecs: Any) -> Way:
    stored = zarr.create_array(MemoryStore(), data=array, chunks=chunks_of(array), **codecs)
    decode = checked(array, lambda: stored[...])
    return way(decode, lambda: stored.__setitem__(..., array), stored.nbytes_stored())


def on_threads(pool: ThreadPoolExecutor, call: Callable[[], object]) -> Callable[[int], object]:
    """The same work for one thread or for two."""
    repeats = math.ceil(THREAD_SECONDS / fastest(call))

    def share(halves: int) -> None:
        for _ in range(halves * repeats):
            call()

    return lambda threads: list(pool.map(share, [2 // threads] * threads))


def ways(path: Path, rust_calls: str, pool: ThreadPoolExecutor) -> dict[str, Way]:
    array = np.load(path)
    packed = lowent.compress(array)
    decode, encode = (
        checked(array, lambda: lowent.decompress(packed)),
        lambda: lowent.compress(array),
    )
    flat = array.ravel().view(np.uint8) if array.dtype == bool else array.ravel()
    config = ChunkConfig(enable_8_bit=True)
    pco = standalone.simple_compress(flat, config)
    pco_decode = checked(array, lambda: standalone.simple_decompress(pco))
    decode_on, encode_on = on_threads(pool, decode), on_threads(pool, encode)
    blosc = BloscCodec(cname="zstd", shuffle="bitshuffle", typesize=array.itemsize)
    return {
        "lowent": way(decode, encode, len(packed)),
        RUST: Way(
            lambda: Times(*map(float, subprocess.check_output([rust_calls, path]).split())),
            len(packed),
        ),
        "pcodec": way(pco_decode, lambda: standalone.simple_compress(flat, config), len(pco)),
        "Zarr with lowent": in_zarr(array, serializer=LowentCodec(), compressors=None),
        "Zarr's default codec": in_zarr(array),
        "Zarr with Blosc, zstd and bit shuffle": in_zarr(array, compressors=blosc),
        "h5py with lowent": in_hdf5(array, **Lowent()),
        "h5py with shuffle and gzip 4": in_hdf5(array, shuffle=True, compression=4),
        "h5py with Blosc2, zstd 5 and shuffle": in_hdf5(
            array, **hdf5plugin.Blosc2("zstd", 5, hdf5plugin.Blosc2.SHUFFLE)
        ),
        "one thread": way(lambda: decode_on(1), lambda: encode_on(1), len(packed)),
        "two threads": way(lambda: decode_on(2), lambda: encode_on(2), len(packed)),
    }


def cell(ratios: list[float], target: float | None, is_size: bool = False) -> str:
    mean = statistics.geometric_mean(ratios)
    if target is None:
        return f"{mean:.2f}x"
    is_met = mean <= target if is_size else mean >= target
    return f"{mean:.2f}x ({target}x{'' if is_met else ', SHORT'})"


def small_calls() -> str:
    array = np.random.default_rng(0).poisson(3, 100).astype(np.int32)
    packed = lowent.compress(array)
    calls = (lambda: lowent.decompress(packed), lambda: lowent.compress(array))
    decode, encode = (1e3 * min(timeit.repeat(call, number=1000, repeat=50)) for call in calls)
    return f"100 values take {decode:.1f} us to decode, and {encode:.1f} us to encode."


def main(folders: list[Path], only: str) -> None:
    rows = [row for row in ROWS if only in row[0]]
    names = {name: None for row in rows for name in row[:2]}
    paths = sorted(path for folder in folders for path in folder.resolve().glob("*.npy"))
    if not paths:
        sys.exit("the folders have no .npy file")
    rust_calls = build_rust_calls() if RUST in names else ""
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    with ThreadPoolExecutor(2) as pool:
        for path in paths:
            each = ways(path, rust_calls, pool)
            rounds = [{name: each[name].time() for name in names} for _ in range(ROUNDS)]
            for ours, peer, _, _ in rows:
                for field, direction in enumerate(Times._fields):
                    own, theirs = (
                        min(times[name][field] for times in rounds) for name in (ours, peer)
                    )
                    ratios[peer, direction].append(theirs / own)
                ratios[peer, "size"].append(each[ours].size / each[peer].size)
            print(path.stem, *(f"{values[-1]:.2f}" for values in ratios.values()), file=sys.stderr)
    print("| work | against | decodes | encodes | size |\n|---|---|---|---|---|")
    for ours, peer, targets, size_target in rows:
        decode_target, encode_target = targets or (None, None)
        cells = [
            cell(ratios[peer, "decode"], decode_target),
            cell(ratios[peer, "encode"], encode_target),
            cell(ratios[peer, "size"], size_target, is_size=True),
        ]
        print("|", " | ".join([ours, peer, *cells]), "|")
    print(small_calls())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--only", default="", metavar="WORD", help="only the work with this word")
    main(**vars(parser.parse_args()))
