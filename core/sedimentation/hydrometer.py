"""Hydrometer readings to diameters and percent finer."""

from collections.abc import Sequence
from functools import cache, partial

from core.base.numbers import tidy
from core.physics import stokes, water
from core.sedimentation import corrections
from core.sedimentation.checks import check_hydrometer, check_rows
from core.sedimentation.depth import effective_depth_cm
from core.sedimentation.readings import Observation, Row, Sedimentation, in_time_order, per_reading
from core.sheet.hydrometer import HydrometerSection
from core.sheet.methods import METHODS, SCALES
from core.sheet.sample import Sample


def sheet_observations(section: HydrometerSection) -> list[Observation]:
    times = section.elapsed_min or []
    columns = zip(
        times, section.reading or [], per_reading(section.temperature_c, len(times)), strict=True
    )
    return [Observation(position, *values) for position, values in enumerate(columns)]


def density_per_unit(section: HydrometerSection) -> float:
    """The g/cm³ in one unit of the scale. D7928 prints constants of its own."""
    own = {"152H": 0.6226e-3, "151H": 0.99821} if section.method_name == "astm-d7928" else {}
    return own.get(section.scale_name, SCALES[section.scale_name].g_cm3)


def buoyancy(section: HydrometerSection, gs: float, offset: float) -> float:
    """ρs / (ρs − ρliquid), which the standards write as Gs / (Gs − 1)."""
    if not corrections.reads_true_density(section):
        return gs / (gs - 1)
    solids = gs * water.DENSITY_20C
    return solids / max(solids - offset, 1e-3)


def percent_per_unit(section: HydrometerSection, gs: float, offset: float) -> float:
    """Percent of the specimen in one unit of net reading. For a 152H this is D422's 100 a / W."""
    return (
        100
        * section.volume_ml
        * density_per_unit(section)
        * buoyancy(section, gs, offset)
        / section.solids_g
    )


def excess_density_g_cm3(section: HydrometerSection, gs: float, temperature_c: float) -> float:
    if section.is_fixed_depth:
        return stokes.excess_density_g_cm3(gs, temperature_c)
    return METHODS[section.method_name].water_g_cm3 * (gs - 1)


class Reducer:
    """Reduces the observations of one cylinder, which share a temperature history."""

    def __init__(
        self, section: HydrometerSection, gs: float, observations: Sequence[Observation]
    ) -> None:
        self._section, self._gravity = section, METHODS[section.method_name].gravity_cm_s2
        self._by_position = any(
            isinstance(v, list) for v in (section.blank, section.temperature_correction)
        )
        # A trace has thousands of readings and far fewer temperatures.
        self._offset = cache(partial(corrections.offset, section))
        self._excess = cache(partial(excess_density_g_cm3, section, gs))
        self._per_unit = cache(partial(percent_per_unit, section, gs))
        temperatures = [
            (seen.elapsed_min, seen.temperature_c)
            for seen in observations
            if seen.elapsed_min and seen.temperature_c is not None and seen.status != "excluded"
        ]
        self._history = None
        if temperatures and section.viscosity_rule == "history":
            self._history = stokes.ViscosityHistory(temperatures)

    def _viscosity_mpa_s(self, elapsed_min: float, temperature_c: float) -> float:
        if self._history:
            return self._history.viscosity_mpa_s(elapsed_min)
        if self._section.viscosity_rule == "20C":
            return 1.0
        return self._section.viscosity_mpa_s or water.viscosity_mpa_s(temperature_c)

    def offset(self, temperature_c: float, position: int) -> float:
        return self._offset(temperature_c, position if self._by_position else 0)

    def row(self, seen: Observation) -> Row:
        section = self._section
        position, elapsed, reading, temperature, status, scheduled, at, offset, note = seen
        if reading is None or temperature is None or not elapsed or status == "excluded":
            return Row.unreduced(seen)
        if offset is None:
            offset = self.offset(temperature, position)
        depth = effective_depth_cm(section, reading, position)
        viscosity = self._viscosity_mpa_s(elapsed, temperature)
        size = None
        if depth > 0:  # a reading far off the stem gives no depth
            size = stokes.diameter_mm(
                depth, elapsed, viscosity, self._excess(temperature), self._gravity
            )
        net = reading - offset
        percent = tidy(net * self._per_unit(offset))
        taken = (scheduled, elapsed, at, status, reading, temperature, note)
        return Row(
            *taken, tidy(offset), tidy(net), depth if size else None, viscosity, size, percent
        )


def reduce_hydrometer(
    section: HydrometerSection,
    sample: Sample,
    observations: Sequence[Observation],
    reducer: Reducer,
) -> Sedimentation:
    ordered = in_time_order(observations)
    rows = [reducer.row(seen) for seen in ordered]
    method = METHODS[section.method_name]
    notices = check_rows(rows, sample, method) + check_hydrometer(section, ordered)
    conventions: dict[str, str | float | bool | None] = {
        "method": section.method_name,
        "scale": section.scale_name,
        "dry_mass_g": section.solids_g,
        "specific_gravity": sample.gs,
        "viscosity": section.viscosity_rule,
        "offset": _offset_source(section, ordered),
        "left_in": section.left_in or section.is_fixed_depth,
    }
    return Sedimentation(rows, notices, conventions)


def _offset_source(section: HydrometerSection, observations: Sequence[Observation]) -> str:
    if isinstance(section.blank, list) or any(seen.blank is not None for seen in observations):
        return "companion"
    if given := section.given("composite", "calibration_constant"):
        return given[0]
    rule = (
        "given"
        if isinstance(section.temperature_correction, list)
        else corrections.temperature_rule(section)
    )
    return f"{'separate' if section.blank is None else 'blank'}, temperature: {rule}"
