"""Grading curves from AGS4 (GRAG, GRAT and LLPL). Real files break its rules, so this is tolerant."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.base.errors import InputError
from core.base.numbers import parse_typed
from core.sheet import Sheet
from exchange.importing.options import Failure, Item, Options
from exchange.importing.tabular.cells import folded

SAMPLE_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
KEYS = (*SAMPLE_KEYS, "SPEC_REF", "SPEC_DPTH")
FINEST_SIEVE_MM = 0.06  # for points typed as both sieve and sedimentation
Row = dict[str, str]  # by heading, with its "line"


def is_ags(start: str) -> bool:
    return bool(re.match(r'\s*(?:"?GROUP"?\s*,|"\*\*)', start, re.IGNORECASE))


def _groups(text: str, path: Path) -> tuple[dict[str, list[Row]], Row]:
    """The groups that matter here, and GRAT's units. A broken line elsewhere costs nothing."""
    groups: dict[str, list[Row]] = {"PROJ": [], "GRAG": [], "GRAT": [], "LLPL": []}
    group, headings, units = "", list[str](), Row()
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.strip()
        if not line or (group not in groups and "GROUP" not in line[:8].upper()):
            continue
        try:
            kind, *fields = (
                field.strip() for field in next(csv.reader([line], skipinitialspace=True))
            )
        except csv.Error as error:
            raise InputError(f"{path}: line {number}: {error}") from None
        if kind == "DATA" and len(fields) != len(headings) and line.count('","') == len(headings):
            fields = line[:-1].split('","')[1:]  # a quote in it was not doubled
        row = dict(zip(headings, fields, strict=False)) | {"line": str(number)}
        match kind.upper():
            case "GROUP":
                group, headings = fields[0].upper() if fields else "", []
            case "HEADING":
                headings = [field.upper() for field in fields]
            case "UNIT" if group == "GRAT":
                units = row
            case "DATA" if group in groups:
                groups[group].append(
                    row | ({} if len(fields) >= len(headings) else {"short": "yes"})
                )
    return groups, units


def _key(row: Row, headings: tuple[str, ...]) -> tuple[str, ...]:
    """2.0 and 2.00 are one depth."""
    values = (row.get(heading, "") for heading in headings)
    return tuple(
        f"{float(v):g}" if h in ("SAMP_TOP", "SPEC_DPTH") and re.fullmatch(r"\d+\.?\d*", v) else v
        for h, v in zip(headings, values, strict=True)
    )


def _number(row: Row, heading: str) -> float:
    try:
        return parse_typed(row.get(heading, "").lstrip("#"))
    except InputError:
        raise InputError(
            f"line {row['line']}: {heading} is {row.get(heading, '')!r}, not a number"
        ) from None


def read_ags(
    path: Path, text: str, options: Options, notes: list[str]
) -> tuple[int, Iterator[Item]]:
    if text.lstrip().startswith('"**'):
        raise InputError(f"{path}: is AGS3, which is not supported. Ask for it as AGS4.")
    groups, units = _groups(text, path)
    per_mm = {"mm": 1, "": 1, "um": 1000}.get(folded(units.get("GRAT_SIZE", "")))
    if per_mm is None:
        raise InputError(f"{path}: line {units['line']}: GRAT_SIZE must be in mm or um")
    curves: dict[tuple[str, ...], list[Row]] = {}
    for row in groups["GRAT"]:
        curves.setdefault(_key(row, KEYS), []).append(row)
    if not curves:
        raise InputError(f"{path}: has no GRAT rows, so no grading curve")
    general = {_key(row, KEYS): row for row in groups["GRAG"]}
    limits = {_key(row, SAMPLE_KEYS): row for row in reversed(groups["LLPL"])}
    project = next((row.get("PROJ_NAME") or row.get("PROJ_ID") for row in groups["PROJ"]), None)
    notes.append("AGS4: curves from GRAT, and limits from LLPL; GRAG's own fractions are not used")
    if bare := len(general.keys() - curves.keys()):
        notes.append(f"{bare} GRAG rows have no GRAT points, and are passed over")

    def items() -> Iterator[Item]:
        for key, rows in curves.items():
            sample = _sample(rows[0], general.get(key, {}), project)
            origin = f"{path}: sample {sample['id']}"
            try:
                sample |= _limits(limits.get(key[:5]), notes)
                sections = {"sample": sample, "curve": _curve(rows, per_mm)}
                yield Sheet.parse(options.completed(sections), f"line {rows[0]['line']}")
            except InputError as error:
                yield Failure(f"{origin}: {error}")

    return len(curves), items()


def _sample(first: Row, general: Row, project: str | None) -> dict[str, Any]:
    location, top, reference, kind, own_id, specimen, _ = (first.get(key, "") for key in KEYS)
    name = (
        own_id
        or " ".join(filter(None, [location, top and f"{top} m", reference]))
        or f"line {first['line']}"
    )
    sample: dict[str, Any] = {
        "id": name,
        "project": project,
        "location": location,
        "reference": reference,
    }
    sample |= {"type": kind, "specimen": specimen, "description": general.get("SPEC_DESC")}
    sample["remarks"] = ". ".join(
        filter(None, [general.get("GRAG_METH"), general.get("GRAG_REM")])
    )[:2000]
    if re.fullmatch(r"-?\d+\.?\d*", top):
        sample["depth_m"] = float(top)
    if re.fullmatch(r"[2-5](\.\d+)?", general.get("GRAG_PDEN", "")):  # "#2.65" was only assumed
        sample["specific_gravity"] = float(general["GRAG_PDEN"])
    return {key: value for key, value in sample.items() if value not in (None, "")}


def _limits(row: Row | None, notes: list[str]) -> dict[str, Any]:
    if row is None:
        return {}
    try:
        liquid = (
            {"liquid_limit": _number(row, "LLPL_LL")}
            if row.get("LLPL_LL", "").upper() not in ("", "NP")
            else {}
        )
        if "NP" in (row.get(heading, "").upper() for heading in ("LLPL_PL", "LLPL_PI")):
            return liquid | {"non_plastic": True}
        plastic = (
            _number(row, "LLPL_PL")
            if row.get("LLPL_PL")
            else _number(row, "LLPL_LL") - _number(row, "LLPL_PI")
        )
        return {"liquid_limit": _number(row, "LLPL_LL"), "plastic_limit": plastic}
    except InputError as error:
        notes.append(f"{error}, so those limits are left out")
        return {}


def _curve(rows: list[Row], per_mm: int) -> dict[str, Any]:
    points: dict[float, tuple[float, str]] = {}
    for row in rows:
        if "short" in row:
            raise InputError(f"line {row['line']}: has fewer fields than GRAT has headings")
        if not row.get("GRAT_PERP") and "GRAT_PERP" in row:
            continue
        size, types = (
            _number(row, "GRAT_SIZE") / per_mm,
            set(row.get("GRAT_TYPE", "").upper().split("+")),
        )
        settled = "hydrometer" if "HY" in types else "pipette" if "PP" in types else None
        if types & {"DS", "WS"}:
            source = settled if settled and size < FINEST_SIEVE_MM else "sieve"
        else:
            source = settled or ("sieve" if size >= FINEST_SIEVE_MM else "curve")
        point = (_number(row, "GRAT_PERP"), source)
        if points.setdefault(size, point)[0] != point[0]:
            raise InputError(
                f"line {row['line']}: gives {size:g} mm a second, different percentage"
            )
    return {
        "diameter_mm": list(points),
        "percent_finer": [p for p, _ in points.values()],
        "source": [s for _, s in points.values()],
    }
