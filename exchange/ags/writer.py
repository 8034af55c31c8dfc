"""Results as AGS4 4.1.1. Its fractions always use the limits 63 mm, 2 mm, 63 µm and 2 µm."""

import unicodedata
from collections.abc import Sequence

from core.base.numbers import figures, fixed, round_half_up
from core.classify.plasticity import Plasticity
from core.grading.curve import Point
from core.result.analysis import Result
from exchange.files.text import printable
from exchange.presentation import labels

# (heading, unit, type), in the dictionary's order
_SAMP = (
    ("LOCA_ID", "", "ID"),
    ("SAMP_TOP", "m", "2DP"),
    ("SAMP_REF", "", "X"),
    ("SAMP_TYPE", "", "PA"),
    ("SAMP_ID", "", "ID"),
)
_KEYS = (*_SAMP, ("SPEC_REF", "", "X"), ("SPEC_DPTH", "m", "2DP"))
_FRACTIONS = {
    "VCRE": "cobbles",
    "GRAV": "gravel",
    "SAND": "sand",
    "SILT": "silt",
    "CLAY": "clay",
    "FINE": "fines",
}


def _texts(prefix: str, names: str) -> tuple[tuple[str, str, str], ...]:
    return tuple((f"{prefix}_{name}", "", "X") for name in names.split())


_GROUPS = {
    "PROJ": (("PROJ_ID", "", "ID"), ("PROJ_NAME", "", "X")),
    "TRAN": (
        *_texts("TRAN", "ISNO"),
        ("TRAN_DATE", "yyyy-mm-dd", "DT"),
        *_texts("TRAN", "PROD STAT AGS RECV DLIM RCON"),
    ),
    "ABBR": _texts("ABBR", "HDNG CODE DESC"),
    "TYPE": _texts("TYPE", "TYPE DESC"),
    "UNIT": _texts("UNIT", "UNIT DESC"),
    "LOCA": _SAMP[:1],
    "SAMP": _SAMP,
    "GRAG": (
        *_KEYS,
        ("SPEC_DESC", "", "X"),
        ("GRAG_UC", "", "2SF"),
        *((f"GRAG_{name}", "%", "1DP") for name in _FRACTIONS),
        *_texts("GRAG", "REM METH LAB DEV"),
        ("GRAG_PDEN", "Mg/m3", "XN"),
        ("GRAG_CC", "", "2SF"),
    ),
    "GRAT": (
        *_KEYS,
        ("GRAT_SIZE", "mm", "3SF"),
        ("GRAT_PERP", "%", "1DP"),
        ("GRAT_TYPE", "", "PA"),
    ),
    "LLPL": (*_KEYS, ("LLPL_LL", "%", "0DP"), ("LLPL_PL", "%", "XN"), ("LLPL_PI", "", "0DP")),
}
_TYPES = {
    "ID": "Unique identifier",
    "X": "Text",
    "XN": "Text or number",
    "PA": "Text listed in ABBR",
    "DT": "Date",
}
_TYPES |= {f"{n}DP": f"{n} decimal places" for n in range(3)} | {
    f"{n}SF": f"{n} significant figures" for n in (2, 3)
}
_UNITS = {
    "m": "metre",
    "mm": "millimetre",
    "%": "percent",
    "Mg/m3": "megagrams per cubic metre",
    "yyyy-mm-dd": "date",
}
_POINT_TYPES = {"DS": "Dry sieve", "WS": "Wet sieve", "HY": "Hydrometer", "PP": "Pipette"}
_SPELLED = str.maketrans(
    {"ß": "ss", "µ": "u", "°": "deg ", "–": "-", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "\n": " "}
)
NO_LOCATION = "UNKNOWN"


def _ascii(text: str) -> str:
    """Accents are dropped. Other scripts become code points, so that different names stay different."""
    letters = unicodedata.normalize("NFKD", printable(text).translate(_SPELLED))
    return "".join(
        c if c.isascii() else "" if unicodedata.combining(c) else f"<U+{ord(c):04X}>"
        for c in letters
    ).strip()


def _point_type(result: Result, point: Point) -> str:
    sieve = result.sheet.sieve
    if point.source == "sieve" and sieve and sieve.percent_passing is None:
        return "WS" if any(stack.washed for stack in (sieve, *sieve.split)) else "DS"
    return {"hydrometer": "HY", "pipette": "PP"}.get(point.source, "")


def _points(result: Result, keys: list[str]) -> list[list[str]]:
    """Size is a key, so of points that round alike, a sieve's is kept."""
    rounded = {
        figures(p.diameter_mm): p for p in sorted(result.points, key=lambda p: p.source == "sieve")
    }
    ordered = sorted(rounded.items(), key=lambda item: item[1].diameter_mm)
    return [
        [*keys, size, fixed(point.percent_finer), _point_type(result, point)]
        for size, point in ordered
    ]


