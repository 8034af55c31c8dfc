"""A sheet joined to a station: all that a test's calculation needs, frozen in its start event."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from acquisition.bench.settings import MANUAL, Bench, Station
from acquisition.plans.schedule import Slot, slots
from core.base.errors import InputError
from core.base.model import Model
from core.base.numbers import tidy
from core.physics import sinker, water
from core.physics.stokes import settling_time_min
from core.result.analysis import observations_on
from core.sedimentation.pipette import sampling_times_min
from core.sheet import Sheet
from core.sheet.hydrometer import HydrometerSection
from core.sheet.methods import DEFAULT_SCHEDULE_MIN, SCALES, ScaleName
from drivers import registry
from drivers.config import InstrumentConfig

Measured = Mapping[str, Any]
"""As stored: value, unit, step and frames from an instrument, or only the value if it was typed."""


class Setup(Model):
    station_name: str
    station: Station
    companion: Station | None = None
    instruments: dict[str, InstrumentConfig]
    scale: ScaleName | None = None  # None for a pipette
    schedule_min: list[float]
    trace_interval_s: float
    temperature_age_min: float
    simulated: bool

    @cached_property
    def draws_samples(self) -> bool:
        """For a pipette, or for a density meter that stands beside the cylinder."""
        meter = self.instruments.get(self.station.hydrometer)
        return self.scale is None or bool(meter and registry.takes_samples(meter))

    @property
    def by_hand(self) -> bool:
        return self.station.by_hand or self.draws_samples

    @property
    def roles(self) -> dict[str, str]:
        """The name of each instrument in use, by what it does."""
        names = {"hydrometer": self.station.hydrometer, "thermometer": self.station.thermometer}
        names["companion"] = self.companion.hydrometer if self.companion else MANUAL
        return {role: name for role, name in names.items() if name in self.instruments}

    @cached_property
    def slots(self) -> list[Slot]:
        return slots(self.schedule_min, self.by_hand)

    def temperature_c(self, measured: Measured | None) -> float | None:
        if measured is None:
            return None
        name = self.station.thermometer
        # The calibration of a probe that sends both values is for its density.
        if "unit" not in measured or name == self.station.hydrometer:
            return float(measured["value"])
        return self.instruments[name].calibrated(measured["value"])

    def reading(
        self, measured: Measured | None, temperature_c: float | None, companion: bool = False
    ) -> float | None:
        """What the instrument sent, calibrated and put on the sheet's scale."""
        station = self.companion if companion else self.station
        if measured is None or station is None or self.scale is None:
            return None
        if "unit" not in measured:
            return float(measured["value"])
        value = self.instruments[station.hydrometer].calibrated(measured["value"])
        if measured["unit"] == "g/L":
            return value
        if station.sinker_mass_g and station.sinker_volume_cm3:
            figures = (station.sinker_mass_g, station.sinker_volume_cm3)
            value = sinker.density_g_cm3(
                value, *figures, temperature_c or 20, station.sinker_expansion_per_c
            )
        if self.scale == "151H":
            return round(value / water.DENSITY_20C, 8)
        return tidy(value)


def prepare(sheet: Sheet, bench: Bench, station_name: str | None = None) -> tuple[Sheet, Setup]:
    """The sheet completed from its station. Raises InputError if the two do not fit."""
    section = sheet.hydrometer or sheet.pipette
    if section is None:
        raise InputError("hydrometer: is missing; a live test needs at least its dry_mass_g")
    if observations_on(sheet):
        key = "hydrometer.reading" if sheet.hydrometer else "pipette.residue_g"
        raise InputError(f"{key}: a live test takes its own; use `soilbench analyze`")
    name = bench.station_named(station_name or section.station)
    station = bench.stations[name]
    names = [station.thermometer]
    if sheet.hydrometer:
        filled = (
            section.to_dict()
            | _from_station(sheet.hydrometer, sheet.sample.gs, name, bench)
            | {"station": name}
        )
        sheet = sheet.changed(hydrometer=filled)
        assert sheet.hydrometer
        keys: dict[str, Any] = {
            "scale": sheet.hydrometer.scale_name,
            "schedule_min": list(sheet.hydrometer.times_min),
        }
        names.append(station.hydrometer)
        if companion := bench.companions.get(station.companion or ""):
            if _scales(companion, bench)[0] not in _scales(station, bench):
                raise InputError(
                    f"stations.{name}.companion: reads on another scale than the station"
                )
            if keys["scale"] not in _scales(companion, bench):
                raise InputError(
                    f"hydrometer.scale: the companion of station {name} cannot give {keys['scale']}"
                )
            keys["companion"] = companion.to_dict()
            names.append(companion.hydrometer)
    else:
        if station.thermometer == station.hydrometer != MANUAL:
            raise InputError(
                f"pipette.station: {name} takes its temperature from a probe; choose another"
            )
        sheet, keys = _for_pipette(sheet, name)
    recording = bench.recording
    keys |= {"station_name": name, "station": station.to_dict(), "simulated": bench.simulated}
    keys |= {"instruments": {n: bench.instruments[n].to_dict() for n in names if n != MANUAL}}
    keys |= {
        "trace_interval_s": recording.trace_interval_s,
        "temperature_age_min": recording.temperature_age_min,
    }
    return sheet, Setup.parse(keys)


