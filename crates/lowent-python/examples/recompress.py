"""Recompress a Zarr store with lowent on a Dask cluster, check it, and print the sizes.

    python recompress.py                     # makes its own data, and starts two workers
    python recompress.py old.zarr new.zarr --scheduler tcp://HOST:8786

Every worker must have lowent installed, and reach both stores by the same path or URL.
"""

import argparse
import contextlib
import itertools
import math
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
import zarr
from distributed import Client, LocalCluster, as_completed
from numpy.typing import NDArray

from lowent.numcodecs import Lowent
from lowent.zarr import LowentCodec

Array: TypeAlias = "zarr.Array[Any]"
Region: TypeAlias = tuple[slice, ...]

# A task this large outweighs the scheduler's work for it.
TASK_BYTES = 32 << 20
# Tasks are handed out as others end, so that memory does not grow with the store.
PENDING_TASKS_PER_THREAD = 2
SAMPLE_CHUNK = (4, 256, 512)


def regions(array: Array) -> Iterator[Region]:
    """The part of the array that each file holds, so that no two tasks write one file."""
    steps = array.shards or array.chunks
    starts = (range(0, length, step) for length, step in zip(array.shape, steps, strict=True))
    for corner in itertools.product(*starts):
        yield tuple(slice(start, start + step) for start, step in zip(corner, steps, strict=True))


def for_each_region(client: Client, array: Array, work: Callable[..., None], *more: Array) -> None:
    """Run `work(regions, array, *more)` on the cluster until all regions are done."""
    region_bytes = math.prod(array.shards or array.chunks) * array.dtype.itemsize
    per_task, remaining = max(1, TASK_BYTES // max(1, region_bytes)), regions(array)
    most_pending = PENDING_TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))
    pending = as_completed()
    while batch := list(itertools.islice(remaining, per_task)):
        pending.add(client.submit(work, batch, array, *more, pure=False))
        if pending.count() >= most_pending:
            next(pending).result()
    for task in pending:
        task.result()


def is_all_fill(values: NDArray[Any], array: Array) -> bool:
    """Whether floats have the bits of the fill value. For other types Zarr checks that."""
    if values.dtype.kind not in "fc" or array.fill_value is None:
        return False
    return values.tobytes() == np.full_like(values, array.fill_value).tobytes()


def copy_and_check(batch: list[Region], new: Array, old: Array) -> None:
    for region in batch:
        values = np.asarray(old[region], new.dtype)
        if not is_all_fill(values, new):
            new[region] = values
        again = np.asarray(new[region], new.dtype)
        if values.dtype.hasobject:
            is_same = values.tolist() == again.tolist()
        else:
            is_same = values.tobytes() == again.tobytes()
        if not is_same:
            raise RuntimeError(f"{new.name} differs from its source in {region}")


def create_like(old: Array, target: str) -> Array:
    """An empty array. Strings and the like keep Zarr's default codecs."""
    is_numeric = old.dtype.kind in "biufcmM"
    # The format stays, since xarray marks missing values differently in each.
    by_format: dict[str, Any]
    if old.metadata.zarr_format == 2:
        by_format = {"compressors": Lowent() if is_numeric else "auto", "order": old.order}
    else:
        by_format = {"dimension_names": old.metadata.dimension_names, "shards": old.shards}
        if is_numeric:
            by_format |= {"serializer": LowentCodec(), "compressors": None}
    return zarr.create_array(
        target,
        name=old.path or None,
        shape=old.shape,
        dtype=old.metadata.dtype,
        chunks=old.chunks,
        fill_value=old.fill_value,
        attributes=old.attrs.asdict(),
        zarr_format=old.metadata.zarr_format,
        # Zarr would leave out a chunk that only compares equal to the fill value, as -0 does to 0.
        config={"write_empty_chunks": old.dtype.kind in "fc"},
        **by_format,
    )


def recompress(client: Client, source: str, target: str) -> None:
    root = zarr.open(source, mode="r")
    members = root.members(max_depth=None) if isinstance(root, zarr.Group) else ()
    for node in [root, *(node for _, node in sorted(members, key=lambda member: member[0]))]:
        if isinstance(node, zarr.Group):
            zarr.create_group(
                target,
                path=node.path,
                attributes=node.attrs.asdict(),
                zarr_format=node.metadata.zarr_format,
            )
            continue
        new = create_like(node, target)
        for_each_region(client, new, copy_and_check, node)
        before, after = node.nbytes_stored(), new.nbytes_stored()
        print(f"{node.name}: stored in {before:,} bytes, now in {after:,} ({after / before:.2f})")
    if isinstance(root, zarr.Group) and root.metadata.consolidated_metadata is not None:
        zarr.consolidate_metadata(target)


def fill_with_counts(batch: list[Region], array: Array) -> None:
    """Photon counts on a smooth background, the same whoever makes them."""
    _, rows, columns = np.indices(SAMPLE_CHUNK, sparse=True)
    rate = 4 + 3 * np.sin(rows / 40) * np.cos(columns / 60)
    for region in batch:
        array[region] = np.random.default_rng(region[0].start).poisson(rate, SAMPLE_CHUNK)


def make_sample(client: Client, path: str, gigabytes: float) -> None:
    dtype = np.dtype(np.uint16)
    chunks = max(1, round(gigabytes * 1e9 / (math.prod(SAMPLE_CHUNK) * dtype.itemsize)))
    shape = (chunks * SAMPLE_CHUNK[0], *SAMPLE_CHUNK[1:])
    array = zarr.create_array(path, name="counts", shape=shape, chunks=SAMPLE_CHUNK, dtype=dtype)
    for_each_region(client, array, fill_with_counts)


def peak_memory() -> str:
    if sys.platform == "win32":
        return "not known"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak >> (20 if sys.platform == 'darwin' else 10)} MiB"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("source", nargs="?", help="the store to read [default: a sample]")
    parser.add_argument("target", nargs="?", help="the store to write, which must not exist")
    parser.add_argument("--scheduler", help="the address of your cluster [default: start one]")
    parser.add_argument("--workers", type=int, default=2, help="the processes to start")
    parser.add_argument("--gigabytes", type=float, default=0.25, help="the size of the sample")
    arguments = parser.parse_args()
    if arguments.target is None and (arguments.source or arguments.scheduler):
        parser.error("name both a source and a target")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with contextlib.ExitStack() as stack:
        source, target = arguments.source, arguments.target
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        cluster = arguments.scheduler or stack.enter_context(
            LocalCluster(
                n_workers=arguments.workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
            )
        )
        client = stack.enter_context(Client(cluster))
        if source is None:
            source, target = f"{folder}/old.zarr", f"{folder}/new.zarr"
            make_sample(client, source, arguments.gigabytes)
        start = time.perf_counter()
        recompress(client, source, target)
        print(f"recompressed and checked in {time.perf_counter() - start:.1f} s")
        print("each worker's peak memory:", ", ".join(client.run(peak_memory).values()))


if __name__ == "__main__":
    main()
