"""A sheet, and what a stored test adds to it, reduced to a result."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from core.base.notices import Notice
from core.base.numbers import tidy
from core.classify.outcome import Classification, open_classes
from core.classify.plasticity import check_limits
from core.classify.systems import SYSTEMS, Classifier
from core.grading.curve import Curve, Point, curvature, uniformity
from core.grading.folk_ward import FolkWard, folk_ward
from core.grading.fractions import CLAY_MM, Fractions, System, all_fractions
from core.grading.gradation import Grading, describe_grading
from core.grading.specification import Verdict, check_specification
from core.result import join, outlook
from core.result.permeability import Permeability, permeability
from core.result.record import Record
from core.result.result_json import result_json
from core.result.uncertainty.intervals import Uncertainty
from core.result.undetermined import undetermined
from core.sedimentation import hydrometer, pipette
from core.sedimentation.forecast import Forecast
from core.sedimentation.readings import Observation, Row, Sedimentation
from core.sedimentation.trace.fitting import Trace, fit_trace
from core.sheet import Sheet
from core.sheet.curve import FitName, Source
from core.sheet.specimen import Dispersed
from core.sieving.passing import reduce_sieving

if TYPE_CHECKING:
    from core.grading.fits import Fit

_SHEET_ALONE = Record()


def observations_on(sheet: Sheet) -> list[Observation]:
    """The readings or residues that are written on the sheet itself."""
    if sheet.hydrometer:
        return hydrometer.sheet_observations(sheet.hydrometer)
    return pipette.sheet_observations(sheet.pipette) if sheet.pipette else []


class Result:
    """The curve is reduced at once; all that is read from it is worked out when first asked for.

    A value that the data cannot give is None, and `warnings` says why.
    """

    def __init__(self, sheet: Sheet, record: Record = _SHEET_ALONE) -> None:
        self.sheet, self.record = sheet, record
        self.sieving = reduce_sieving(sheet.sieve) if sheet.sieve else None
        self.sedimentation: Sedimentation | None = None
        self.specimen_percent: float | None = None  # of the sample, for the sedimentation specimen
        self.is_trace = False  # the sheet's own readings are so many that the curve is their fit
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
        seen = observations_on(sheet) if seen is None else seen
        section: Dispersed
        if sheet.hydrometer:
            section = sheet.hydrometer
            self._logged = [*self.record.trace, *seen]
            self._reducer = hydrometer.Reducer(section, sheet.sample.gs, self._logged)
            reduced = hydrometer.reduce_hydrometer(section, sheet.sample, seen, self._reducer)
            self.is_trace = bool(section.is_fixed_depth and section.reading and self.trace)
        elif sheet.pipette:
            section = sheet.pipette
            reduced = pipette.reduce_pipette(section, sheet.sample, seen)
        else:
            return []
        source: Source = "hydrometer" if sheet.hydrometer else "pipette"
        share, notices = join.share_of_whole(section, Curve(coarse, sheet.options.interpolation))
        rows = [
            Row._make((*row[:-1], tidy(row.percent_of_specimen * share / 100)))
            if row.percent_of_specimen is not None and share is not None
            else row
            for row in reduced.rows
        ]
        self.specimen_percent = share
        self.sedimentation = Sedimentation(rows, reduced.notices, reduced.conventions)
        if (
            self.is_trace
        ):  # single values scatter, so they are check_specificationd as a trace instead
            self._notices += [n for n in reduced.notices + notices if n.code != "reading-rises"]
            return [
                Point(point.diameter_mm, point.percent_finer, source) for point in self.trace_curve
            ]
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
    def grading(self) -> Grading:
        return describe_grading(self.curve, self.cu, self.cc)

    @cached_property
    def _classifier(self) -> Classifier:
        return Classifier(self.curve, self.sheet)

    @property
    def uscs(self) -> Classification:
        return self._classifier.classify("USCS")

    @property
    def aashto(self) -> Classification:
        return self._classifier.classify("AASHTO")

    @property
    def is1498(self) -> Classification:
        return self._classifier.classify("IS 1498")

    @property
    def usda(self) -> Classification:
        return self._classifier.classify("USDA")

    @property
    def classes(self) -> dict[str, Classification]:
        """By the title of each system."""
        return {system: self._classifier.classify(system) for system in SYSTEMS}

    @cached_property
    def folk_ward(self) -> FolkWard | None:
        return folk_ward(self.curve)

    @cached_property
    def permeability(self) -> Permeability:
        return permeability(self.curve, self.sheet)

    @cached_property
    def specification(self) -> Verdict | None:
        return (
            check_specification(self.curve, self.sheet.specification)
            if self.sheet.specification
            else None
        )

    @cached_property
    def trace(self) -> Trace | None:
        section = self.sheet.hydrometer
        if not section or not (self.record.trace or section.is_fixed_depth):
            return None
        if self.record.trace and any(
            isinstance(values, list)
            for values in (
                section.blank,
                section.temperature_correction,
                section.effective_depth_cm,
            )
        ):
            return None  # those belong to the scheduled readings alone
        return fit_trace(section, self.sheet.sample.gs, self._logged, self._reducer)

    @cached_property
    def trace_curve(self) -> list[outlook.TracePoint]:
        """The smooth curve of a probe's trace, coarsest first, with its band."""
        return outlook.trace_curve(self)

    @property
    def trace_clay(self) -> float | None:
        return Curve(Point(*point[:2], "curve") for point in self.trace_curve).percent_finer(
            CLAY_MM
        )

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        return outlook.uncertainty(self)

    @cached_property
    def clay_forecast(self) -> Forecast | None:
        """Never an input to anything else."""
        return outlook.clay_forecast(self)

    def work_out(self) -> "Result":
        """Does the slow parts now, so that a thread can spare an event loop."""
        _ = self.warnings, self.trace_curve, self.clay_forecast
        return self

    def fit(self, model: FitName) -> "Fit | None":
        """A model fitted to the curve. None if there are too few points for it."""
        from core.grading.fits import fit

        return fit(model, self.curve.points)

    @cached_property
    def fits(self) -> "dict[FitName, Fit | None]":
        """The fits that the sheet asks for."""
        return {model: self.fit(model) for model in self.sheet.options.fits}

    @cached_property
    def warnings(self) -> list[Notice]:
        sizes = {"D10": self.d10_mm, "D30": self.d30_mm, "D50": self.d50_mm, "D60": self.d60_mm}
        sizes |= {f"D{percent:g}": self.d(percent) for percent in self.sheet.options.percentiles}
        notices = [*self.record.notices, *self._notices, *check_limits(self.sheet.sample)]
        if self.specification:
            notices += self.specification.notices
        notices += undetermined(self.curve, sizes, self.fractions) + open_classes(self.classes)
        notices += self.trace.notices if self.trace else []
        notices += self.uncertainty.notices(self.classes) if self.uncertainty else []
        if d10 := self._classifier.extrapolated_d10_mm:
            message = f"For the classification alone, D10 is extrapolated to {d10:.3g} mm."
            notices.append(Notice("extrapolated", message))
        if unfitted := [model for model, found in self.fits.items() if found is None]:
            notices.append(
                Notice("not-determined", f"Too few points to fit {', '.join(unfitted)}.")
            )
        return notices + self.permeability.notices

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return result_json(self)
