"""What a cylinder needs next, in words."""

import math
from typing import NamedTuple

from acquisition.host.clock import duration
from acquisition.plans.schedule import PROMPT_S
from acquisition.records.state import State


class NextAction(NamedTuple):
    left_s: float  # negative when overdue
    text: str
    by_hand: bool
    phase: str  # "wait", "insert" or "read"
    state: State

    @property
    def countdown(self) -> str:
        return duration(math.ceil(self.left_s)) if self.left_s > 0 else f"+{duration(-self.left_s)}"

    @property
    def tone(self) -> str:
        return {"insert": "warn", "read": "good"}.get(self.phase, "")


def next_action(state: State, elapsed_s: float | None) -> NextAction | None:
    slot, setup = state.next_slot, state.setup
    if slot is None or setup is None or elapsed_s is None:
        return None
    left_s, name = slot.due_s - elapsed_s, f"{slot.scheduled_min:.4g} min"
    if not setup.by_hand:
        return NextAction(
            left_s,
            f"The {name} reading {'is next' if left_s > 0 else 'is being taken'}.",
            False,
            "wait",
            state,
        )
    tool, act = ("pipette", "DRAW") if setup.draws_samples else ("hydrometer", "READ")
    if left_s <= 0:
        return NextAction(left_s, f"{act} NOW: {name}.", True, "read", state)
    if left_s <= PROMPT_S:
        return NextAction(left_s, f"INSERT NOW: the {tool}, for {name}.", True, "insert", state)
    return NextAction(
        left_s,
        f"{act.title()} the {'sample' if setup.draws_samples else tool} at {name}.",
        True,
        "wait",
        state,
    )
