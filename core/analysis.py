"""A sheet, and what a stored test adds to it, reduced to a result."""

from functools import cached_property

from core import join
from core.curve import Curve, Point, curvature, uniformity
from core.fractions import Fractions, System, all_fractions
from core.hydrometer import reduce_hydrometer, sheet_observations
from core.notices import Notice
from core.numbers import tidy
from core.record import Record
from core.sedimentation import Sedimentation
from core.sheet import Sheet
from core.sheet.curve import Source
from core.sieving import reduce_sieving
from core.undetermined import undetermined

_SHEET_ALONE = Record()


class Result:
    """The curve is reduced at once; all that is read from it is worked out when first asked for.

    A value that the data cannot give is None, and `warnings` says why.
    """

    def __init__(self, sheet: Sheet, record: Record = _SHEET_ALONE) -> None:
        self.sheet, self.record = sheet, record
        self.sieving = reduce_sieving(sheet.sieve) if sheet.sieve else None
        self.sedimentation: Sedimentation | None = None
        self.specimen_percent: float | None = None  # of the sample, for the sedimentation specimen
        self._notices: list[Notice] = []
        points = []
        if self.sieving:
            self._notices += self.sieving.notices
            points = [Point(r.opening_mm, r.percent_passing, "sieve") for r in self.sieving.rows]
        points += self._given_points(points)
        points += self._settled_points(points)
        self.points = sorted(points, reverse=True)
        governing, notices = join.join(points)
        self._notices += notices
        self.curve = Curve(governing, sheet.options.interpolation)

    def _given_points(self, sieved: list[Point]) -> list[Point]:
        section = self.sheet.curve
        if not section:
            return []
        share, notices = join.share_of_whole(
            section, Curve(sieved, self.sheet.options.interpolation)
        )
        self._notices += notices
        if share is None:
            return []
        sources: list[Source] = section.source or ["curve"] * len(section.diameter_mm)
        rows = zip(section.diameter_mm, section.percent_finer, sources, strict=True)
        return [Point(size, tidy(percent * share / 100), source) for size, percent, source in rows]

    def _settled_points(self, coarse: list[Point]) -> list[Point]:
        sheet, seen = self.sheet, self.record.observations
        if not (section := sheet.hydrometer):
            return []
        seen = sheet_observations(section) if seen is None else seen
        reduced = reduce_hydrometer(section, sheet.sample, seen, self.record.trace)
        source: Source = "hydrometer"
        share, notices = join.share_of_whole(section, Curve(coarse, sheet.options.interpolation))
        rows = [
            row._replace(percent_finer=tidy(row.percent_of_specimen * share / 100))
            if row.percent_of_specimen is not None and share is not None
            else row
            for row in reduced.rows
        ]
        self.specimen_percent = share
        self.sedimentation = Sedimentation(rows, reduced.notices, reduced.conventions)
        if rows:
            self._notices += reduced.notices + notices
        return [
            Point(row.diameter_mm, row.percent_finer, source)
            for row in rows
            if row.counts and row.diameter_mm and row.percent_finer is not None
        ]

    def d(self, percent: float) -> float | None:
        """The size in mm with `percent` finer."""
        return self.curve.d(percent)

    def percent_finer(self, diameter_mm: float) -> float | None:
        return self.curve.percent_finer(diameter_mm)

    @cached_property
    def d10_mm(self) -> float | None:
        return self.d(10)

    @cached_property
    def d30_mm(self) -> float | None:
        return self.d(30)

    @cached_property
    def d50_mm(self) -> float | None:
        return self.d(50)

    @cached_property
    def d60_mm(self) -> float | None:
        return self.d(60)

    @property
    def cu(self) -> float | None:
        return uniformity(self.d10_mm, self.d60_mm)

    @property
    def cc(self) -> float | None:
        return curvature(self.d10_mm, self.d30_mm, self.d60_mm)

    @cached_property
    def fractions(self) -> dict[System, Fractions]:
        return all_fractions(self.curve)

    @cached_property
    def warnings(self) -> list[Notice]:
        sizes = {"D10": self.d10_mm, "D30": self.d30_mm, "D50": self.d50_mm, "D60": self.d60_mm}
        return [
            *self.record.notices,
            *self._notices,
            *undetermined(self.curve, sizes, self.fractions),
        ]
