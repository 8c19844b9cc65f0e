"""The codec `lowent` for numcodecs, and so for Zarr's format 2."""

import math
from typing import Any, Self

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray

from ._arrays import Array, as_array, bytes_of, packed_bytes
from ._calls import compress
from ._configuration import PLAIN_VERSION, Options, arguments_of, resolve
from ._decoding import Order, can_fill, decode_bounded, empty
from ._native import DecodeError

__all__ = ["Lowent"]


class Lowent(Codec):  # type: ignore[misc]
    """For numcodecs, and as the compressor of Zarr's format 2. It keeps dtype, shape and order.

    It gains most where no filter has made plain bytes of the array first.

    Args:
        best: The same as level 9, which is many times slower to write and to read.
        level: From 1, the fastest, to 9, the smallest. The default is 3.
        format_version: The version to write. With `best` as the only argument it is 2, which
            lowent 0.2 reads, and otherwise the newest. Version 2 takes only the levels 3 and 9.
    """

    codec_id = "lowent"
    # Nothing tells a codec the size to expect, so this bounds what damaged data can ask for.
    # It is the limit of numcodecs' own Blosc.
    max_buffer_size = 2**31 - 1
    # A codec that lowent 0.2 pickled has neither of these.
    level: int | None = None
    format_version = PLAIN_VERSION

    def __init__(
        self,
        best: bool | None = None,
        *,
        level: int | None = None,
        format_version: int | None = None,
    ) -> None:
        self.best, self.level, self.format_version = resolve(best, level, format_version)

    @classmethod
    def from_config(cls, config: dict[str, Any]) -> Self:
        # lowent 0.2 stored this if it was set. It is the reader's to choose, and not the store's.
        options = {key: value for key, value in config.items() if key != "max_buffer_size"}
        return cls(**arguments_of(options))

    def get_config(self) -> dict[str, Any]:
        options = Options(self.best, self.level, self.format_version)
        return {"id": self.codec_id, **options.configuration()}

    def encode(self, buf: Any) -> bytes:
        """As `lowent.compress`, for at most `max_buffer_size` bytes."""
        array = as_array(buf)
        self._check_size(array.nbytes, ValueError)
        return compress(array, self.best, level=self.level, format_version=self.format_version)

    def _check_size(self, size: int, error: type[ValueError]) -> None:
        if size > self.max_buffer_size:
            raise error(f"{size} bytes are over max_buffer_size, which is {self.max_buffer_size}")

    def _allocate(self, dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
        self._check_size(math.prod(shape) * dtype.itemsize, DecodeError)
        return empty(shape, dtype, order)

    def decode(self, buf: Any, out: Any = None) -> Any:
        """Give the array, or fill `out` with its bytes, in the order in which they were encoded.

        `out` is any writable, contiguous buffer of exactly that many bytes. Pass one if you need
        plain bytes: the array has its dtype and shape, and one of times has no `memoryview`.
        """
        packed = packed_bytes(buf)
        if out is None:
            return decode_bounded(packed, self._allocate, 1, self.max_buffer_size, DecodeError)
        room = bytes_of(ensure_contiguous_ndarray(as_array(out)))
        if not room.flags.writeable:
            raise ValueError("out is read-only")

        def place(dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
            size = math.prod(shape) * dtype.itemsize
            if size != room.size:
                raise ValueError(f"the data decodes to {size} bytes, but out has {room.size}")
            array = room.view(dtype)
            return array if can_fill(array, "C", packed) else np.empty_like(array)

        decoded = decode_bounded(packed, place, 1, room.size, ValueError)
        if not np.may_share_memory(decoded, room):
            room[:] = bytes_of(decoded)
        return out
