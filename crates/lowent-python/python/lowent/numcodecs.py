"""The codec `lowent` for numcodecs, and so for Zarr's format 2."""

from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray

from ._arrays import Array, as_array, bytes_of, packed_bytes
from ._calls import compress
from ._decoding import NO_LIMIT, Order, can_fill, decode_bounded, decode_new

__all__ = ["Lowent"]


class Lowent(Codec):  # type: ignore[misc]
    """Compresses a buffer with its dtype, shape and memory order.

    It gains most where no filter has made plain bytes of the array first.

    Args:
        best: Give the smallest result, which is many times slower to write and to read.
    """

    codec_id = "lowent"

    def __init__(self, best: bool = False) -> None:
        if not isinstance(best, bool | np.bool):
            raise TypeError(f"best must be True or False, not {best!r}")
        self.best = bool(best)

    def encode(self, buf: Any) -> bytes:
        """As `lowent.compress`."""
        return compress(buf, self.best)

    def decode(self, buf: Any, out: Any = None) -> Any:
        """Give the array, or fill `out` with its bytes, in the order in which they were encoded.

        `out` is any writable, contiguous buffer of exactly that many bytes.
        """
        packed = packed_bytes(buf)
        if out is None:
            return decode_new(packed, 1, NO_LIMIT)
        room = bytes_of(ensure_contiguous_ndarray(as_array(out)))
        if not room.flags.writeable:
            raise ValueError("out is read-only")

        def place(dtype: np.dtype[Any], shape: tuple[int, ...], order: Order) -> Array:
            size = int(np.prod(shape)) * dtype.itemsize
            if size != room.size:
                raise ValueError(f"the data decodes to {size} bytes, but out has {room.size}")
            array = room.view(dtype)
            return array if can_fill(array, "C", packed) else np.empty_like(array)

        decoded = decode_bounded(packed, place, 1, room.size, ValueError)
        if not np.may_share_memory(decoded, room):
            room[:] = bytes_of(decoded)
        return out
