"""lowent's HDF5 filter. Importing this module registers it with h5py and with netCDF4.

>>> import h5py, lowent.hdf5
>>> with h5py.File("data.h5", "w") as file:
...     _ = file.create_dataset("a", data=range(9999), **lowent.hdf5.Lowent(level=3))
"""

import ctypes
import importlib
import importlib.util
import warnings
from collections.abc import Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from . import _native
from ._calls import settings

if TYPE_CHECKING:
    import netCDF4

__all__ = ["FILTER_ID", "Lowent"]

FILTER_ID: int = _native.HDF5_FILTER_ID
"""It is a private one, and is not registered with The HDF Group."""


class Lowent(Mapping[str, Any]):
    """The filter's options, as keywords for h5py's `create_dataset`.

    `dict(Lowent())` is also a variable's `encoding` for xarray's engine h5netcdf.
    """

    def __init__(self, *, level: int | None = None, format_version: int | None = None) -> None:
        level, _, format_version = settings(False, level, 1, format_version)
        # To the filter, 0 means the default.
        self._values = (level or 0, format_version or 0)
        self._keywords = {"compression": FILTER_ID, "compression_opts": self._values}

    def __getitem__(self, key: str) -> Any:
        return self._keywords[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keywords)

    def __len__(self) -> int:
        return len(self._keywords)

    def __repr__(self) -> str:
        level, format_version = (value or None for value in self._values)
        return f"Lowent({level=}, {format_version=})"

    def apply_to(self, variable: "netCDF4.Variable[Any]") -> None:
        """Have a variable of netCDF4 use the filter, right after `createVariable`."""
        netcdf, count = _netcdf(), len(self._values)
        values = (ctypes.c_uint * count)(*self._values)
        ids = variable._grpid, variable._varid, FILTER_ID
        if status := netcdf.nc_def_var_filter(*ids, ctypes.c_size_t(count), values):
            netcdf.nc_strerror.restype = ctypes.c_char_p
            cause = netcdf.nc_strerror(status).decode()
            raise RuntimeError(f"cannot set the filter of {variable.name!r}: {cause}")


@cache
def _netcdf() -> ctypes.CDLL:
    """netCDF4's extension module, through which its own copies of the C libraries are found."""
    return ctypes.CDLL(importlib.import_module("netCDF4._netCDF4").__file__)


def _register_with_h5py() -> None:
    importlib.import_module("h5py.h5z").register_filter(_native.hdf5_filter())


def _register_with_netcdf4() -> None:
    if _netcdf().H5Zregister(ctypes.c_void_p(_native.hdf5_filter())) < 0:
        raise OSError("H5Zregister failed")


def _register() -> None:
    hosts = {"h5py": _register_with_h5py, "netCDF4": _register_with_netcdf4}
    installed = [name for name in hosts if importlib.util.find_spec(name)]
    if not installed:
        raise ImportError("lowent.hdf5 needs h5py or netCDF4; try `pip install h5py`")
    for name in installed:
        # One that is broken must not keep the other from working.
        try:
            hosts[name]()
        except (ImportError, AttributeError, OSError, ValueError) as error:
            warnings.warn(f"lowent's filter is not registered with {name}: {error}", stacklevel=2)


_register()
