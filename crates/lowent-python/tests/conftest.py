import subprocess
import sys

import numpy as np
import pytest

NAMES = "? u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8 c8 c16 M8[ns] m8[25s] M8"
DTYPES = sorted({np.dtype(order + name).str for name in NAMES.split() for order in "<>"})


def any_bits(dtype, shape):
    """NaNs with payloads, and bools that are neither 0 nor 1, among them."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    pool = np.array([0, 0, 1, 2, 0x7F, 0x80, 0xF0, 0xFF], np.uint8)
    return np.random.default_rng(1).choice(pool, size).view(dtype).reshape(shape)


def assert_same(found, expected):
    assert (found.dtype, found.shape) == (expected.dtype, expected.shape)
    assert found.tobytes() == expected.tobytes()


def run_python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=300, **options)


@pytest.fixture
def field():
    steps = np.random.default_rng(1).integers(-2, 3, (150, 210))
    return (steps.cumsum(0) + np.arange(210) * 7).astype(np.int16)
