from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

VERSION: str
# The first and the last.
FORMAT_VERSIONS: tuple[int, int]
LEVELS: tuple[int, int]

_Settings: TypeAlias = tuple[int | None, int, int | None]

class DecodeError(ValueError): ...

def compress(
    bytes: NDArray[np.uint8],
    layout: tuple[str, tuple[int, ...], bool, str | None],
    settings: _Settings,
) -> bytes: ...
def compress_set(bytes: NDArray[np.uint8], size: int, settings: _Settings) -> bytes: ...
def decompress(
    data: NDArray[np.uint8],
    allocate: Callable[[str, list[int], bool], NDArray[np.uint8]],
    threads: int,
    limit: int,
) -> None: ...
def decompress_set(data: NDArray[np.uint8], threads: int, limit: int) -> NDArray[np.uint64]: ...
def inspect(data: NDArray[np.uint8]) -> str: ...
def analyze(file: NDArray[np.uint8]) -> str: ...
