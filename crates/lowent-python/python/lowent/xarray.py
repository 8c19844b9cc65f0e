"""The `encoding` that has xarray write a dataset to Zarr with lowent."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import carrier_of

if TYPE_CHECKING:
    from xarray import Dataset

__all__ = ["encoding"]

# xarray drops a variable's own encoding when it is given another. These parts say what is stored
# and in which chunks, so they are carried over. The others belong to some codec or file format.
_KEPT = (
    *("dtype", "scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned"),
    *("units", "calendar", "chunks", "write_empty_chunks"),
    # The links of the CF conventions, which xarray and rioxarray keep there and not in attributes.
    *("bounds", "grid_mapping", "climatology", "cell_measures", "formula_terms"),
    *("geometry", "node_coordinates", "node_count", "part_node_count", "interior_ring"),
)
_KEPT_IN_FORMAT_3 = ("shards", "fill_value")


def encoding(
    dataset: "Dataset",
    zarr_format: int = 3,
    *,
    level: int | None = None,
    format_version: int | None = None,
) -> dict[Hashable, dict[str, Any]]:
    """The `encoding` for `dataset.to_zarr`, which must be given the same `zarr_format`.

    It names each variable and coordinate that lowent can code. The others, such as strings,
    are left to Zarr's default codec. A variable's packing, units and chunks stay as they are.

    Args:
        dataset: It is not changed, and its values are not loaded.
        zarr_format: 2 or 3.
        level, format_version: As for the codecs.

    Raises:
        TypeError: For anything but a `Dataset`, such as a `DataTree`.
        ValueError: For another Zarr format, or an unknown level or format version.
    """
    from xarray import Dataset

    if not isinstance(dataset, Dataset):
        raise TypeError(f"encoding takes a Dataset, not a {type(dataset).__name__}")
    codecs = _codecs(zarr_format, level, format_version)
    kept = _KEPT + _KEPT_IN_FORMAT_3 if zarr_format == 3 else _KEPT
    return {
        name: {
            **{key: variable.encoding[key] for key in kept if key in variable.encoding},
            **codecs,
        }
        for name, variable in dataset.variables.items()
        if _can_code(variable.dtype) and _can_code(variable.encoding.get("dtype", variable.dtype))
    }


def _codecs(zarr_format: int, level: int | None, format_version: int | None) -> dict[str, Any]:
    # Each needs its own library, which may be missing for the other format.
    if zarr_format == 2:
        from .numcodecs import Lowent

        return {"compressors": (Lowent(level=level, format_version=format_version),)}
    if zarr_format == 3:
        from .zarr import LowentCodec

        codec = LowentCodec(level=level, format_version=format_version)
        return {"serializer": codec, "compressors": None}
    raise ValueError(f"zarr_format must be 2 or 3, not {zarr_format!r}")


def _can_code(dtype: Any) -> bool:
    try:
        carrier_of(np.dtype(dtype))
    except TypeError:
        return False
    return True
