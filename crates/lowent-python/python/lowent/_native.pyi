from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

VERSION: str

class DecodeError(ValueError): ...

def compress(
    bytes: NDArray[np.uint8],
    layout: tuple[str, tuple[int, ...], bool, str | None],
    best: bool,
    threads: int,
) -> bytes: ...
def compress_set(bytes: NDArray[np.uint8], size: int, best: bool, threads: int) -> bytes: ...
def decompress(
    data: NDArray[np.uint8],
    allocate: Callable[[str, list[int], bool], NDArray[np.uint8]],
    threads: int,
    limit: int,
) -> None: ...
def decompress_set(data: NDArray[np.uint8], threads: int, limit: int) -> NDArray[np.uint64]: ...
def inspect(data: NDArray[np.uint8]) -> str: ...
def analyze(file: NDArray[np.uint8]) -> str: ...
