"""What programs rely on, and so must stay in every release."""

import inspect
import os
import sys
import threading
import typing

import numpy as np
import pytest

import lowent

SIGNATURES = {
    "compress": "(array, best=False, *, level=None, threads=1, format_version=None)",
    "decompress": "(data, out=None, *, threads=1, max_bytes=1073741824, rows=None)",
    "compress_set": "(members, best=False, *, level=None, threads=1, format_version=None)",
    "decompress_set": "(data, *, threads=1, max_bytes=1073741824)",
    "inspect": "(data)",
    "analyze": "(array)",
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    function = getattr(lowent, name)
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    assert str(inspect.Signature(bare)) == SIGNATURES[name]
    assert "return" in typing.get_type_hints(function)


def test_keys_of_reports(field):
    (frame,) = lowent.inspect(lowent.compress(field))
    assert {"kind", "count", "size", "array", "blocks"} <= set(frame)
    assert {"bounds", "trials", "recommendation"} <= set(lowent.analyze(field))


def test_best_makes_a_set_smaller():
    members = np.flatnonzero(np.random.default_rng(1).random(200_000) < 0.3)
    assert len(lowent.compress_set(members, best=True)) < len(lowent.compress_set(members))


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_threads_are_started():
    values = np.random.default_rng(1).poisson(3, 1 << 21)
    before = len(os.listdir("/proc/self/task"))
    caller = threading.Thread(target=lowent.compress, args=(values, True), kwargs={"threads": 3})
    caller.start()
    most = 0
    while caller.is_alive():
        most = max(most, len(os.listdir("/proc/self/task")))
    assert most >= before + 3


def test_arguments_that_would_lose_something_are_refused():
    values = np.zeros((4, 6), "i4")
    packed = lowent.compress(values)
    for call, cause in [
        (lambda: lowent.compress([2**63 + 1, 1]), "np.array"),
        (lambda: lowent.compress({1, 2}), "compress_set"),
        (lambda: lowent.compress(values, 3), "best"),
        (lambda: lowent.compress(values, threads=None), "threads"),
        (lambda: lowent.decompress(packed, max_bytes=2e9), "max_bytes"),
    ]:
        with pytest.raises(TypeError, match=cause):
            call()
    with pytest.raises(ValueError, match="share their memory"):
        lowent.decompress(packed, np.lib.stride_tricks.as_strided(values, (4, 6), (0, 4)))
