"""What a codec's options mean, and which of them a store keeps."""

from typing import Any, NamedTuple

from . import _native
from ._calls import settings

# lowent 0.2 refuses every key of a configuration but `best`, and reads only this version. So a
# configuration with no other key stands for it, and it is stored with no other key.
PLAIN_VERSION = 2
_DEFAULT_LEVEL = 3


class Options(NamedTuple):
    best: bool
    level: int | None
    format_version: int

    def configuration(self) -> dict[str, Any]:
        if self.format_version == PLAIN_VERSION:
            return {"best": self.best}
        return {key: value for key, value in self._asdict().items() if value is not None}


def resolve(best: bool | None, level: int | None, format_version: int | None) -> Options:
    """Check a codec's arguments, of which None stands for one that was not given."""
    is_plain = best is not None and level is None
    best = False if best is None else best
    chosen, _, version = settings(best, level, 1, format_version)
    if version is None:
        version = PLAIN_VERSION if is_plain else _native.FORMAT_VERSIONS[1]
    if version != PLAIN_VERSION:
        return Options(bool(best), None if level is None else chosen, version)
    if chosen not in (None, _DEFAULT_LEVEL, _native.LEVELS[1]):
        raise ValueError(
            f"a codec that writes format version {PLAIN_VERSION} takes only the levels "
            f"{_DEFAULT_LEVEL} and {_native.LEVELS[1]}, and not {chosen}"
        )
    return Options(chosen == _native.LEVELS[1], None, version)


def arguments_of(configuration: dict[str, Any] | None) -> dict[str, Any]:
    """The arguments for a stored configuration, which is plain even if it is empty."""
    return {"best": False, **(configuration or {})}
