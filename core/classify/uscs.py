"""The Unified Soil Classification System, ASTM D2487."""

from collections.abc import Iterator

from core.base.numbers import tidy
from core.classify.plasticity import POSSIBLE, Plasticity
from core.classify.soil import Classification, Soil, only, spoken

_FINE_NAMES = {
    "CL": "lean clay",
    "CL-ML": "silty clay",
    "ML": "silt",
    "CH": "fat clay",
    "MH": "elastic silt",
}
_UNTESTED = tuple({one.symbol: one for one in POSSIBLE}.values())
_GRADING_NAMES = {"W": "well-graded", "P": "poorly graded"}


def _fine(gravel: float, sand: float, plasticity: Plasticity, organic: bool) -> tuple[str, str]:
    symbol = plasticity.symbol
    name = _FINE_NAMES[symbol]
    if organic:
        symbol = "OH" if symbol.endswith("H") else "OL"
        name = "organic clay" if plasticity.is_clay else "organic silt"
    coarse, sandy = tidy(gravel + sand), sand >= gravel
    if coarse < 15:
        return symbol, name
    if coarse < 30:
        return symbol, f"{name} with {'sand' if sandy else 'gravel'}"
    if sandy:
        return symbol, f"sandy {name}" + (" with gravel" if gravel >= 15 else "")
    return symbol, f"gravelly {name}" + (" with sand" if sand >= 15 else "")


def _coarse(
    gravel: float, sand: float, fines: float, plasticity: Plasticity, grading: str
) -> tuple[str, str]:
    letter, noun, other, share = (
        ("G", "gravel", "sand", sand) if gravel > sand else ("S", "sand", "gravel", gravel)
    )
    both, clay = plasticity.symbol == "CL-ML", plasticity.is_clay
    dirty = letter + ("C" if clay else "M")
    if fines < 5:
        symbol, name = letter + grading, f"{_GRADING_NAMES[grading]} {noun}"
    elif fines <= 12:
        kind = "silty clay" if both else "clay" if clay else "silt"
        symbol, name = f"{letter}{grading}-{dirty}", f"{_GRADING_NAMES[grading]} {noun} with {kind}"
    elif both:
        symbol, name = f"{letter}C-{letter}M", f"silty, clayey {noun}"
    else:
        symbol, name = dirty, f"{'clayey' if clay else 'silty'} {noun}"
    if share >= 15:
        name += f" {'and' if ' with ' in name else 'with'} {other}"
    return symbol, name


def _with(name: str, extra: str) -> str:
    return f"{name}{',' if ' with ' in name else ''} with {extra}" if extra else name


def _groups(soil: Soil) -> Iterator[tuple[str, str]]:
    oversize = " and ".join(["cobbles"] * soil.cobbles + ["boulders"] * soil.boulders)
    plasticities = soil.plasticities if soil.plasticity else _UNTESTED
    for gravel, sand, fines in soil.mixes():
        gradings = soil.gradings(gravel > sand)
        for plasticity in plasticities if fines >= 5 else plasticities[:1]:
            if fines >= 50:
                symbol, name = _fine(gravel, sand, plasticity, soil.organic)
                yield symbol, _with(name, oversize)
                continue
            for grading in gradings:
                symbol, name = _coarse(gravel, sand, fines, plasticity, grading)
                yield (
                    symbol,
                    _with(_with(name, "organic fines" * (soil.organic and fines > 12)), oversize),
                )


def reasoning(soil: Soil, strictly: bool = False) -> list[str]:
    """The path that USCS and IS 1498 share."""
    (least, most), passing = soil.fines, soil.passing_4750um
    gravel, sand = (
        (100 - passing[1], 100 - passing[0]),
        (max(0, passing[0] - most), passing[1] - least),
    )
    steps = [f"Gravel {spoken(gravel)}, sand {spoken(sand)}, fines {spoken(soil.fines)}."]
    if least >= 50:
        steps.append("Half or more is fines: fine-grained.")
    elif most < 50:
        is_gravel = gravel[0] > sand[1]
        kind = (
            "a gravel" if is_gravel else "a sand" if gravel[1] <= sand[0] else "a gravel or a sand"
        )
        by = (
            "grading" if most < 5 else "plasticity" if least > 12 else "both grading and plasticity"
        )
        steps.append(f"Under half is fines: {kind}, classed by {by}.")
        if least <= 12 and soil.cu and soil.cc:
            needs = f"Cu {'>' if strictly else '≥'} {4 if is_gravel else 6} and Cc from 1 to 3"
            verdict = _GRADING_NAMES[soil.gradings(is_gravel, strictly)]
            steps.append(
                f"Cu {soil.cu:.4g}, Cc {soil.cc:.4g}; well-graded needs {needs}: {verdict}."
            )
        elif least <= 12 and soil.least_cc > 3:
            steps.append(
                f"D10 is below the curve, so Cc is above {soil.least_cc:.3g}: poorly graded."
            )
    if soil.plasticity and most >= 5:
        steps.append(soil.plasticity.reasoning() + " They are organic." * soil.organic)
    return steps


def classify_uscs(soil: Soil) -> Classification:
    if soil.peat:
        return Classification("PT", "peat", steps=("Identified as peat by eye.",))
    groups = list(_groups(soil)) if soil.is_possible else []
    if not groups:
        return Classification(missing=("percentages that are possible",))
    symbol, candidates = only(symbol for symbol, _ in groups)
    name, _ = only(name for _, name in groups)
    missing = () if name else soil.unknowns()
    return Classification(symbol, name, None, candidates, missing, tuple(reasoning(soil)))
