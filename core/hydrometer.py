"""Hydrometer readings to diameters and percent finer."""

from collections.abc import Sequence

from core import corrections, stokes, water
from core.depth import effective_depth_cm
from core.methods import METHODS, SCALES
from core.numbers import tidy
from core.sedimentation import Observation, Row, Sedimentation, in_time_order, per_reading
from core.sedimentation_checks import check_hydrometer, check_rows
from core.sheet.hydrometer import HydrometerSection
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
        self._section, self._gs = section, gs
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
            return self._history.at(elapsed_min)
        if self._section.viscosity_rule == "20C":
            return 1.0
        return self._section.viscosity_mpa_s or water.viscosity_mpa_s(temperature_c)

    def row(self, seen: Observation) -> Row:
        section, gs = self._section, self._gs
        reading, temperature, elapsed = seen.reading, seen.temperature_c, seen.elapsed_min
        row = Row.unreduced(seen)
        if reading is None or temperature is None or not elapsed or seen.status == "excluded":
            return row
        offset = seen.blank
        if offset is None:
            offset = corrections.offset(section, temperature, seen.position)
        depth = effective_depth_cm(section, reading, seen.position)
        viscosity = self._viscosity_mpa_s(elapsed, temperature)
        excess = excess_density_g_cm3(section, gs, temperature)
        gravity = METHODS[section.method_name].gravity_cm_s2
        afloat = depth > 0  # a reading far off the stem gives no depth
        return row._replace(
            offset=tidy(offset),
            corrected=tidy(reading - offset),
            depth_cm=depth if afloat else None,
            viscosity_mpa_s=viscosity,
            diameter_mm=(
                stokes.diameter_mm(depth, elapsed, viscosity, excess, gravity) if afloat else None
            ),
            percent_of_specimen=tidy((reading - offset) * percent_per_unit(section, gs, offset)),
        )


def reduce_hydrometer(
    section: HydrometerSection,
    sample: Sample,
    observations: Sequence[Observation],
    trace: Sequence[Observation] = (),
) -> Sedimentation:
    """`trace` adds its temperatures to the viscosity history; its readings give no rows."""
    reducer = Reducer(section, sample.gs, [*trace, *observations])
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
