"""AASHTO M 145, on whole numbers, with the group index that has no upper limit."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from core.base.numbers import round_half_up
from core.classify.outcome import (
    IMPOSSIBLE,
    LIMITS,
    PEAT_STEP,
    Classification,
    settled_or_candidates,
)
from core.classify.plasticity import Plasticity
from core.classify.soil import Soil
from core.grading.curve import Bounds

_RULES = {
    "A-1-a": "at most 50, 30 and 15 % passing, PI at most 6",
    "A-1-b": "at most 50 % passing 0.425 mm and 25 % fines, PI at most 6",
    "A-3": "over 50 % passing 0.425 mm, at most 10 % fines, non-plastic",
    "A-2-4": "at most 35 % fines, LL at most 40, PI at most 10",
    "A-2-5": "at most 35 % fines, LL over 40, PI at most 10",
    "A-2-6": "at most 35 % fines, LL at most 40, PI over 10",
    "A-2-7": "at most 35 % fines, LL over 40, PI over 10",
    "A-4": "over 35 % fines, LL at most 40, PI at most 10",
    "A-5": "over 35 % fines, LL over 40, PI at most 10",
    "A-6": "over 35 % fines, LL at most 40, PI over 10",
    "A-7-5": "over 35 % fines, LL over 40, PI over 10 and at most LL − 30",
    "A-7-6": "over 35 % fines, LL over 40, PI over 10 and over LL − 30",
}


class _Outcome(NamedTuple):
    """The group and the group index of one soil that the measurements allow."""

    group: str
    group_index: int
    working: str


def classify_aashto(soil: Soil) -> Classification:
    if soil.peat:
        return Classification("A-8", steps=(PEAT_STEP,))
    if not soil.is_possible:
        return IMPOSSIBLE
    tried_by_mm = {
        2: _percents_to_try(soil.passing_2mm, limits=[50]),
        0.425: _percents_to_try(soil.passing_425um, limits=[30, 50]),
        0.075: _percents_to_try(soil.fines, limits=[10, 15, 25, 35]),
    }
    limits = [_whole_limits(plasticity) for plasticity in soil.plasticities]
    outcomes = [
        _outcome(_group(p10, p40, fines, liquid_limit, index), fines, liquid_limit, index)
        for p10, p40, fines in product(*tried_by_mm.values())
        if fines <= p40 <= p10
        for liquid_limit, index in limits
    ]
    if not outcomes:
        return IMPOSSIBLE

    symbol, candidates = settled_or_candidates(sorted(outcome.group for outcome in outcomes))
    passing = ", ".join(_range_in_words(tried) for tried in tried_by_mm.values())
    steps = [f"Passing 2, 0.425 and 0.075 mm: {passing} %."]
    if symbol:
        steps.append(f"The first group that fits is {symbol}: {_RULES[symbol]}.")
        first = outcomes[0]
        if all(outcome.group_index == first.group_index for outcome in outcomes):
            steps.append(first.working)
            return Classification(symbol, group_index=first.group_index, steps=tuple(steps))
    missing = [] if soil.plasticity else [LIMITS]
    missing += [f"a {mm:g} mm sieve" for mm, tried in tried_by_mm.items() if len(tried) > 1]
    return Classification(symbol, candidates=candidates, missing=tuple(missing), steps=tuple(steps))


def _percents_to_try(bounds: Bounds, limits: Sequence[int]) -> list[int]:
    """The ends of the bounds, and both sides of each limit inside them."""
    least = round_half_up(bounds.least)
    if bounds.is_exact:
        return [least]
    most = round_half_up(bounds.most)
    inside = [side for limit in limits for side in (limit, limit + 1) if least < side < most]
    return sorted({least, most, *inside})


def _range_in_words(percents: Sequence[int]) -> str:
    if len(percents) == 1:
        return str(percents[0])
    return f"{percents[0]} to {percents[-1]}"


@lru_cache(maxsize=256)  # untested limits ask for the same few again and again
def _whole_limits(plasticity: Plasticity) -> tuple[int | None, int]:
    """The liquid limit and the plasticity index."""
    index = round_half_up(plasticity.pi)
    if plasticity.liquid_limit is None:
        return None, index
    return round_half_up(plasticity.liquid_limit), index


def _group(p10: int, p40: int, fines: int, liquid_limit: int | None, index: int) -> str:
    """The first group of M 145's table that fits. p10 and p40 are what passes 2 and 0.425 mm."""
    if p10 <= 50 and p40 <= 30 and fines <= 15 and index <= 6:
        return "A-1-a"
    if p40 <= 50 and fines <= 25 and index <= 6:
        return "A-1-b"
    if p40 >= 51 and fines <= 10 and index == 0:
        return "A-3"
    is_granular = fines <= 35
    if liquid_limit is None or liquid_limit <= 40:
        if index <= 10:
            return "A-2-4" if is_granular else "A-4"
        return "A-2-6" if is_granular else "A-6"
    if index <= 10:
        return "A-2-5" if is_granular else "A-5"
    if is_granular:
        return "A-2-7"
    return "A-7-5" if index <= liquid_limit - 30 else "A-7-6"


@lru_cache(maxsize=4096)
def _outcome(group: str, fines: int, liquid_limit: int | None, index: int) -> _Outcome:
    """GI = (F − 35)(0.2 + 0.005 (LL − 40)) + 0.01 (F − 15)(PI − 10); for A-2, the last term alone."""
    if liquid_limit is None or group in ("A-1-a", "A-1-b", "A-3", "A-2-4", "A-2-5"):
        return _Outcome(group, 0, "The group index is 0 by rule.")
    total = 0.01 * (fines - 15) * (index - 10)
    terms = f"0.01 ({fines} − 15)({index} − 10)"
    if not group.startswith("A-2"):
        total += (fines - 35) * (0.2 + 0.005 * (liquid_limit - 40))
        terms = f"({fines} − 35)(0.2 + 0.005 ({liquid_limit} − 40)) + {terms}"
    group_index = max(0, round_half_up(total))
    return _Outcome(group, group_index, f"GI = {terms} = {total:.2f}, so {group_index}.")
