"""A probe's trace as a grading curve of the whole sample, with its uncertainty."""

from typing import NamedTuple

from core.result.uncertainty.band import span_of
from core.result.uncertainty.point_errors import PointErrors
from core.sedimentation.trace.fitting import Trace


class TracePoint(NamedTuple):
    """One point of the smooth curve, the ends of its 95 % band, and when it was measured."""

    diameter_mm: float
    percent_finer: float
    low: float
    high: float
    elapsed_min: float


def trace_curve(trace: Trace, errors: PointErrors) -> list[TracePoint]:
    """Coarsest first. There are no points while the specimen's share of the sample is unknown."""
    points = []
    for row in trace.rows:
        if row.diameter_mm and row.elapsed_min and row.percent_finer is not None:
            low, high = span_of(row.percent_finer, errors.of_trace[row.diameter_mm])
            points.append(
                TracePoint(row.diameter_mm, row.percent_finer, low, high, row.elapsed_min)
            )
    return points
