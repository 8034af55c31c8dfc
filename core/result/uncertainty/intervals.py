"""The band carried to the fractions, the D-values and the classes."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from core.base.notices import Notice, listed
from core.classify.outcome import Classification
from core.grading.curve import Curve
from core.grading.fractions import BOUNDARIES_MM, Fractions, System
from core.result.uncertainty.band import COVERAGE_PERCENT, Band, Span, combined, span_of
from core.result.uncertainty.inputs import Inputs

TILT_MM = 0.01  # the curve is also tried high on one side of this size, and low on the other
_PARTS = ("gravel", "sand", "fines", "silt", "clay")


class Uncertainty(NamedTuple):
    inputs: Inputs
    band: Band
    fractions: dict[System, dict[str, Span | None]]
    sizes_mm: dict[int, tuple[float | None, float | None]]  # None: beyond the measured curve
    borderline: dict[str, list[str]]  # the other classes within the band, by system

    def notices(self, classes: Mapping[str, Classification]) -> list[Notice]:
        options = [
            f"{system} {classes[system].symbol} could be {' or '.join(others)}"
            for system, others in self.borderline.items()
        ]
        message = "The class could go either way. Within the uncertainty, {}."
        return (
            [Notice("classification-borderline", message.format(listed(options)))]
            if options
            else []
        )

    def to_dict(self) -> dict[str, Any]:
        def ends(span: tuple[float | None, float | None] | None) -> dict[str, float | None] | None:
            return span and {"low": span[0], "high": span[1]}

        sizes = (point.diameter_mm for point in self.band.curve.points)
        return {
            "coverage_percent": COVERAGE_PERCENT,
            "inputs": self.inputs._asdict(),
            "curve": [{"diameter_mm": size, **(ends(self.band.at(size)) or {})} for size in sizes],
            **{f"d{percent}_mm": ends(span) for percent, span in self.sizes_mm.items()},
            "fractions": {
                system: {name: ends(span) for name, span in parts.items()}
                for system, parts in self.fractions.items()
            },
            "borderline": {
                system.lower().replace(" ", ""): others
                for system, others in self.borderline.items()
            },
        }


def _fraction(band: Band, system: System, name: str, percent: float | None) -> Span | None:
    if percent is None:
        return None
    coarsest, finest = BOUNDARIES_MM[system][name]
    errors = combined((1, band.errors_at(coarsest)), (-1, band.errors_at(finest)))
    if system == "usda" and name != "gravel" and (earth := band.curve.percent_finer(2.0)):
        errors = combined((100 / earth, errors), (-percent / earth, band.errors_at(2.0)))
    return span_of(percent, errors)


def _tilted(coarse: Curve, fine: Curve) -> Curve:
    pairs = zip(coarse.points, fine.points, strict=True)
    return Curve((a if a.diameter_mm > TILT_MM else b for a, b in pairs), coarse.interpolation)


def carry(
    band: Band,
    inputs: Inputs,
    fractions: Mapping[System, Fractions],
    classes: Mapping[str, Classification],
    classify: Callable[[Curve, str], Classification],
) -> Uncertainty:
    low, high = band.edges()
    tried = (low, high, _tilted(low, high), _tilted(high, low))
    borderline = {}
    for system, found in classes.items():
        symbols = {classify(curve, system).symbol for curve in tried} if found.symbol else set()
        if others := sorted(symbol for symbol in symbols if symbol and symbol != found.symbol):
            borderline[system] = others
    spans = {
        system: {name: _fraction(band, system, name, values[name]) for name in _PARTS}
        for system, values in fractions.items()
    }
    sizes = {
        p: (high.d(p), low.d(p)) if band.curve.d(p) else (None, None) for p in (10, 30, 50, 60)
    }
    return Uncertainty(inputs, band, spans, sizes, borderline)
