"""A test's readings in local time."""

from acquisition.clock import local
from acquisition.setup import Setup


def timetable(setup: Setup, zero_wall: float) -> list[str]:
    times = [
        f"{slot.scheduled_min:.4g} min {local(zero_wall + slot.due_s)}" for slot in setup.slots
    ]
    shown = times if len(times) <= 20 else [*times[:18], "…", times[-1]]
    return ["".join(f"{time:>19}" for time in shown[i : i + 4]) for i in range(0, len(shown), 4)]
