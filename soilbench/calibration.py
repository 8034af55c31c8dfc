"""`soilbench calibrate`: a sinker's calibration, step by step at the terminal."""

from contextlib import AsyncExitStack
from pathlib import Path

from acquisition.bench.settings import MANUAL
from acquisition.host.clock import Clock
from acquisition.instruments.sinker_calibration import IN_LIQUID, STEPS, SinkerWeighing, calibrate
from core.base.errors import InputError, SoilbenchError
from core.base.numbers import parse_typed
from drivers import registry
from drivers.reading import InstrumentError
from exchange.files.toml_files import read_bench, update_bench
from soilbench.keyboard import Keyboard
from soilbench.output import say


async def calibrate_sinker(
    path: Path,
    station: str,
    balance_name: str,
    thermometer_name: str | None,
    material: str,
    depth_cm: float,
) -> list[str]:
    bench = read_bench(path)
    old = bench.stations[station].to_dict() if station in bench.stations else {}
    entry = old | {
        "hydrometer": balance_name,
        "thermometer": thermometer_name or old.get("thermometer", MANUAL),
    }
    # Checked with stand-in figures first, so that a wrong name does not cost the whole procedure.
    trial = entry | {
        "kind": "sinker",
        "depth_cm": depth_cm,
        "sinker_mass_g": 1,
        "sinker_volume_cm3": 1,
    }
    bench.changed(stations=bench.to_dict().get("stations", {}) | {station: trial})
    keyboard = Keyboard(Clock())

    async def ask(text: str) -> str:
        say(text)
        if (line := await keyboard.line()) is None:
            raise SoilbenchError("The input ended; the bench file was not changed.")
        return line[0]

    async with AsyncExitStack() as stack:
        config = bench.instruments[balance_name]
        balance = await stack.enter_async_context(registry.create(config))
        probe = bench.instruments.get(entry["thermometer"])
        thermometer = (
            await stack.enter_async_context(registry.create(probe, bench.mqtt)) if probe else None
        )
        await ask(f"{STEPS[0]} Press Enter to tare.")
        try:
            await balance.tare()
        except InstrumentError as error:
            if error.code != "unsupported":
                raise
            await ask("Tare the balance with its own key, then press Enter.")
        weighings = []
        for number, step in enumerate(STEPS[1:], start=1):
            await ask(f"{step} Press Enter.")
            reading = await balance.read(stable=True)
            degrees = None
            if number >= IN_LIQUID and probe and thermometer:
                degrees = probe.calibrated((await thermometer.read()).value)
            while number >= IN_LIQUID and degrees is None:
                try:
                    degrees = parse_typed(await ask("Type its temperature in °C."))
                except InputError as error:
                    say(str(error))
            weighings.append(
                SinkerWeighing(config.calibrated(reading.value), reading.step, degrees)
            )
            say(f"  {weighings[-1].grams:g} g")
    found = calibrate(weighings, material, depth_cm)
    update_bench(path, {"stations": {station: entry | found.keys}})
    return [*found.report, f"Station {station} is saved in {path}."]
