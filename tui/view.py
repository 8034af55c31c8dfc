"""What the panes draw: one test at one instant, live or replayed."""

from typing import NamedTuple

from acquisition.state import State
from core.analysis import Result


class View(NamedTuple):
    state: State
    result: Result  # the same object until an event changes it, so panes can skip redrawing
    elapsed_s: float | None
    recording: bool  # False: no new values will come, so no countdown or old value may look live
    editable: bool
