"""A trace reduced to a smooth curve, by the same arithmetic as a scheduled reading."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from core.base.notices import Notice, listed
from core.base.numbers import tidy
from core.physics import stokes
from core.sedimentation.hydrometer import Reducer, percent_per_unit
from core.sedimentation.readings import Observation, Row
from core.sedimentation.trace import smoothing
from core.sedimentation.trace.cleaning import clean
from core.sheet.hydrometer import HydrometerSection

LEAST_VALUES = 30
DRIFT_POINTS = 0.3


class Trace(NamedTuple):
    rows: list[Row]  # the smooth curve, coarsest first
    counts: list[int]  # of the values behind each row
    used: int
    rejected: int
    noise: float  # of one value, on the hydrometer's scale
    notices: list[Notice]

    @property
    def is_sound(self) -> bool:
        return not any(notice.code in ("trace-step", "trace-drift") for notice in self.notices)


def _usable(
    section: HydrometerSection, observations: Sequence[Observation], reducer: Reducer
) -> dict[float, Observation]:
    """In time order, each with its offset as its blank."""
    bath = section.temperature_c if isinstance(section.temperature_c, float) else None
    has_companion = any(seen.blank is not None for seen in observations)
    usable = {}
    for position, elapsed, reading, degrees, status, _, _, blank, _ in observations:
        degrees = bath if degrees is None else degrees
        if not elapsed or elapsed < 0 or reading is None or degrees is None or status == "excluded":
            continue
        if not has_companion:
            blank = reducer.offset(degrees, position)
        if blank is not None:
            usable[round(elapsed, 4)] = Observation(
                position, elapsed, reading, degrees, blank=blank
            )
    return {time: usable[time] for time in sorted(usable) if time}


def fit_trace(
    section: HydrometerSection, gs: float, observations: Sequence[Observation], reducer: Reducer
) -> Trace | None:
    """None if there are too few values."""
    usable = _usable(section, observations, reducer)
    if len(usable) < LEAST_VALUES:
        return None
    minutes, values = list(usable), list(usable.values())
    per_unit = percent_per_unit(section, gs, values[0].blank or 0)
    percents = [((seen.reading or 0) - (seen.blank or 0)) * per_unit for seen in values]
    kept, steps, noise = clean(minutes, percents)
    rows: list[Row] = []
    counts = []
    for members in smoothing.bins(minutes, kept):
        middle = values[members[len(members) // 2]]
        row = reducer.row(
            middle._replace(
                elapsed_min=smoothing.middle_mean([minutes[i] for i in members]),
                reading=(middle.blank or 0)
                + smoothing.middle_mean([percents[i] for i in members]) / per_unit,
            )
        )
        finest = (rows[-1].diameter_mm or 0) if rows else stokes.LARGEST_MM
        if row.diameter_mm and row.diameter_mm < finest:
            rows.append(row)
            counts.append(len(members))
    if len(rows) < 3:
        return None
    errors = [noise / math.sqrt(count) for count in counts]
    raw = [row.percent_of_specimen or 0 for row in rows]
    smooth = smoothing.relaxed([-math.log(row.diameter_mm or 1) for row in rows], raw, errors)
    rejected = sorted(set(range(len(minutes))) - set(kept))
    notices = _disturbed([minutes[i] for i in rejected]) + (_steps(steps) or _drift(rows, errors))
    rows = [
        row._replace(percent_of_specimen=tidy(percent))
        for row, percent in zip(rows, smoothing.never_rising(smooth, counts), strict=True)
    ]
    return Trace(rows, counts, len(kept), len(rejected), noise / per_unit, notices)


def _disturbed(minutes: Sequence[float]) -> list[Notice]:
    starts = [
        time for before, time in zip([-9, *minutes], minutes, strict=False) if time - before > 1
    ]
    message = "The trace jumps near {} min, as from a knock or a bubble. Values left out of it: {}."
    return (
        [Notice("trace-disturbed", message.format(listed(starts), len(minutes)))] if minutes else []
    )


def _steps(steps: Sequence[tuple[float, float]]) -> list[Notice]:
    if not steps:
        return []
    message = (
        f"The trace steps by {listed(f'{points:+.1f} points at {time:.4g} min' for time, points in steps)}, "
        "which settling cannot cause. Later readings may be out by as much; check the probe."
    )
    return [Notice("trace-step", message)]


def _drift(rows: Sequence[Row], errors: Sequence[float]) -> list[Notice]:
    """A slow fall looks like settling, so it shows only when it goes below nothing."""
    percents = [row.percent_of_specimen or 0 for row in rows]
    ceilings = accumulate((p + 3 * error for p, error in zip(percents, errors, strict=True)), min)
    rise, at = max(
        (p - 3 * error - ceiling, row.elapsed_min)
        for p, error, ceiling, row in zip(percents, errors, ceilings, rows, strict=True)
    )
    if rise > DRIFT_POINTS:
        what = f"has risen by at least {rise:.1f} points at {at:.4g} min"
    elif percents[-1] + 3 * errors[-1] < -DRIFT_POINTS:
        what = f"ends at {percents[-1]:.1f} %"
    else:
        return []
    advice = "Check the blank, the thermometer, and the probe for sediment or bubbles."
    return [Notice("trace-drift", f"The trace {what}, which settling cannot cause. {advice}")]
