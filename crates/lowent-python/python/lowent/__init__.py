"""Compress low-entropy arrays close to their entropy, fast.

>>> import numpy as np, lowent
>>> packed = lowent.compress(np.eye(1000, dtype=np.float32))
>>> lowent.decompress(packed).shape
(1000, 1000)

The codecs for Zarr and numcodecs are in `lowent.zarr` and `lowent.numcodecs`, and
`lowent.xarray` gives xarray's `encoding` for them.
`lowent.hdf5` is the filter for h5py and netCDF4.
"""

from ._calls import analyze, compress, compress_set, decompress, decompress_set, inspect
from ._native import VERSION as _VERSION
from ._native import DecodeError, OutputLimitError

__version__: str = _VERSION
__all__ = [
    "DecodeError",
    "OutputLimitError",
    "analyze",
    "compress",
    "compress_set",
    "decompress",
    "decompress_set",
    "inspect",
]
