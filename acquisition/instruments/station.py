"""One station's instruments, read together."""

import asyncio
import math
from collections.abc import Awaitable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from acquisition.instruments.devices import Device, DevicePool, Taken
from acquisition.plans.setup import Setup
from core.sheet.methods import SCALES
from drivers.config import InstrumentConfig
from drivers.reading import InstrumentError, Reading

TOGETHER_S = 3.0
PLAUSIBLE_C = (1.0, 50.0)
_PASSING = ("garbled", "busy", "crc", "transmission", "syntax", "power-on", "no-data")


class Sweep(NamedTuple):
    """What answered, by role, and why the rest did not."""

    taken: dict[str, Taken]
    errors: dict[str, InstrumentError]

    def stored(self) -> dict[str, Any]:
        stored = {role: taken.stored() for role, taken in self.taken.items()}
        if (density := self.taken.get("hydrometer")) and (warmth := self.taken.get("thermometer")):
            age_s = abs(density.at.steady - warmth.at.steady)
            stored["thermometer"] |= {"age_s": round(age_s, 1)} if age_s > TOGETHER_S else {}
        return stored


def check_temperature(reading: Reading) -> None:
    if not PLAUSIBLE_C[0] <= reading.value <= PLAUSIBLE_C[1]:
        message = f"{reading.value:g} °C is no laboratory's temperature; check the probe"
        raise InstrumentError("implausible", message, reading.frames)


class StationDevices:
    def __init__(
        self,
        setup: Setup,
        device_pool: DevicePool,
        configs: Mapping[str, InstrumentConfig] | None = None,
    ) -> None:
        self._setup = setup
        configs = configs or setup.instruments
        self.devices = {
            role: device_pool.device(name, configs[name]) for role, name in setup.roles.items()
        }
        self._two_in_one = (
            not setup.by_hand and setup.station.thermometer == setup.station.hydrometer
        )
        if self._two_in_one:
            del self.devices["thermometer"]
        # For drawn samples; it is not read with the others.
        self.meter = self.devices.pop("hydrometer", None) if setup.draws_samples else None

    @property
    def all_devices(self) -> list[Device]:
        return [*self.devices.values(), *filter(None, [self.meter])]

    def check_density(self, reading: Reading, companion: bool = False) -> None:
        if reading.unit is None:
            message = "The balance has not shown its unit; set unit in the bench file"
            raise InstrumentError("unit", message, reading.frames)
        value = self._setup.reading({"value": reading.value, "unit": reading.unit}, None, companion)
        scale = SCALES[self._setup.scale or "g/cm3"]
        if value is None or not scale.could_read(value):
            message = f"{value:.5g} {scale.unit} is no soil suspension; is the probe in the liquid?"
            raise InstrumentError("implausible", message, reading.frames)

    def _read(self, role: str) -> Awaitable[Taken]:
        device = self.devices[role]
        if role == "hydrometer":
            return device.read(self.check_density)
        if role == "companion":
            return device.read_shared(lambda reading: self.check_density(reading, True))
        return device.read_shared(check_temperature)

    async def sweep(self, roles: list[str], limit_s: float, helpers_s: float = math.inf) -> Sweep:
        """Read `roles` at once, for `limit_s` at most; all but the hydrometer for `helpers_s`."""
        sweep = Sweep({}, {})

        async def one(role: str) -> None:
            try:
                async with asyncio.timeout(
                    limit_s if role == "hydrometer" else min(limit_s, helpers_s)
                ):
                    sweep.taken[role] = await self._read(role)
            except InstrumentError as error:
                sweep.errors[role] = error
            except TimeoutError:
                device = self.devices[role]
                sweep.errors[role] = device.error or InstrumentError("timeout", "No reply in time")

        await asyncio.gather(*map(one, roles))
        if self._two_in_one and (both := sweep.taken.get("hydrometer")):
            self._split_off_temperature(both, sweep)
        return sweep

    @staticmethod
    def _split_off_temperature(both: Taken, sweep: Sweep) -> None:
        try:
            if both.reading.temperature_c is None:
                raise InstrumentError(
                    "no-data", "The probe sent no temperature", both.reading.frames
                )
            reading = replace(both.reading, value=both.reading.temperature_c, unit="C", step=None)
            check_temperature(reading)
            sweep.taken["thermometer"] = Taken(reading, both.at)
        except InstrumentError as error:
            sweep.errors["thermometer"] = error

    async def try_out(self) -> Sweep:
        """Before a test. A garbled first frame, or a board that is still booting, gets more tries."""
        sweep = await self.sweep(list(self.devices), 120)
        for _ in range(2):
            again = [r for r, e in sweep.errors.items() if r in self.devices and e.code in _PASSING]
            if not again:
                break
            retry = await self.sweep(again, 120)
            sweep = Sweep(
                sweep.taken | retry.taken,
                {r: e for r, e in sweep.errors.items() if r not in retry.taken} | retry.errors,
            )
        if self.meter:
            try:
                await self.meter.read()  # which also clears out an old result
            except InstrumentError as error:
                if error.code != "no-data":
                    sweep.errors["meter"] = error
        return sweep

    def name_of(self, role: str) -> str:
        if role == "meter" and self.meter:
            return self.meter.name
        return self.devices[role if role in self.devices else "hydrometer"].name
