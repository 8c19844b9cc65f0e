"""What other threads and signals do to a call."""

import signal
import sys

import numpy as np
import pytest
from conftest import run_python

import lowent


class Stop(Exception):
    pass


@pytest.mark.skipif(sys.platform == "win32", reason="needs a timer's signal")
@pytest.mark.parametrize("threads", [1, 2])
def test_a_signal_is_handled_between_blocks_and_can_end_the_call(threads):
    values, handled = np.random.default_rng(1).poisson(50, 40 << 20).astype("u1"), []

    # A call that held signals back would run this once, after its end.
    def handle(*_):
        handled.append(lowent.decompress(lowent.compress(np.arange(9999)))[-1])
        if len(handled) == 3:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise Stop

    before = signal.signal(signal.SIGALRM, handle)
    try:
        with pytest.raises(Stop):
            signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
            lowent.compress(values, best=True, threads=threads)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert handled == [9998] * 3
    assert np.array_equal(lowent.decompress(lowent.compress(values[:99])), values[:99])


def test_an_array_that_changes_meanwhile_prints_nothing():
    script = """
import os, threading, numpy as np, lowent
os.dup2(1, 2)
values, is_done = np.random.default_rng(1).poisson(2, 300_000).astype("i4"), False
def change():
    while not is_done:
        values[:100_000] += 1 << 20
        values[:100_000] -= 1 << 20
threading.Thread(target=change).start()
try:
    for _ in range(300):
        try:
            lowent.compress(values)
        except RuntimeError as error:
            assert "no other thread" in str(error)
finally:
    is_done = True
"""
    assert run_python("-c", script) == ""
