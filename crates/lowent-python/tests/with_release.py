"""Exchanges stores with lowent 0.2.0, which is installed in the folder that is given.

`cargo xtask python` builds that release and runs this.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import zarr
from conftest import run_python

import lowent
from lowent.numcodecs import Lowent
from lowent.zarr import LowentCodec

# These call for steps, which only format version 3 has.
VALUES = np.random.default_rng(0).integers(-99, 100, 20_000).cumsum() * 0.0017


def create(path, zarr_format, codec):
    place = {"compressors": codec} if zarr_format == 2 else {"serializer": codec}
    zarr.create_array(path, data=VALUES, zarr_format=zarr_format, **{"compressors": None, **place})


def use_as_the_release(action, path, zarr_format):
    assert not hasattr(Lowent(), "level"), lowent.__file__
    if action == "create":
        return create(path, zarr_format, Lowent() if zarr_format == 2 else LowentCodec())
    try:
        array = zarr.open_array(path)
    except TypeError as error:
        return print("refused:", error)
    print("read" if np.array_equal(array[:], VALUES) else "wrong")


def main(release, scratch):
    def old(*arguments):
        return run_python(__file__, *arguments, env={**os.environ, "PYTHONPATH": release})

    for zarr_format, codec in (2, Lowent), (3, LowentCodec):
        by_name = {"id": "lowent"} if zarr_format == 2 else {"name": "lowent", "configuration": {}}
        smallest = codec(level=9, format_version=2)
        plain = [by_name, codec(best=True), codec(format_version=2), smallest]
        newest = [codec(), codec(level=3), codec(best=True, format_version=3)]
        for number, given in enumerate(plain + newest):
            path = scratch / f"{zarr_format}-{number}"
            create(path, zarr_format, given)
            said = old("read", path, zarr_format)
            assert said.startswith("read" if number < len(plain) else "refused"), (given, said)

        path = scratch / f"{zarr_format}-old"
        old("create", path, zarr_format)
        array = zarr.open_array(path)
        assert np.array_equal(array[:], VALUES)
        array[:] = 0.5
        array[:] = VALUES
        assert old("read", path, zarr_format) == "read\n"


if __name__ == "__main__":
    if len(sys.argv) > 2:
        use_as_the_release(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            main(sys.argv[1], Path(folder))
