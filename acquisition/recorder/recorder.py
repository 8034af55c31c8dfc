"""The recorder: the one process that owns a database's instruments and running cylinders."""

import asyncio
from collections.abc import Callable
from contextlib import AsyncExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from acquisition.alarms.active import ActiveAlarms, open_alarms, still_open
from acquisition.alarms.notifier import Notifier, addresses
from acquisition.alarms.rules import watch
from acquisition.bench.settings import Bench
from acquisition.host import system
from acquisition.host.clock import Clock, Moment, iso
from acquisition.host.keep_awake import CANNOT, KeepAwake
from acquisition.host.text_log import text_log
from acquisition.instruments.devices import Device, DevicePool
from acquisition.instruments.preflight import preflight
from acquisition.instruments.station import StationDevices
from acquisition.plans.setup import Setup, prepare
from acquisition.recorder.cylinder import Cylinder
from acquisition.recorder.resume import carry_on, interrupted, present_instruments, time_zero
from acquisition.records.state import State, fold
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event, Kind, new_test_id
from acquisition.store.lock import take_lock
from acquisition.store.writer import EventWriter
from core.base.errors import InputError
from core.base.version import VERSION
from core.sheet import Sheet

if TYPE_CHECKING:
    from acquisition.network.publisher import Publisher


