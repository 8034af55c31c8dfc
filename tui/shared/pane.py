"""What the panes draw: one test at one instant, live or replayed."""

from typing import Literal, NamedTuple

from acquisition.records.state import State
from core.result.analysis import Result

PaneName = Literal["sieving", "cylinder", "results"]


def natural_pane(state: State) -> PaneName:
    if state.settling:
        return "cylinder"
    sieving = state.status(False) == "open" or (state.plan and not state.sieved)
    return "sieving" if sieving else "results"


class View(NamedTuple):
    state: State
    result: Result  # the same object until an event changes it, so panes can skip redrawing
    elapsed_s: float | None
    recording: bool  # False: no new values will come, so no countdown or old value may look live
    editable: bool
