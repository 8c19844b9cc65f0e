import array
import multiprocessing
import threading
import time
import tracemalloc

import numpy as np
import pytest
from conftest import DTYPES, any_bits, assert_same

import lowent


def unaligned(values):
    memory = np.zeros(values.nbytes + 1, np.uint8)[1:]
    memory[:] = values.ravel().view(np.uint8)
    return memory.view(values.dtype).reshape(values.shape)


LAYOUTS = {
    "C": lambda values: values,
    "Fortran": lambda values: values.T,
    "strided": lambda values: values[::2, ::-3],
    "permuted": lambda values: values.transpose(1, 0, 2),
    "broadcast": lambda values: np.broadcast_to(values[0, 0], (4, 5, 7)),
    "unaligned": unaligned,
    "unaligned Fortran": lambda values: unaligned(values).T,
    "no axes": lambda values: values[0, 1, 2, ...],
    "no elements": lambda values: unaligned(values)[:, :0],
    "one strided element": lambda values: values[0, 0, ::9],
    "32 axes": lambda values: values.reshape((1,) * 29 + values.shape),
}


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_bit_comes_back(dtype, layout):
    values = LAYOUTS[layout](any_bits(dtype, (6, 20, 7)))
    before, packed = values.tobytes(), lowent.compress(values)
    decoded = lowent.decompress(packed)
    assert_same(decoded, values)
    assert decoded.flags.writeable and decoded.flags.fnc == values.flags.fnc
    assert values.tobytes() == before
    for out in np.zeros_like(decoded, order="C"), np.zeros_like(decoded, order="F"):
        assert lowent.decompress(packed, out=out) is out
        assert_same(out, values)


def test_any_buffer_is_taken():
    for buffer, dtype in [
        (b"abc", "u1"),
        (bytearray(3), "u1"),
        (memoryview(b"abcdef")[::2], "u1"),
        (memoryview(b"abc").cast("c"), "u1"),
        (array.array("d", [1.5, 2]), "f8"),
    ]:
        expected = np.frombuffer(bytes(buffer), dtype)
        assert_same(lowent.decompress(lowent.compress(buffer)), expected)
    for value in np.datetime64("2020-02-02"), np.float32(2.5):
        assert_same(lowent.decompress(lowent.compress(value)), np.asarray(value))
    packed = lowent.compress(b"abc")
    for data in bytearray(packed), np.frombuffer(packed, "u1").repeat(2)[::2]:
        assert lowent.decompress(data).tobytes() == b"abc"


def test_shape_and_best_make_it_smaller(field):
    size = len(lowent.compress(field))
    assert len(lowent.compress(field, best=True)) < size < 0.2 * field.nbytes
    assert len(lowent.compress(field.T)) == pytest.approx(size, abs=4)


def test_contiguous_arrays_are_not_copied():
    values = np.zeros((2000, 2000), np.float32)
    out = np.ones_like(values)
    tracemalloc.start()
    lowent.compress(values.T)
    lowent.decompress(lowent.compress(values), out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 100 and not out.any()


def test_out_may_be_a_view_or_hold_the_data(field):
    packed, whole = lowent.compress(field), np.zeros((150, 420), field.dtype)
    lowent.decompress(packed, out=whole[:, ::2])
    assert_same(whole[:, ::2], field)
    assert not whole[:, 1::2].any()
    memory = bytearray(packed.ljust(field.nbytes))
    out = np.frombuffer(memory, field.dtype).reshape(field.shape)
    assert_same(lowent.decompress(memoryview(memory)[: len(packed)], out=out), field)


def test_other_threads_run_meanwhile():
    values, ticks = np.random.default_rng(1).poisson(3, 1 << 21), 0
    worker = threading.Thread(target=lowent.compress, args=(values, True))
    worker.start()
    while worker.is_alive():
        ticks += 1
        time.sleep(0)
    # With the lock held there would be a turn or two, before and after.
    assert ticks > 20


def round_trip_on_threads():
    values = np.random.default_rng(1).poisson(3, 1 << 20)
    packed = lowent.compress(values, threads=2)
    assert packed == lowent.compress(values) == lowent.compress(values, threads=0)
    assert_same(lowent.decompress(packed, threads=2), values)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_threads_work_in_a_child(method):
    round_trip_on_threads()
    child = multiprocessing.get_context(method).Process(target=round_trip_on_threads, daemon=True)
    child.start()
    child.join(120)
    assert child.exitcode == 0


@pytest.mark.parametrize(
    "members",
    [[], {9, 2}, range(5, 900, 7), [0, 2**63, 2**64 - 1]]
    + [np.arange(0, 120, 3).astype(dtype)[::2] for dtype in ("i1", ">u2", "u4", ">i4", "i8")],
)
def test_sets(members):
    expected = np.array(sorted(map(int, members)), np.uint64)
    packed = lowent.compress_set(members)
    assert_same(lowent.decompress_set(packed), expected)
    assert_same(lowent.decompress(packed), expected)


def test_reports(field):
    packed = lowent.compress(field)
    (frame,) = lowent.inspect(packed)
    assert (frame["size"], frame["array"]["shape"]) == (len(packed), [150, 210])
    assert "axis-differences" in frame["blocks"][0]["transforms"]
    report = lowent.analyze(field)
    assert (report["kind"], report["symbols"]) == ("i16le", field.size)
    assert report["trials"][0]["bytes"] == pytest.approx(len(packed), abs=150)
