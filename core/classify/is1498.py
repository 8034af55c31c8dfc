"""The Indian Standard classification, IS 1498. A point on a line of its chart takes both symbols."""

from collections.abc import Iterator

from core.classify.plasticity import Plasticity, a_line
from core.classify.soil import Classification, Soil, only
from core.classify.uscs import reasoning


def fine_symbol(plasticity: Plasticity, organic: bool) -> str:
    liquid = plasticity.liquid_limit or 0
    bands = "L" * (liquid <= 35) + "I" * (35 <= liquid <= 50) + "H" * (liquid >= 50)
    kind = "O" if organic else "C" if plasticity.is_clay else "M"
    on_a_line = plasticity.pi == a_line(liquid) and len(bands) == 1
    if kind == "C" and (plasticity.pi <= 7 or on_a_line):
        return f"M{bands}-C{bands}"
    return "-".join(kind + band for band in bands)


def _symbols(soil: Soil) -> Iterator[str]:
    for gravel, sand, fines in soil.mixes():
        letter = "G" if gravel > sand else "S"
        gradings = soil.gradings(gravel > sand, strictly=True)
        for plasticity in soil.plasticities if fines >= 5 else soil.plasticities[:1]:
            dirty = letter + ("C" if plasticity.is_clay else "M")
            if fines >= 50:
                yield fine_symbol(plasticity, soil.organic)
            elif fines > 12:
                yield f"{letter}M-{letter}C" if plasticity.symbol == "CL-ML" else dirty
            else:
                for grading in gradings:
                    yield letter + grading + (f"-{dirty}" if fines >= 5 else "")


def classify_is1498(soil: Soil) -> Classification:
    if soil.peat:
        return Classification("Pt", steps=("Identified as peat by eye.",))
    symbols = list(_symbols(soil)) if soil.is_possible else []
    if not symbols:
        return Classification(missing=("percentages that are possible",))
    symbol, candidates = only(symbols)
    steps = reasoning(soil, strictly=True)
    if soil.plasticity and soil.fines[0] >= 50:
        steps.append(f"With the bands L, I and H parted at LL 35 and 50: {symbol}.")
    return Classification(
        symbol, None, None, candidates, () if symbol else soil.unknowns(), tuple(steps)
    )
