from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

VERSION: str
# The first and the last.
FORMAT_VERSIONS: tuple[int, int]
LEVELS: tuple[int, int]
HDF5_FILTER_ID: int

_Settings: TypeAlias = tuple[int | None, int, int | None]
_Packed: TypeAlias = bytes | NDArray[np.uint8]
_Allocate: TypeAlias = Callable[[str, list[int], bool, int], tuple[NDArray[Any], NDArray[np.uint8]]]

class DecodeError(ValueError): ...
class OutputLimitError(DecodeError): ...

def compress(
    bytes: NDArray[np.uint8],
    layout: tuple[str, tuple[int, ...], bool, str | None],
    settings: _Settings,
) -> bytes: ...
def compress_set(bytes: NDArray[np.uint8], size: int, settings: _Settings) -> bytes: ...
def decompress(
    data: _Packed, allocate: _Allocate, is_new: bool, threads: int, limit: int
) -> NDArray[Any]: ...
def decompress_rows(
    data: _Packed, rows: slice, allocate: _Allocate, limit: int
) -> NDArray[Any] | None: ...
def decompress_set(data: _Packed, threads: int, limit: int) -> NDArray[np.uint64]: ...
def inspect(data: NDArray[np.uint8]) -> str: ...
def analyze(file: NDArray[np.uint8]) -> str: ...
def hdf5_filter() -> int: ...