def _for_pipette(sheet: Sheet, station_name: str) -> tuple[Sheet, dict[str, Any]]:
    section = sheet.pipette
    assert section
    if section.diameter_mm is None:
        raise InputError("pipette.diameter_mm: is needed for a live test")
    if not isinstance(section.temperature_c, float):
        raise InputError("pipette.temperature_c: is needed, as one number, to plan the times")
    section = section.changed(
        diameter_mm=sorted(section.diameter_mm, reverse=True), station=station_name
    )
    times = [float(f"{time:.3g}") for time in sampling_times_min(section, sheet.sample.gs) or ()]
    if len(set(times)) < len(times):
        raise InputError("pipette.diameter_mm: two sizes are too close to be drawn apart")
    return sheet.changed(pipette=section.to_dict()), {"schedule_min": times}


def _scales(station: Station, bench: Bench) -> list[ScaleName]:
    """The scales that a station's values can be put on, the natural one first."""
    if station.by_hand:
        return list(SCALES)
    unit = bench.instruments[station.hydrometer].unit
    if unit == "g/L":
        return ["152H"]
    return ["151H", "g/cm3"] if station.kind == "float" and unit == "SG" else ["g/cm3", "151H"]


def _times_to(planned_min: float) -> list[float]:
    """The usual times, and some for a room at about 24, 20 and 15 °C."""
    extra = [float(f"{planned_min * factor:.3g}") for factor in (0.96, 1.06, 1.2)]
    usual = [time for time in DEFAULT_SCHEDULE_MIN if not 0.9 < time / planned_min < 1.3]
    return sorted({*usual, *extra})


def _from_station(section: HydrometerSection, gs: float, name: str, bench: Bench) -> dict[str, Any]:
    station = bench.stations[name]
    fixed = station.depth_cm is not None
    if (section.method or section.depth_cm) and section.is_fixed_depth != fixed:
        has, use = ("a probe at a fixed depth", "use") if fixed else ("a float", "do not use")
        raise InputError(f'hydrometer.method: station {name} has {has}; {use} "fixed-depth"')
    keys: dict[str, Any] = {}
    if fixed:
        if section.depth_cm not in (None, station.depth_cm):
            raise InputError(f"hydrometer.depth_cm: station {name} is at {station.depth_cm:g} cm")
        keys |= {"method": "fixed-depth", "depth_cm": station.depth_cm}
    scales = _scales(station, bench)
    if section.scale and section.scale not in scales:
        raise InputError(
            f"hydrometer.scale: station {name} reads in {scales[0]}, not {section.scale}"
        )
    if not section.scale:
        keys["scale"] = section.changed(**keys).scale_name if station.by_hand else scales[0]
    if not (fixed or station.by_hand or section.given("method", "viscosity", "viscosity_mpa_s")):
        keys["viscosity"] = "history"  # no standard was asked for, and the temperatures are logged
    if station.geometry and not section.given("geometry", "effective_depth_cm"):
        keys["geometry"] = station.geometry.to_dict()
    if station.left_in is not None and "left_in" not in section.model_fields_set:
        keys["left_in"] = station.left_in
    if section.stop_at_mm and station.depth_cm and not section.schedule_min:
        keys["schedule_min"] = _times_to(
            settling_time_min(section.stop_at_mm, station.depth_cm, 20, gs)
        )
    corrected = section.given("blank", "composite", "calibration_constant", "dispersant_correction")
    if station.blank is not None and not corrected:
        keys |= {"blank": station.blank, "blank_temperature_c": station.blank_temperature_c}
    return keys
