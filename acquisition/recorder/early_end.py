"""Ending a test once its target size has been measured."""

from acquisition.records.observations import completed
from acquisition.records.state import State
from core.sedimentation.hydrometer import Reducer

MARGIN = 0.98  # the result also knows the temperatures between readings, and may differ a little


def reached_mm(state: State) -> float | None:
    """The sheet's `stop_at_mm`, if a scheduled reading has passed it."""
    section = state.sheet.hydrometer
    if not section or not section.stop_at_mm:
        return None
    seen, _ = completed(state)
    rows = map(Reducer(section, state.sheet.sample.gs, seen).row, seen)
    passed = any(
        row.counts and (row.diameter_mm or 0) <= MARGIN * section.stop_at_mm for row in rows
    )
    return section.stop_at_mm if passed else None
