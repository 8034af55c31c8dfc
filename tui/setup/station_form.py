"""One station: what reads it, and a sinker's calibration."""

from typing import Any

from textual import work
from textual.binding import Binding

from acquisition.bench.settings import MANUAL
from acquisition.instruments.sinker_calibration import EXPANSION_PER_C, STEPS, Weighed, calibrate
from core.base.errors import InputError
from tui.shared.form import Field, Form, Values

_KINDS = (("probe, fixed depth", "density"), ("151H or 152H float", "float"))
_SINKER = ("in_air_g", "in_water_g", "water_c", "in_blank_g", "blank_c")
_UNSHOWN = ("geometry", "left_in", "companion")
Built = tuple[str, dict[str, Any], list[str]]


class StationForm(Form[bool]):
    heading = "Station"
    HELP = f"""A station is one cylinder's place. Choose a balance as its hydrometer to use a sinker.

    To calibrate a sinker: {STEPS[0]} Press Ctrl+T to tare. Then go down the three weighings, and
    press Ctrl+G at each."""
    BINDINGS = [Binding("ctrl+t", "tare", "Tare", priority=True)]

    def __init__(self, name: str | None = None) -> None:
        super().__init__()
        self._editing = name
        self._step_g: float | None = None

    def fields(self) -> list[Field]:
        bench = self.bench_app.bench
        known = bench.stations.get(self._editing or "")
        old = self._old = known.to_dict() if known else {}
        thermometers = [
            name for name, entry in bench.instruments.items() if entry.quantity == "temperature"
        ]
        others = [name for name in bench.instruments if name not in thermometers]
        thermometers += [name for name in others if bench.instruments[name].temperature_unit]
        free = next(
            str(n) for n in range(1, len(bench.stations) + 2) if str(n) not in bench.stations
        )
        return [
            Field("name", "Name", "text", free),
            Field(
                "hydrometer",
                "Hydrometer",
                [("glass, by eye", MANUAL), *((n, n) for n in others)],
                old.get("hydrometer"),
            ),
            Field(
                "thermometer",
                "Thermometer",
                [*((n, n) for n in thermometers), ("typed", MANUAL)],
                old.get("thermometer"),
            ),
            Field("kind", "Kind", _KINDS, old.get("kind")),
            Field(
                "depth_cm",
                "Depth, cm",
                "number",
                old.get("depth_cm", 10),
                "From the surface to its centre.",
            ),
            Field(
                "blank",
                "Blank",
                "number",
                old.get("blank"),
                "What it reads in dispersant alone; in g/cm³ for a probe.",
            ),
            Field("blank_temperature_c", "Blank at, °C", "number", old.get("blank_temperature_c")),
            Field("material", "Sinker is of", [(name, name) for name in EXPANSION_PER_C], "glass"),
            Field("in_air_g", "In air, g", "mass", hint=f"{STEPS[0]} Ctrl+T tares. {STEPS[1]}"),
            Field("in_water_g", "In water, g", "mass", hint=STEPS[2]),
            Field("water_c", "Water, °C", "number"),
            Field("in_blank_g", "In the blank, g", "mass", hint=STEPS[3]),
            Field("blank_c", "Blank, °C", "number"),
        ]

    def _is_balance(self, name: str) -> bool:
        entry = self.bench_app.bench.instruments.get(name)
        return bool(entry and entry.quantity == "mass")

    @property
    def balance(self) -> str | None:
        name: str = self.raw("hydrometer")
        return name if self._is_balance(name) else None

    def weighed(self, answer: dict[str, Any]) -> None:
        self._step_g = answer.get("step_g")

    def wanted(self, key: str, values: Values) -> bool:
        sinker, by_eye = self._is_balance(values["hydrometer"]), values["hydrometer"] == MANUAL
        applies: dict[str, bool] = {
            "name": self._editing is None,
            "kind": not (sinker or by_eye),
            "depth_cm": sinker or (not by_eye and values["kind"] == "density"),
            "blank": not sinker,
            "blank_temperature_c": not sinker,
        }
        return applies.get(key, sinker or key not in (*_SINKER, "material"))

    def build(self, values: Values) -> Built:
        bench, name = self.bench_app.bench, self._editing or values.pop("name", None)
        if not name or (not self._editing and name in bench.stations):
            raise InputError("name: is taken" if name else "name: is missing")
        weighings, material = (
            [values.pop(key, None) for key in _SINKER],
            values.pop("material", None),
        )
        entry = {key: self._old[key] for key in _UNSHOWN if key in self._old} | values
        report: list[str] = []
        if material and not any(weighings) and self._old.get("hydrometer") == entry["hydrometer"]:
            entry = self._old | entry  # the calibration stands
        elif material:
            if None in weighings:
                raise InputError(f"{_SINKER[weighings.index(None)]}: is missing")
            air, pure, pure_c, blank, blank_c = weighings
            steps = [
                Weighed(air, self._step_g),
                Weighed(pure, None, pure_c),
                Weighed(blank, None, blank_c),
            ]
            keys, report = calibrate(steps, material, entry.get("depth_cm", 0))
            entry |= keys
        bench.changed(stations=bench.to_dict().get("stations", {}) | {name: entry})
        return name, entry, report

    def summary(self, built: Built) -> str:
        return "\n".join(built[2])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (
            self.balance is not None
            if action == "tare"
            else super().check_action(action, parameters)
        )

    @work()
    async def action_tare(self) -> None:
        await self.bench_app.ask("tare", instrument=self.balance)

    async def save(self, built: Built) -> bool:
        await self.bench_app.save_bench({"stations": {built[0]: built[1]}})
        return True
