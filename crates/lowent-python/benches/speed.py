"""Time the package beside Rust and its peers, on the .npy files in some folders.

    python benches/speed.py FOLDER...

Each figure is a geometric mean over the arrays, of the fastest call in rounds that take turns.
"""

import json
import math
import statistics
import subprocess
import sys
import time
import timeit
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import zarr
from numpy.typing import NDArray
from pcodec import ChunkConfig, standalone
from zarr.codecs import BloscCodec
from zarr.storage import MemoryStore

import lowent
from lowent.zarr import LowentCodec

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
    ("lowent", "the same calls in Rust", (0.9, 0.9), None),
    ("lowent", "pcodec", (3, 4), None),
    ("Zarr with lowent", "Zarr's default codec", (1, 1), 0.6),
    ("Zarr with lowent", "Zarr with Blosc, zstd and bit shuffle", None, None),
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


def in_zarr(array: NDArray[Any], **codecs: Any) -> Way:
    chunks = list(array.shape)
    for axis, length in enumerate(chunks):
        pieces = math.prod(chunks) * array.itemsize / CHUNK_BYTES
        chunks[axis] = math.ceil(length / max(1, round(pieces)))
    stored = zarr.create_array(MemoryStore(), data=array, chunks=tuple(chunks), **codecs)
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
        "the same calls in Rust": Way(
            lambda: Times(*map(float, subprocess.check_output([rust_calls, path]).split())),
            len(packed),
        ),
        "pcodec": way(pco_decode, lambda: standalone.simple_compress(flat, config), len(pco)),
        "Zarr with lowent": in_zarr(array, serializer=LowentCodec(), compressors=None),
        "Zarr's default codec": in_zarr(array),
        "Zarr with Blosc, zstd and bit shuffle": in_zarr(array, compressors=blosc),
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


def main(folders: list[Path]) -> None:
    paths = sorted(path for folder in folders for path in folder.resolve().glob("*.npy"))
    if not paths:
        sys.exit("the folders have no .npy file")
    rust_calls = build_rust_calls()
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    with ThreadPoolExecutor(2) as pool:
        for path in paths:
            each = ways(path, rust_calls, pool)
            rounds = [{name: way.time() for name, way in each.items()} for _ in range(ROUNDS)]
            for ours, peer, _, _ in ROWS:
                for field, direction in enumerate(Times._fields):
                    own, theirs = (
                        min(times[name][field] for times in rounds) for name in (ours, peer)
                    )
                    ratios[peer, direction].append(theirs / own)
                ratios[peer, "size"].append(each[ours].size / each[peer].size)
            print(path.stem, *(f"{values[-1]:.2f}" for values in ratios.values()), file=sys.stderr)
    print("| work | against | decodes | encodes | size |\n|---|---|---|---|---|")
    for ours, peer, targets, size_target in ROWS:
        decode_target, encode_target = targets or (None, None)
        cells = [
            cell(ratios[peer, "decode"], decode_target),
            cell(ratios[peer, "encode"], encode_target),
            cell(ratios[peer, "size"], size_target, is_size=True),
        ]
        print("|", " | ".join([ours, peer, *cells]), "|")
    print(small_calls())


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(folder) for folder in sys.argv[1:]])
