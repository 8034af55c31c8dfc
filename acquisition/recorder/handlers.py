"""What a window may ask of the recorder. Each method is a request, and answers after its commit."""

import asyncio
from typing import Any, Literal

from acquisition.host.clock import Moment, iso
from acquisition.instruments.devices import Device, Taken
from acquisition.plans.sieving import SievePlan
from acquisition.recorder.cylinder import Cylinder
from acquisition.recorder.recorder import Recorder
from acquisition.records.corrections import Signature, amendment
from acquisition.records.sieve_sets import newly_tared
from acquisition.store.events import Kind
from acquisition.store.request_queue import Json
from core.base.errors import InputError, SoilbenchError
from core.sheet import Sheet
from drivers.reading import InstrumentError


class Handlers:
    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._one_at_a_time = asyncio.Lock()  # for requests that read a state and then add to it

    async def create(self, sheet: Json) -> Json:
        event = self._recorder.new_test(Sheet.parse(sheet))
        await self._recorder.commit(event)
        return {"test_id": event.test_id}

    async def plan_sieving(self, test_id: str, plan: Json) -> Json:
        state = await self._recorder.state(test_id)
        if state.sheet.sieve:
            raise InputError("This sample has been sieved. Correct a mass instead, with a reason.")
        await self._record("sieving_planned", test_id, plan=SievePlan.parse(plan).to_dict())
        return {}

    async def weigh(
        self,
        test_id: str | None = None,
        step: str | None = None,
        typed_g: float | None = None,
        printed: bool = False,
        instrument: str | None = None,
    ) -> Json:
        """A stable mass from the balance, its print key, or the keyboard; stored if for a step."""
        data: Json = (
            {"mass_g": typed_g}
            if typed_g is not None
            else await self._from_balance(instrument, printed)
        )
        if test_id and step:
            async with self._one_at_a_time:
                state = await self._recorder.state(test_id)
                steps = {s.key: s for s in state.plan.steps} if state.plan else {}
                if state.plan and step in steps:
                    if state.sieved:
                        raise InputError(
                            "The sieving is finished. Correct the mass, with a reason."
                        )
                    state.plan.check(steps[step], data["mass_g"], state.masses)
                await self._record("mass_weighed", test_id, step=step, **data)
        return {"mass_g": data["mass_g"], "step_g": data.get("balance", {}).get("step")}

    def _balance(self, name: str | None) -> Device:
        recorder = self._recorder
        name = name or recorder.bench.sieving_balance
        if name not in recorder.bench.instruments:
            raise InputError("The bench has no balance; type the mass.")
        if any(device.name == name for device in recorder.busy_devices):
            raise InputError(f"{name} is in a running test.")
        return recorder.device_pool.device(name, recorder.bench.instruments[name])

    async def _from_balance(self, name: str | None, printed: bool) -> Json:
        balance = self._balance(name)
        taken: Taken | None = balance.printed if printed else await balance.read(stable=True)
        balance.printed = None  # one press of the key is one weighing
        if taken is None or not taken.reading.stable:
            raise InstrumentError("unstable")
        config = self._recorder.bench.instruments[balance.name]
        return {
            "mass_g": config.calibrated(taken.reading.value),
            "balance": taken.stored(),
            "instrument": {"name": balance.name, "config": config.to_dict()},
            "simulated": self._recorder.bench.simulated,
        }

    async def tare(self, instrument: str | None = None) -> Json:
        await self._balance(instrument).instrument.tare()
        return {}

    async def finish_sieving(self, test_id: str) -> Json:
        async with self._one_at_a_time:
            state = await self._recorder.state(test_id)
            if not state.plan or state.sieved:
                raise InputError("No sieving is under way for this sample.")
            sheet = state.sheet.changed(sieve=state.plan.section(state.masses))
            await self._record("sieving_finished", test_id, sheet=sheet.to_dict())
            if tared := newly_tared(state.plan, state.masses):
                await self._record("sieve_set_saved", None, **tared._asdict())
        return {}

    async def _with_section(self, test_id: str, section: Json) -> Sheet:
        return (await self._recorder.state(test_id)).sheet.changed(**section)

    async def try_out(self, test_id: str, section: Json, station: str) -> Json:
        prepared = self._recorder.prepare(await self._with_section(test_id, section), station)
        return {"advice": await self._recorder.try_out(*prepared)}

    async def start(self, test_id: str, section: Json, station: str, zero: list[float]) -> Json:
        """`zero` is the moment of the keypress, however long the request then took."""
        async with self._one_at_a_time:
            state = await self._recorder.state(test_id)
            self._recorder.start(state.sheet.changed(**section), Moment(*zero), station, state)
            await self._recorder.writer.flush()
        return {}

    def _cylinder(self, test_id: str) -> Cylinder:
        cylinder = self._recorder.cylinders.get(test_id)
        if cylinder is None or cylinder.state.ended:
            raise SoilbenchError(f"Test {test_id} is not running.")
        return cylinder

    async def enter(
        self,
        test_id: str,
        position: int,
        at: list[float],
        reading: float | None = None,
        temperature_c: float | None = None,
    ) -> Json:
        await self._cylinder(test_id).enter(position, Moment(*at), reading, temperature_c)
        await self._recorder.writer.flush()
        return {}

    async def abort(self, test_id: str, reason: str = "") -> Json:
        self._cylinder(test_id).end("aborted", reason=reason)
        await self._recorder.writer.flush()
        return {}

    async def amend(
        self,
        test_id: str,
        operator: str,
        reason: str,
        position: int | None = None,
        values: Json | None = None,
        use: Literal["included", "excluded"] | None = None,
    ) -> Json:
        async with self._one_at_a_time:
            state, at = await self._recorder.state(test_id), iso(self._recorder.clock.wall())
            await self._recorder.commit(
                amendment(state, Signature.of(operator, reason), at, position, values or {}, use)
            )
        return {}

    async def reload(self) -> Json:
        await self._recorder.reload()
        return {}

    async def _record(self, kind: Kind, test_id: str | None, **data: Any) -> None:
        await self._recorder.commit(self._recorder.event(kind, test_id, **data))
