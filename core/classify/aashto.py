"""AASHTO M 145, on whole numbers, with the group index that has no upper limit."""

from functools import lru_cache
from itertools import product

from core.base.numbers import round_half_up
from core.classify.plasticity import Plasticity
from core.classify.soil import LIMITS, Classification, Soil, Span, only

_RULES = {
    "A-1-a": "at most 50, 30 and 15 % passing, PI at most 6",
    "A-1-b": "at most 50 % passing 0.425 mm and 25 % fines, PI at most 6",
    "A-3": "over 50 % passing 0.425 mm, at most 10 % fines, non-plastic",
    "4": "LL at most 40, PI at most 10",
    "5": "LL over 40, PI at most 10",
    "6": "LL at most 40, PI over 10",
    "7": "LL over 40, PI over 10",
    "A-7-5": "over 35 % fines, LL over 40, PI over 10 and at most LL − 30",
    "A-7-6": "over 35 % fines, LL over 40, PI over 10 and over LL − 30",
}


@lru_cache(maxsize=256)
def _whole(plasticity: Plasticity) -> tuple[int | None, int]:
    liquid = plasticity.liquid_limit
    return None if liquid is None else round_half_up(liquid), round_half_up(plasticity.pi)


def _group(p10: int, p40: int, fines: int, liquid: int | None, index: int) -> str:
    if p10 <= 50 and p40 <= 30 and fines <= 15 and index <= 6:
        return "A-1-a"
    if p40 <= 50 and fines <= 25 and index <= 6:
        return "A-1-b"
    if p40 >= 51 and fines <= 10 and index == 0:
        return "A-3"
    number = 4 + ((liquid or 0) > 40) + 2 * (index > 10)
    if fines <= 35:
        return f"A-2-{number}"
    if number == 7:
        return "A-7-5" if index <= (liquid or 0) - 30 else "A-7-6"
    return f"A-{number}"


@lru_cache(maxsize=4096)
def _group_index(group: str, fines: int, liquid: int | None, index: int) -> tuple[int, str]:
    """GI = (F − 35)(0.2 + 0.005 (LL − 40)) + 0.01 (F − 15)(PI − 10), and its working."""
    if liquid is None or group in ("A-1-a", "A-1-b", "A-3", "A-2-4", "A-2-5"):
        return 0, "The group index is 0 by rule."
    total, working = 0.01 * (fines - 15) * (index - 10), f"0.01 ({fines} − 15)({index} − 10)"
    if not group.startswith("A-2"):
        total += (fines - 35) * (0.2 + 0.005 * (liquid - 40))
        working = f"({fines} − 35)(0.2 + 0.005 ({liquid} − 40)) + {working}"
    result = max(0, round_half_up(total))
    return result, f"GI = {working} = {total:.2f}, so {result}."


def _tried(span: Span, *limits: int) -> list[int]:
    """The ends of a span, and both sides of each limit inside it."""
    low, high = round_half_up(span[0]), round_half_up(span[1])
    return sorted(
        {low, high, *(n for limit in limits for n in (limit, limit + 1) if low < n < high)}
    )


def classify_aashto(soil: Soil) -> Classification:
    if soil.peat:
        return Classification("A-8", steps=("Identified as peat by eye.",))
    passing = (
        _tried(soil.passing_2mm, 50),
        _tried(soil.passing_425um, 30, 50),
        _tried(soil.fines, 10, 15, 25, 35),
    )
    found, possible = [], soil.is_possible
    for p10, p40, fines, limits in product(*passing, map(_whole, soil.plasticities)):
        if possible and fines <= p40 <= p10:
            group = _group(p10, p40, fines, *limits)
            found.append((group, *_group_index(group, fines, *limits)))
    if not found:
        return Classification(missing=("percentages that are possible",))
    symbol, candidates = only(sorted(group for group, _, _ in found))
    index = found[0][1] if symbol and len({index for _, index, _ in found}) == 1 else None
    shown = [f"{v[0]}" if len(v) == 1 else f"{v[0]} to {v[-1]}" for v in passing]
    steps = [f"Passing 2, 0.425 and 0.075 mm: {', '.join(shown)} %."]
    if symbol:
        rule = (
            _RULES.get(symbol)
            or f"{'at most' if '-2-' in symbol else 'over'} 35 % fines, {_RULES[symbol[-1]]}"
        )
        steps.append(f"The first group that fits is {symbol}: {rule}.")
    if index is not None:
        return Classification(symbol, None, index, steps=(*steps, found[0][2]))
    sieves = [
        f"a {mm:g} mm sieve" for mm, v in zip((2, 0.425, 0.075), passing, strict=True) if len(v) > 1
    ]
    missing = (*([] if soil.plasticity else [LIMITS]), *sieves)
    return Classification(symbol, None, None, candidates, missing, tuple(steps))
