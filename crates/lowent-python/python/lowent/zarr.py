"""The array-to-bytes codec `lowent` for Zarr's format 3."""

import asyncio
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from zarr.abc.codec import ArrayBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer, NDBuffer
from zarr.core.common import JSON, parse_named_configuration

from ._arrays import carrier_of, packed_bytes
from ._calls import compress
from ._configuration import PLAIN_VERSION, Options, arguments_of, resolve
from ._decoding import decode_into
from ._native import DecodeError

__all__ = ["LowentCodec"]

_NAME = "lowent"


@dataclass(frozen=True)
class LowentCodec(ArrayBytesCodec):
    """For Zarr's format 3. Give it as the `serializer`, with `compressors=None`.

    Args:
        best: The same as level 9, which is many times slower to write and to read.
        level: From 1, the fastest, to 9, the smallest. The default is 3.
        format_version: The version to write. With `best` as the only argument it is 2, which
            lowent 0.2 reads, and otherwise the newest. Version 2 takes only the levels 3 and 9.
    """

    is_fixed_size = False

    # A codec that lowent 0.2 pickled has only the first.
    best: bool = False
    level: int | None = None
    format_version: int = PLAIN_VERSION

    def __init__(
        self,
        best: bool | None = None,
        *,
        level: int | None = None,
        format_version: int | None = None,
    ) -> None:
        for name, value in resolve(best, level, format_version)._asdict().items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        _, configuration = parse_named_configuration(data, _NAME, require_configuration=False)
        return cls(**arguments_of(configuration))

    def to_dict(self) -> dict[str, JSON]:
        options = Options(self.best, self.level, self.format_version)
        return {"name": _NAME, "configuration": options.configuration()}

    def evolve_from_array_spec(self, array_spec: ArraySpec) -> Self:
        # Zarr calls this inside shards too, which it does not do with `validate`.
        carrier_of(array_spec.dtype.to_native_dtype())
        return self

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("lowent's size depends on the data")

    def _encode_sync(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        # One order of bytes and of axes, since the store's metadata keeps neither.
        chunk = chunk_data.as_numpy_array()
        chunk = np.asarray(chunk, chunk.dtype.newbyteorder("<"), order="C")
        # A filter may hand on another shape or type than it declares. Its bytes are what counts.
        chunk = chunk.reshape(-1).view(_stored_dtype(chunk_spec)).reshape(chunk_spec.shape)
        packed = compress(chunk, self.best, level=self.level, format_version=self.format_version)
        return chunk_spec.prototype.buffer.from_bytes(packed)

    def _decode_sync(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        chunk = np.empty(chunk_spec.shape, _stored_dtype(chunk_spec))
        decode_into(packed_bytes(chunk_data.as_numpy_array()), chunk, 1, DecodeError, "a chunk")
        # A filter before this codec may read the chunk's bytes, in the order that it declared.
        declared = chunk_spec.dtype.to_native_dtype()
        if declared != chunk.dtype:
            chunk = chunk.byteswap(inplace=True).view(declared)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(chunk)

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_data, chunk_spec)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        return await asyncio.to_thread(self._decode_sync, chunk_data, chunk_spec)


def _stored_dtype(chunk_spec: ArraySpec) -> np.dtype[Any]:
    return chunk_spec.dtype.to_native_dtype().newbyteorder("<")
