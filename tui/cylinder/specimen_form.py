"""Describing the specimen in a cylinder, before it is shaken."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from acquisition.plans.setup import Setup, prepare
from core.base.errors import InputError
from core.base.numbers import parse_typed
from core.grading.fractions import CLAY_MM
from core.physics.stokes import settling_time_min
from core.sheet import Sheet
from core.sheet.methods import METHODS, SCALES
from tui.shared.form import Field, Form, Values

_STANDARDS = [(method.title, name) for name, method in METHODS.items() if name != "fixed-depth"]
_TIN = {"tare_g": "Tin, g", "moist_g": "Tin + moist, g", "dry_g": "Tin + dry, g"}
_HYDROMETER = (
    "method",
    "scale",
    "blank",
    "blank_temperature_c",
    "meniscus",
    "schedule_min",
    "stop_at_mm",
)
_PIPETTE = ("volume_ml", "pipette_ml", "diameter_mm")


class Prepared(NamedTuple):
    section: dict[str, Any]
    sheet: Sheet
    setup: Setup
    advice: Sequence[str] = ()


def _numbers(key: str, text: str) -> list[float]:
    try:
        return [parse_typed(word.rstrip(",;")) for word in text.split()]
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


class CylinderForm(Form[Prepared]):
    heading = "Cylinder"
    save_label = "Check the instruments"
    HELP = """Give the specimen's oven-dry mass, or its moist mass with a water content or the three
    weighings of a tin. Ctrl+G takes a mass from the balance.

    The blank is what the hydrometer reads in the dispersant alone. Without it, the dispersant is
    counted as soil."""

    def __init__(self, sheet: Sheet, test_id: str, station: str | None = None) -> None:
        super().__init__()
        self._sheet, self._test_id, self._station = sheet, test_id, station

    def fields(self) -> list[Field]:
        started = self.bench_app.remembered("sedimentation_started").get("sheet", {})
        last = started.get("hydrometer") or started.get("pipette") or {}
        stations = [(name, name) for name in self.bench_app.free_stations()]
        # A blank belongs to its scale, so it is remembered only among stations read by eye.
        glass = {} if "depth_cm" in last else last
        times = " ".join(
            f"{time:g}" for time in last.get("schedule_min", ()) if not isinstance(time, str)
        )
        method = "pipette" if "pipette" in started else last.get("method")
        return [
            Field("station", "Station", stations, self._station),
            Field("method", "Method", [*_STANDARDS, ("Pipette", "pipette")], method),
            Field(
                "dry_mass_g",
                "Dry mass, g",
                "mass",
                hint="Oven-dry. Or leave it, and give the moist mass.",
            ),
            Field("moist_mass_g", "or moist, g", "mass"),
            Field(
                "water_content_percent", "Water content, %", "number", hint="Or weigh a tin, below."
            ),
            *(Field(key, label, "mass") for key, label in _TIN.items()),
            Field(
                "passing_mm",
                "Prepared on, mm",
                "number",
                last.get("passing_mm"),
                "The sieve that the specimen passed. Empty if it is the whole sample.",
            ),
            Field(
                "scale",
                "Scale",
                [("as the method", None), *((n, n) for n in SCALES)],
                glass.get("scale"),
            ),
            Field(
                "blank",
                "Blank",
                "number",
                None,
                "The reading in dispersant alone. Empty: the station's own.",
            ),
            Field("blank_temperature_c", "Blank at, °C", "number"),
            Field("meniscus", "Meniscus", "number", glass.get("meniscus")),
            Field(
                "temperature_c",
                "Bath at, °C",
                "number",
                None,
                "Stands in where no temperature is read or typed.",
            ),
            Field(
                "schedule_min",
                "Times, min",
                "text",
                times,
                "Parted by spaces. Empty for the usual times.",
            ),
            Field(
                "stop_at_mm",
                "Stop at, mm",
                "number",
                last.get("stop_at_mm"),
                "End by itself once this size is measured. Clay is 0.002.",
            ),
            Field("volume_ml", "Suspension, mL", "number", last.get("volume_ml", 500)),
            Field("pipette_ml", "Pipette, mL", "number", last.get("pipette_ml", 10)),
            Field("diameter_mm", "Sizes, mm", "text", "0.02 0.006 0.002"),
        ]

    def stored_as(self, key: str) -> dict[str, str]:
        return {"test_id": self._test_id, "step": f"specimen/{key}"}

    def wanted(self, key: str, values: Values) -> bool:
        station = self.bench_app.bench.stations[values["station"]]
        pipette = values["method"] == "pipette" and station.depth_cm is None
        if key in (*_TIN, "water_content_percent"):
            return bool(values["moist_mass_g"])
        if key in _PIPETTE:
            return pipette
        return {
            "method": station.depth_cm is None,
            "scale": station.by_hand and not pipette,
            "meniscus": station.by_hand and not pipette,
            "temperature_c": station.thermometer == "manual" or pipette,
        }.get(key, not (pipette and key in _HYDROMETER))

    def build(self, values: Values) -> Prepared:
        keys = dict(values)
        if tin := {key: keys.pop(key) for key in _TIN if key in keys}:
            keys["moisture"] = tin
        for key in ("schedule_min", "diameter_mm"):
            if key in keys:
                keys[key] = _numbers(key, keys[key])
        name = keys.pop("method") if keys.get("method") == "pipette" else "hydrometer"
        section = {name: keys}
        return Prepared(section, *prepare(self._sheet.changed(**section), self.bench_app.bench))

    def summary(self, built: Prepared) -> str:
        text = f"Readings at {' '.join(f'{time:.4g}' for time in built.setup.schedule_min)} min."
        section = built.sheet.hydrometer
        if section and section.depth_cm:
            size = section.stop_at_mm or CLAY_MM
            needed_min = settling_time_min(size, section.depth_cm, 20, built.sheet.sample.gs)
            text += f" At 20 °C, {size:g} mm takes {needed_min:.0f} min."
        if section and section.blank is None and not built.setup.companion:
            text += "\n! No blank: the dispersant will be counted as soil."
        return text

    async def save(self, built: Prepared) -> Prepared:
        station = built.setup.station_name
        answer = await self.bench_app.window.ask(
            "try_out", test_id=self._test_id, section=built.section, station=station
        )
        return built._replace(advice=answer["advice"])
