"""The procedure for one cylinder: wait for each deadline, read, and record what happened."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable
from time import perf_counter
from typing import Any

from acquisition.host.clock import Clock, Moment, duration, iso
from acquisition.instruments.devices import Device
from acquisition.instruments.station import PLAUSIBLE_C, StationDevices, Sweep
from acquisition.plans.schedule import Slot
from acquisition.recorder.drawn_samples import LAST_RESULT_S, collect_results
from acquisition.recorder.early_end import reached_mm
from acquisition.records.state import State
from acquisition.store.events import Event, Kind
from core.base.errors import InputError
from core.sheet.methods import SCALES
from drivers.reading import InstrumentError

log = logging.getLogger("soilbench")
TEMPERATURE_EVERY_S = 60.0  # when there is no trace to carry it
RETRY_S = (0.25, 30.0)  # the first wait, which doubles, and the longest
PAUSE_S, STEP_S = 5.0, 2.0  # the least that is recorded as a suspend, and as a clock step
HELPER_WAIT_S = 3.0  # the longest that a thermometer may keep a reading from the disk


class Cylinder:
    """What to do next is always worked out from the state, so resuming is only starting again."""

    def __init__(
        self,
        state: State,
        zero_s: float,
        rig: StationDevices,
        clock: Clock,
        submit: Callable[[Event], None],
    ) -> None:
        assert state.setup
        self.state, self.setup, self.rig, self.zero_s = state, state.setup, rig, zero_s
        self.clock, self._submit = clock, submit
        self._traces = self.setup.trace_interval_s > 0 and not self.setup.by_hand
        self._interval_s = self.setup.trace_interval_s if self._traces else TEMPERATURE_EVERY_S
        self._logged_s = self.elapsed_s
        self._traced_to = zero_s
        self._wall_ahead_s = clock.wall() - clock.now()
        self._task: asyncio.Task[None] | None = None
        self._collector: asyncio.Task[None] | None = None

    @property
    def elapsed_s(self) -> float:
        return self.clock.now() - self.zero_s

    def start(self, first: "Callable[[Cylinder], Awaitable[None]] | None" = None) -> None:
        """Begin, or think again after an entry. No reading is taken until `first` is done."""
        replaced, self._task = self._task, self.clock.spawn(self._supervise(first))
        if replaced:
            replaced.cancel()
        if self.rig.meter and not self._collector:
            self._collector = self.clock.spawn(collect_results(self))

    def _cancel_tasks(self) -> list[asyncio.Task[None]]:
        tasks = [t for t in (self._task, self._collector) if t and t is not asyncio.current_task()]
        for task in tasks:
            task.cancel()
        return tasks

    async def stop(self) -> None:
        await asyncio.gather(*self._cancel_tasks(), return_exceptions=True)

    def record(self, kind: Kind, at: Moment | None = None, **data: Any) -> None:
        at = at or self.clock.moment()
        data = {"elapsed_min": round((at.steady - self.zero_s) / 60, 8), **data}
        event = Event(kind, self.state.test_id, iso(at.wall), data)
        self.state.apply(event)
        self._submit(event)

    def end(self, status: str, **data: Any) -> None:
        if not self.state.ended:
            # So that a summary need not read the whole trace.
            data |= {"warmth": self.state.warmth._asdict()} if self.state.warmth else {}
            self.record("sedimentation_ended", status=status, **data)
            self._cancel_tasks()

    def _note_pause(self, late_s: float) -> None:
        if late_s > PAUSE_S:
            self.record("recorder_paused", late_s=round(late_s, 1))

    async def _sleep_until(self, elapsed_s: float) -> None:
        before_s = self.clock.now()
        await self.clock.sleep_until(self.zero_s + elapsed_s)
        now = self.clock.moment()
        self._note_pause(now.steady - max(before_s, self.zero_s + elapsed_s))
        step_s, self._wall_ahead_s = (
            now.wall - now.steady - self._wall_ahead_s,
            now.wall - now.steady,
        )
        if abs(step_s) > STEP_S:
            self.record("clock_stepped", now, step_s=round(step_s, 1))

    async def _supervise(self, first: "Callable[[Cylinder], Awaitable[None]] | None") -> None:
        if first:
            await first(self)
            self._logged_s = self.elapsed_s
        while not self.state.ended:
            try:
                await self._next_step()
            except Exception:  # a bug must cost one reading, not the night
                log.exception("Unexpected error in test %s", self.state.test_id)
                await self.clock.sleep_until(self.clock.now() + 5)

    async def _next_step(self) -> None:
        slot = self.state.next_slot
        if slot and (size_mm := reached_mm(self.state)):
            self.end("complete", reason=f"{size_mm:g} mm has been measured")
        elif slot is None:
            if self.rig.meter and (waiting := self.state.unmeasured):
                drawn_s = 60 * self.state.outcomes[waiting[-1]].data["elapsed_min"]
                await self.clock.sleep_until(self.zero_s + drawn_s + LAST_RESULT_S)
            self.end("complete")
        elif self.setup.by_hand:
            await self._log_until(slot.closes_s)
            self._miss(slot, "not-entered", "Nobody entered it.")
        else:
            await self._log_until(slot.due_s)
            await self._take(slot)

    async def _log_until(self, until_s: float) -> None:
        """Log the trace, leaving the instruments free for long enough before `until_s`."""
        roles = [role for role in self.rig.devices if self._traces or role == "thermometer"]
        hydrometer = self.rig.devices.get("hydrometer") if self._traces else None
        clear_s = max(1.0, hydrometer.instrument.longest_hold_s if hydrometer else 0)
        while roles:
            tick_s = (math.floor(self._logged_s / self._interval_s) + 1) * self._interval_s
            if max(tick_s, self.elapsed_s) + clear_s > until_s:
                break
            await self._sleep_until(tick_s)
            self._logged_s = max(tick_s, self.elapsed_s) + 1e-6
            if self._logged_s + clear_s <= until_s + 0.5:  # not so after a suspend
                ready = [role for role in roles if not self.rig.devices[role].backing_off]
                self._log(await self._sweep(ready, until_s - self.elapsed_s - 0.1))
        await self._sleep_until(until_s)
        self._logged_s = max(until_s, self.elapsed_s) + 1e-6

    def _log(self, sweep: Sweep) -> None:
        first = sweep.taken.get("hydrometer") or sweep.taken.get("thermometer")
        if (
            first and first.at.steady > self._traced_to + 1e-3
        ):  # a shared value may be the same again
            self._traced_to = first.at.steady
            self.record("trace_logged", first.at, **sweep.stored())

    async def _sweep(self, roles: list[str], limit_s: float) -> Sweep:
        awake_since = self.clock.now() - perf_counter()  # which stands still during a suspend
        sweep = await self.rig.sweep(roles, limit_s, HELPER_WAIT_S)
        self._note_pause(self.clock.now() - perf_counter() - awake_since)
        for device in self.rig.devices.values():
            self.note_health(device)
        return sweep

    def note_health(self, device: Device) -> None:
        name, error = device.name, device.error
        if error and device.lost and name not in self.state.lost:
            self.record("instrument_lost", instrument=name, error=error.code, message=str(error))
        elif device.healthy and name in self.state.lost:
            self.record("instrument_back", instrument=name)

    async def _take(self, slot: Slot) -> None:
        error: InstrumentError | None = None
        wait_s = RETRY_S[0]
        while (left_s := slot.closes_s - self.elapsed_s) > 0:
            sweep = await self._sweep(list(self.rig.devices), left_s)
            if taken := sweep.taken.get("hydrometer"):
                errors = {role: error.code for role, error in sweep.errors.items()}
                self._taken(slot, taken.at, sweep.stored() | ({"errors": errors} if errors else {}))
                return
            error = sweep.errors["hydrometer"]
            if self.elapsed_s - self._logged_s >= TEMPERATURE_EVERY_S:
                self._logged_s = self.elapsed_s
                self._log(sweep)
            retry_s = min(self.elapsed_s + wait_s, slot.closes_s)
            await self._sleep_until(retry_s + 1e-6)
            wait_s = min(2 * wait_s, RETRY_S[1])
        if error:
            self._miss(slot, error.code, f"{self.rig.name_of('hydrometer')}: {error}", error.frames)
        else:
            self._miss(slot, "not-running", "The recorder was stopped, or the computer was asleep.")

    def _taken(self, slot: Slot, at: Moment, values: dict[str, Any]) -> None:
        status = "late" if at.steady - self.zero_s > slot.late_s else "ok"
        place = {"position": slot.position, "scheduled_min": slot.scheduled_min}
        self.record("reading_taken", at, **place, status=status, **values)

    def _miss(self, slot: Slot, error: str, message: str, frames: tuple[str, ...] = ()) -> None:
        place = {"position": slot.position, "scheduled_min": slot.scheduled_min}
        self.record(
            "reading_missed", None, **place, error=error, message=message, frames=list(frames)
        )

    async def enter(
        self, position: int, at: Moment, reading: float | None, temperature_c: float | None
    ) -> None:
        """A reading made by eye at `at`, or (with no reading) a sample drawn then."""
        self._check_entry(position, at, reading, temperature_c)
        sweep = await self.rig.sweep(list(self.rig.devices), HELPER_WAIT_S)
        values = sweep.stored()
        if reading is not None:
            values["hydrometer"] = {"value": reading}
        if temperature_c is not None:
            values["thermometer"] = {"value": temperature_c}
        self._taken(self._check_entry(position, at, reading, temperature_c), at, values)
        self.start()

    def _check_entry(
        self, position: int, at: Moment, reading: float | None, temperature_c: float | None
    ) -> Slot:
        slot, scale = self.state.next_slot, self.setup.scale
        if not self.setup.by_hand:
            raise InputError("This station reads itself.")
        if slot is None or slot.position != position:
            raise InputError("That reading has been entered already, or its time has passed.")
        if (early_s := slot.opens_s - (at.steady - self.zero_s)) > 0:
            raise InputError(
                f"Too early for the {slot.scheduled_min:g} min reading: wait {duration(early_s + 1)}."
            )
        if self.setup.draws_samples:
            if reading is not None:
                raise InputError("A drawn sample takes no typed reading.")
        elif scale and (reading is None or not SCALES[scale].could_read(reading)):
            low, high = SCALES[scale].marks
            raise InputError(f"That is not a reading on the {scale} scale ({low:g} to {high:g}).")
        if temperature_c is not None and not PLAUSIBLE_C[0] <= temperature_c <= PLAUSIBLE_C[1]:
            raise InputError(f"{temperature_c:g} °C is no laboratory's temperature.")
        return slot
