"""A table file as sheets, with an account of how it was read."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.base.errors import InputError
from core.sheet import Sheet
from core.sheet.methods import METHODS
from exchange.importing.options import Failure, Item, Options
from exchange.importing.tabular.cells import Numbers, folded
from exchange.importing.tabular.columns import Context, Part
from exchange.importing.tabular.grids import load_grids
from exchange.importing.tabular.layout import find_parts

OWN_WORKSHEET = "soilbench curves"  # of our own export, whose other worksheets only repeat it
_SAMPLE = (
    "project",
    "location",
    "depth_m",
    "description",
    "specific_gravity",
    "liquid_limit",
    "plastic_limit",
    "non_plastic",
)
_HYDROMETER = ("dry_mass_g", "meniscus", "passing_mm", "blank", "blank_temperature_c")
_YES = ("yes", "y", "true", "x", "1", "ja", "si", "oui")
_MENDS = {
    "dry_mass_g": "Add --dry-mass.",
    "temperature_c": "Add a temperature column, or --set hydrometer.temperature_c=20.",
}


def read_tables(path: Path, options: Options, notes: list[str]) -> tuple[int, Iterator[Item]]:
    """How many samples there are, and each in turn."""
    grids = load_grids(path, options, notes)
    grids = [grid for grid in grids if grid.name == OWN_WORKSHEET] or grids
    found: list[tuple[str, Part]] = []
    for grid in grids:
        place = f"{grid.name}, " if len(grids) > 1 else ""
        own_notes: list[str] = []
        parts = find_parts(
            Context(grid.rows, Numbers(grid, options), options, own_notes, place, bool(grid.name))
        )
        notes += own_notes if parts else [f"{place}no table"] * bool(place)
        found += [(grid.name, part) for part in parts]
    if any(not part.problem for _, part in found):
        notes += [
            f"{part.where}: passed over, as {part.problem}" for _, part in found if part.doubtful
        ]
        found = [(worksheet, part) for worksheet, part in found if not part.doubtful]
    if not found:
        raise InputError(
            f"{path}: holds no sieve or hydrometer table with values. One needs headings such as "
            '"Size (mm)" and "Retained (g)", or "Time (min)" and "Reading"; see `soilbench template`.'
        )
    samples = _by_sample(found, path.stem, notes)
    return len(samples), (_sheet(path, name, parts, options) for name, parts in samples)


def _by_sample(
    found: list[tuple[str, Part]], stem: str, notes: list[str]
) -> list[tuple[str, list[Part]]]:
    """A sample's sieve and hydrometer tables come together by its name."""
    names = {part.facts.get("sample") for _, part in found} - {None}
    unnamed = Counter(part.kind for _, part in found if "sample" not in part.facts)
    seen: Counter[tuple[object, ...]] = Counter()
    samples: dict[tuple[object, ...], list[Part]] = {}
    for worksheet, part in found:
        facts = part.facts
        name = facts.get("sample") or " ".join(
            f"{facts[key]}" for key in ("location", "depth_m") if key in facts
        )
        if not name and max(unnamed.values()) == 1:
            name = next(iter(names)) if len(names) == 1 else stem
        name = " ".join(
            filter(
                None,
                [name or worksheet or stem, facts.get("replicate") and f"#{facts['replicate']}"],
            )
        )
        identity = (name, facts.get("location"), facts.get("depth_m"), facts.get("test"))
        seen[identity, part.kind] += 1
        if (count := seen[identity, part.kind]) > 1:
            if "diameter_mm" in part.section and any(
                p.kind == "hydrometer" for p in samples.get(identity, ())
            ):
                notes.append(f"{part.where}: the table of results for {name} is passed over")
                continue
            identity = (f"{name} ({count})", *identity[1:])
        samples.setdefault(identity, []).append(part)
    return [(str(identity[0]), parts) for identity, parts in samples.items()]


def _sheet(path: Path, name: str, parts: list[Part], options: Options) -> Item:
    sections: dict[str, Any] = {"sample": {"id": name}}
    for part in parts:
        facts = part.facts
        if part.problem:
            place = (
                "" if part.problem.startswith(part.where.rpartition(" ")[0]) else f"{part.where}: "
            )
            return Failure(
                f"{path}: {f'sample {name}: ' * ('sample' in facts)}{place}{part.problem}"
            )
        sections["sample"] |= {key: facts[key] for key in _SAMPLE if key in facts}
        if part.kind == "hydrometer":
            known = {key: facts[key] for key in _HYDROMETER if key in facts}
            method = folded(facts.get("method", "")).replace(" ", "-")
            sections["hydrometer"] = (
                known | ({"method": method} if method in METHODS else {}) | part.section
            )
        elif "diameter_mm" in part.section:
            sections["curve"] = part.section
        else:
            known = {key: facts[key] for key in ("dry_mass_g", "washed_mass_g") if key in facts}
            known |= (
                {"washed": True}
                if folded(facts.get("washed", "")) in _YES or "washed_mass_g" in facts
                else {}
            )
            sections["sieve"] = known | part.section
    try:
        return Sheet.parse(options.completed(sections), f"{path}: sample {name}: {parts[0].where}")
    except InputError as error:
        mend = next((mend for key, mend in _MENDS.items() if f"{key}: is " in str(error)), "")
        return Failure(f"{error}{'. ' * bool(mend)}{mend}")
