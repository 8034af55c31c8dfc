"""The recorder: the one process that owns a database's instruments and running cylinders."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import AsyncExitStack
from pathlib import Path
from typing import Any, Self

from acquisition import system
from acquisition.bench import Bench
from acquisition.clock import Clock, Moment, iso
from acquisition.cylinder import Cylinder
from acquisition.events import Event, Kind, new_test_id
from acquisition.hardware import Hardware
from acquisition.journal import Journal
from acquisition.lock import take_lock
from acquisition.log import EventLog
from acquisition.resume import present_instruments, time_zero
from acquisition.rig import Rig, Sweep
from acquisition.setup import Setup, prepare
from acquisition.state import State, fold
from core.errors import InputError, SoilbenchError
from core.sheet import Sheet
from core.version import VERSION

log = logging.getLogger("soilbench")


class Recorder:
    """Entering takes the database's lock and resumes its interrupted tests. Leaving interrupts them."""

    journal: Journal

    def __init__(
        self, db: Path, load_bench: Callable[[], Bench], clock: Clock | None = None
    ) -> None:
        self.db, self.clock = db, clock or Clock()
        self.load_bench = load_bench
        self.bench = load_bench()
        self.hardware = Hardware(self.clock, self.bench.mqtt)
        self.cylinders: dict[str, Cylinder] = {}
        self.resumed: list[str] = []
        self.listeners: list[Callable[[Event], None]] = [self._committed]
        self._exits = AsyncExitStack()
        self._changed = asyncio.Event()

    async def __aenter__(self) -> Self:
        system.allow_many_ports()
        async with AsyncExitStack() as exits:
            exits.callback(take_lock(self.db).release)
            self.journal = Journal(EventLog(self.db, write=True, check_pages=True))
            self.journal.listeners = self.listeners
            exits.push_async_callback(self._shut_down)
            states = await self.journal.read(_interrupted)
            for state in states:
                self._resume(state)
            self._exits = exits.pop_all()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._exits.aclose()

    async def _shut_down(self) -> None:
        await asyncio.gather(*(cylinder.stop() for cylinder in self.cylinders.values()))
        unwritten = await self.journal.close()
        await self.hardware.release()
        if unwritten:
            raise SoilbenchError(f"{len(unwritten)} events were not stored. {self.journal.trouble}")

    def _committed(self, event: Event) -> None:
        if event.kind == "sedimentation_ended":
            self.cylinders.pop(event.test_id or "", None)
            self._changed.set()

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
        self.journal.submit(*events)
        await self.journal.flush()

    async def state(self, test_id: str, keep_trace: bool = False) -> State:
        await self.journal.flush()
        return await self.journal.read(lambda log: fold(log.events(log.find(test_id)), keep_trace))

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

    async def try_out(self, setup: Setup) -> Sweep:
        """Raises SoilbenchError unless all of the station's instruments answer."""
        rig = Rig(setup, self.hardware)
        sweep = await rig.try_out()
        if problems := [f"{rig.name_of(role)}: {error}" for role, error in sweep.errors.items()]:
            raise SoilbenchError(f"Station {setup.station_name} is not ready. {' '.join(problems)}")
        return sweep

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
        self.journal.submit(*events)
        self._cylinder(state, zero.steady, Rig(setup, self.hardware)).start()
        return state.test_id

    def _cylinder(self, state: State, zero_s: float, rig: Rig) -> Cylinder:
        cylinder = Cylinder(state, zero_s, rig, self.clock, self.journal.submit)
        self.cylinders[state.test_id] = cylinder
        return cylinder

    def _resume(self, state: State) -> None:
        assert state.setup and state.last_timed
        zero_s, by = time_zero(state, self.clock)
        rig = Rig(state.setup, self.hardware, present_instruments(state.setup, self.bench))
        cylinder = self._cylinder(state, zero_s, rig)
        cylinder.record(
            "sedimentation_resumed",
            since_min=state.last_timed.data["elapsed_min"],
            by=by,
            zero={"boot": self.clock.boot, "steady": zero_s},
        )
        cylinder.start()
        self.resumed.append(state.test_id)

    async def reload(self) -> None:
        """Read the bench file again. Running cylinders keep the instruments that they have."""
        self.bench = self.load_bench()
        self.hardware.broker = self.bench.mqtt
        busy = [d for cylinder in self.cylinders.values() for d in cylinder.rig.all_devices]
        await self.hardware.release(keep=busy.__contains__)


def _interrupted(log: EventLog) -> list[State]:
    return [fold(log.events(test_id), keep_trace=False) for test_id in log.own_unfinished()]