class Recorder:
    """Entering takes the database's lock and resumes its interrupted tests. Leaving interrupts them."""

    writer: EventWriter
    alarms: ActiveAlarms

    def __init__(
        self,
        db: Path,
        load_bench: Callable[[], Bench],
        clock: Clock | None = None,
        bench: Bench | None = None,
    ) -> None:
        self.db, self.clock = db, clock or Clock()
        self.load_bench = load_bench
        self.bench = bench or load_bench()
        self.device_pool = DevicePool(self.clock, self.bench.mqtt)
        self.cylinders: dict[str, Cylinder] = {}
        self.resumed: list[str] = []
        self.listeners: list[Callable[[Event], None]] = [self._committed]
        self.alarm_listeners: list[Callable[[str], None]] = []
        self.say: Callable[[str], None] = lambda _: None  # may be called from any thread
        self._publisher: Publisher | None = None
        self._awake = KeepAwake()
        self._exits = AsyncExitStack()
        self._changed = asyncio.Event()

    async def __aenter__(self) -> Self:
        system.allow_many_ports()
        async with AsyncExitStack() as exits:
            exits.callback(take_lock(self.db).release)
            event_log = EventLog(self.db, write=True, check_pages=True)
            event_log.check_own()
            exits.enter_context(text_log(self.db))
            if self.bench.mqtt.publish:
                from acquisition.network.publisher import Publisher

                self._publisher = Publisher(self.db, self.bench.mqtt, self.say)
                exits.push_async_callback(asyncio.to_thread, self._publisher.close)
            # A demo must not mail the laboratory.
            notifier = Notifier(addresses(self.bench.alarms.notify, not self.bench.simulated))
            exits.push_async_callback(asyncio.to_thread, notifier.close)
            exits.push_async_callback(self.device_pool.release)
            exits.callback(self._awake.release)
            self.writer = EventWriter(event_log)
            exits.push_async_callback(self.writer.close)
            exits.push_async_callback(self._stop_cylinders)
            self.writer.listeners, self.writer.on_trouble = (
                self.listeners,
                self._on_storage_trouble,
            )
            held = await self.writer.recover()
            states = await self.writer.read(lambda log: interrupted(log, held))
            already = await self.writer.read(lambda log: open_alarms(log, log.bench))
            self.alarms = ActiveAlarms(still_open(already, held), self._record_alarm, notifier.send)
            self.alarms.listeners = self.alarm_listeners
            self.writer.submit(*held)
            self._on_storage_trouble(None)
            for state in states:
                self._resume(state)
            self._exits = exits.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._exits.aclose()

    async def _stop_cylinders(self) -> None:
        await asyncio.gather(*(cylinder.stop() for cylinder in self.cylinders.values()))

    def _record_alarm(self, kind: Kind, **data: Any) -> None:
        self.writer.submit(self.event(kind, None, **data))

    def _on_storage_trouble(self, trouble: str | None) -> None:
        if trouble:
            self.alarms.sound(
                "storage", f"{trouble} Readings go on, and are held until it can be written."
            )
        else:
            self.alarms.clear("storage", "The database is being written again.")

    def _committed(self, event: Event) -> None:
        if not (cylinder := self.cylinders.get(event.test_id or "")):
            return
        if self._publisher:
            self._publisher.show(event, cylinder.state)
        if event.kind == "sedimentation_ended":
            del self.cylinders[cylinder.state.test_id]
            self._changed.set()
            if not self.cylinders:
                self._awake.release()
        watch(
            event, cylinder.state, (other.state for other in self.cylinders.values()), self.alarms
        )

    async def until_ended(self, test_ids: list[str] | None = None) -> None:
        """Wait until these tests, or all, have ended and that is on the disk."""
        while any(test_ids is None or test_id in test_ids for test_id in self.cylinders):
            self._changed.clear()
            await self._changed.wait()

    def event(self, kind: Kind, test_id: str | None, **data: Any) -> Event:
        return Event(kind, test_id, iso(self.clock.wall()), data)

    async def commit(self, *events: Event) -> None:
        for event in events:
            if cylinder := self.cylinders.get(event.test_id or ""):
                cylinder.state.apply(event)
        self.writer.submit(*events)
        await self.writer.flush()

    async def state(self, test_id: str) -> State:
        await self.writer.flush()
        return await self.writer.read(lambda log: fold(log.outline(log.find(test_id)), False))

    def new_test(self, sheet: Sheet) -> Event:
        test_id = new_test_id(self.clock.wall())
        return self.event(
            "test_created",
            test_id,
            sheet=sheet.to_dict(),
            simulated=self.bench.simulated,
            version=VERSION,
        )

    def prepare(self, sheet: Sheet, station: str | None = None) -> tuple[Sheet, Setup]:
        sheet, setup = prepare(sheet, self.bench, station)
        for cylinder in self.cylinders.values():
            if cylinder.setup.station_name == setup.station_name and not cylinder.state.ended:
                raise InputError(
                    f"Station {setup.station_name} is busy with {cylinder.state.sheet.sample.id} "
                    f"(test {cylinder.state.test_id}). Let it finish, or abort it."
                )
        return sheet, setup

    async def try_out(self, sheet: Sheet, setup: Setup) -> list[str]:
        """What the operator should know first. Raises SoilbenchError if the station is not ready."""
        advice = await preflight(
            sheet, setup, StationDevices(setup, self.device_pool), self.db, self.clock.wall()
        )
        if self.bench.recording.keep_awake:
            advice += [] if await self._awake.granted() else [CANNOT]
            if not self.cylinders:
                self._awake.release()
        return advice

    def start(
        self, sheet: Sheet, zero: Moment, station: str | None = None, state: State | None = None
    ) -> str:
        """Start a cylinder for a test that exists (`state`), or for a new one. Returns its id."""
        if state and (state.started or state.test_id in self.cylinders):
            raise InputError(
                "This test has had its sedimentation; enter the sample again to repeat it."
            )
        sheet, setup = self.prepare(sheet, station)
        events = [] if state else [self.new_test(sheet)]
        state = state or fold(events, keep_trace=False)
        data = {
            "elapsed_min": 0.0,
            "sheet": sheet.to_dict(),
            "setup": setup.to_dict(),
            "zero": {"boot": self.clock.boot, "steady": zero.steady},
            "version": VERSION,
        }
        events.append(Event("sedimentation_started", state.test_id, iso(zero.wall), data))
        state.apply(events[-1])
        self.writer.submit(*events)
        self._cylinder(state, zero.steady, StationDevices(setup, self.device_pool)).start()
        return state.test_id

    def _cylinder(self, state: State, zero_s: float, rig: StationDevices) -> Cylinder:
        cylinder = Cylinder(state, zero_s, rig, self.clock, self.writer.submit)
        self.cylinders[state.test_id] = cylinder
        if self.bench.recording.keep_awake:
            self._awake.hold()
        return cylinder

    def _resume(self, state: State) -> None:
        assert state.setup
        rig = StationDevices(
            state.setup, self.device_pool, present_instruments(state.setup, self.bench)
        )
        cylinder = self._cylinder(state, time_zero(state, self.clock)[0], rig)
        cylinder.start(first=partial(carry_on, alarms=self.alarms))
        self.resumed.append(state.test_id)

    async def reload(self) -> None:
        """Read the bench file again. Running cylinders keep the instruments that they have."""
        self.bench = self.load_bench()
        self.device_pool.broker = self.bench.mqtt
        await self.device_pool.release(keep=self.busy_devices.__contains__)

    @property
    def busy_devices(self) -> set[Device]:
        return {
            device for cylinder in self.cylinders.values() for device in cylinder.rig.all_devices
        }