def _general(result: Result, keys: list[str], lab_name: str) -> list[str]:
    sample = result.sheet.sample
    parts = (result.fractions["iso"][name] for name in _FRACTIONS.values())
    density = (
        f"{sample.specific_gravity:.2f}"
        if sample.specific_gravity
        else f"#{sample.gs}" * bool(result.sedimentation)
    )
    cu, cc = (figures(value, 2) if value else "" for value in (result.cu, result.cc))
    words = [
        "; ".join(labels.cautions(result)),
        labels.method(result),
        lab_name,
        " ".join(labels.departures(result)),
    ]
    return [
        *keys,
        sample.description or "",
        cu,
        *("" if part is None else fixed(part) for part in parts),
        *words,
        density,
        cc,
    ]


def _limits(plasticity: Plasticity) -> list[str]:
    liquid = None if plasticity.liquid_limit is None else round_half_up(plasticity.liquid_limit)
    if liquid is None or plasticity.liquid_limit is None or plasticity.pi == 0:
        return ["" if liquid is None else str(liquid), "NP", ""]
    plastic = round_half_up(plasticity.liquid_limit - plasticity.pi)
    return [str(liquid), str(plastic), str(liquid - plastic)]


def _keys(result: Result, samples: dict[str, list[str]], used: set[tuple[str, ...]]) -> list[str]:
    """SAMP_ID must be unique in the file, and so must all seven keys together."""
    sample = result.sheet.sample
    depth = "" if sample.depth_m is None else fixed(sample.depth_m, 2)
    kind = "".join(filter(str.isalnum, _ascii(sample.type or "")))
    place = [
        _ascii(sample.location or "") or NO_LOCATION,
        depth,
        _ascii(sample.reference or ""),
        kind,
    ]
    name, count = (own := _ascii(sample.id) or "Sample"), 1
    while samples.setdefault(name, [*place, name])[:4] != place:
        name = f"{own} ({(count := count + 1)})"
    specimen, count = _ascii(sample.specimen or "") or "1", 1
    while (name, specimen) in used:
        specimen = str(count := count + 1)
    used.add((name, specimen))
    return [*place, name, specimen, depth]


def ags_bytes(results: Sequence[Result], lab_name: str, day: str, notes: list[str]) -> bytes:
    projects = list(
        dict.fromkeys(r.sheet.sample.project for r in results if r.sheet.sample.project)
    )
    if len(projects) > 1:
        notes.append(f"AGS4 holds one project a file; {len(projects)} were put together.")
    data: dict[str, list[list[str]]] = {name: [] for name in _GROUPS}
    samples: dict[str, list[str]] = {}
    used: set[tuple[str, ...]] = set()
    for result in results:
        keys = _keys(result, samples, used)
        data["GRAG"].append(_general(result, keys, lab_name))
        data["GRAT"] += _points(result, keys)
        if plasticity := Plasticity.of(result.sheet.sample):
            data["LLPL"].append([*keys, *_limits(plasticity)])
    data["PROJ"] = [
        [_ascii(projects[0]) or "UNKNOWN" if projects else "UNKNOWN", "; ".join(projects)]
    ]
    data["TRAN"] = [["1", day, lab_name or "soilbench", "Draft", "4.1.1", "Not stated", "|", "+"]]
    data["SAMP"] = list(samples.values())
    data["LOCA"] = [[location] for location in dict.fromkeys(row[0] for row in data["SAMP"])]
    data["ABBR"] = [["GRAT_TYPE", *item] for item in _POINT_TYPES.items()]
    data["ABBR"] += [
        ["SAMP_TYPE", kind, f"Sample type {kind}"]
        for kind in sorted({row[3] for row in data["SAMP"]} - {""})
    ]
    data["TYPE"], data["UNIT"] = (
        [list(item) for item in table.items()] for table in (_TYPES, _UNITS)
    )
    if not all(
        text.isascii()
        for r in results
        for text in (r.sheet.sample.id, r.sheet.sample.location or "", *projects)
    ):
        notes.append("AGS4 allows only ASCII, so some names were respelled.")
    lines = []
    for name, columns in _GROUPS.items():
        if data[name]:
            heads = zip(("HEADING", "UNIT", "TYPE"), zip(*columns, strict=True), strict=True)
            rows = [
                ["GROUP", name],
                *([kind, *cells] for kind, cells in heads),
                *(["DATA", *row] for row in data[name]),
            ]
            lines += [
                *(
                    ",".join('"{}"'.format(_ascii(cell).replace('"', '""')) for cell in row)
                    for row in rows
                ),
                "",
            ]
    return "\r\n".join([*lines, ""]).encode("ascii")
