"""When each reading is due, when it counts as late, and when it is given up."""

import math
from collections.abc import Sequence
from typing import NamedTuple

PROMPT_S = 30.0  # a glass hydrometer goes in this long before it is read


class Slot(NamedTuple):
    """One scheduled reading. Its times are in seconds after time zero."""

    position: int
    scheduled_min: float
    opens_s: float  # it may be made from here on
    due_s: float
    late_s: float  # after this it is marked as late
    closes_s: float  # after this it is missed


def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _opens_by_hand_s(due_s: float, before_s: float) -> float:
    """A person may read a little early, but not nearer to the reading before."""
    early_s = max(PROMPT_S, 0.1 * due_s)
    return max(due_s - early_s, (before_s + due_s) / 2)


def slots(schedule_min: Sequence[float], by_hand: bool) -> list[Slot]:
    """Slots never overlap, so one value can never serve for two readings."""
    dues_s = [60 * minutes for minutes in schedule_min]
    opens_s = dues_s
    if by_hand:
        opens_s = list(map(_opens_by_hand_s, dues_s, [0.0, *dues_s]))
    next_opens_s = [*opens_s[1:], math.inf]
    found = []
    for position, due_s in enumerate(dues_s):
        if by_hand:
            grace_s = max(10.0, 0.02 * due_s)
            patience_s = max(120.0, 3 * due_s)
        else:
            grace_s = _clamp(0.05 * due_s, 0.5, 30)
            patience_s = _clamp(0.25 * due_s, 5, 3600)
        slot = Slot(
            position=position,
            scheduled_min=schedule_min[position],
            opens_s=opens_s[position],
            due_s=due_s,
            late_s=due_s + grace_s,
            closes_s=min(next_opens_s[position], due_s + patience_s),
        )
        found.append(slot)
    return found
