"""The account of a night, for whoever comes in the morning."""

from acquisition.host.clock import from_iso, local
from acquisition.records.narration import narrate
from acquisition.records.state import State
from core.base.notices import listed

MOST_INCIDENTS = 8


def summary(state: State) -> list[str]:
    if not state.setup:
        return []
    outcomes = [event.data for event in state.outcomes.values()]
    missed = [data for data in outcomes if "error" in data]
    late = [data["scheduled_min"] for data in outcomes if data.get("status") == "late"]
    first = f"{len(outcomes) - len(missed)} of {len(state.setup.schedule_min)} readings taken"
    if late:
        first += f", late at {listed(late)} min"
    if state.warmth:
        first += f"; {state.warmth.coldest:.1f} to {state.warmth.warmest:.1f} °C"
    if state.ended:
        first += f"; {state.ended.data['status']} {local(from_iso(state.ended.at))}"
        if state.ended.data["status"] == "complete" and (why := state.ended.data.get("reason")):
            first += f", since {why}"
    causes: dict[str, list[float]] = {}
    for data in missed:
        causes.setdefault(data["message"], []).append(data["scheduled_min"])
    lines = [f"{first}.", *(f"Missed {listed(times)} min. {why}" for why, times in causes.items())]
    for event in state.incidents[:MOST_INCIDENTS]:
        lines.append(f"{local(from_iso(event.at))}: {(narrate(event, state) or '').rstrip('.')}.")
    if (more := len(state.incidents) - MOST_INCIDENTS) > 0:
        lines.append(f"And {more} more incidents; a replay shows them all.")
    return lines
