"""What the user adds to a file: how to read it, and what it lacks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from core.base.errors import InputError
from core.sheet import Sheet

Basis = Literal["mass", "cumulative-mass", "passing", "retained", "cumulative-retained"]
SizeUnit = Literal["mm", "um", "phi", "in", "mesh"]
_DATA_KEYS = {
    "sieve": ("opening_mm", "stack"),
    "hydrometer": ("reading",),
    "pipette": ("pipette_ml",),
    "curve": ("diameter_mm",),
}


@dataclass(frozen=True)
class Options:
    basis: Basis | None = None
    size_unit: SizeUnit | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    worksheet: str | None = None
    start: str | None = None  # time zero, for clock times
    dry_mass_g: float | None = None
    supplied: Mapping[str, Any] = field(default_factory=dict)  # sections of a sheet; they win

    def given(self, section: str, *keys: str) -> bool:
        return any(key in self.supplied.get(section, ()) for key in keys)

    def completed(self, sections: Mapping[str, Any]) -> dict[str, Any]:
        """A supplied section joins one that the file has, or stands alone if it holds its own data."""
        merged = dict(sections)
        if self.dry_mass_g is not None:
            weighed = (
                name
                for name in ("sieve", "hydrometer", "pipette")
                if isinstance(merged.get(name), dict)
            )
            if name := next(
                (
                    n
                    for n in weighed
                    if "opening_mm" not in merged[n] or "percent_passing" not in merged[n]
                ),
                None,
            ):
                merged[name] = merged[name] | {"dry_mass_g": self.dry_mass_g}
        for name, keys in self.supplied.items():
            if not isinstance(keys, dict):
                raise InputError(f"{name}: must be a section; write it like sample.{name}")
            if isinstance(merged.get(name), dict):
                merged[name] = merged[name] | keys
            elif name not in _DATA_KEYS or self.given(name, *_DATA_KEYS[name]):
                merged[name] = keys
        return merged


class Failure(NamedTuple):
    """One sample that could not be read. The rest of its file still is."""

    message: str


Item = Sheet | Failure
