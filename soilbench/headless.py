"""The recorder in the foreground: `run`, `resume` and `record`."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path

from acquisition.bench.settings import Bench
from acquisition.host import system
from acquisition.plans.preparation import prepare
from acquisition.plans.timetable import timetable
from acquisition.recorder.recorder import Recorder
from acquisition.recorder.server import RequestServer
from acquisition.records.narration import narrate
from acquisition.store.events import Event
from core.base.errors import InputError, SoilbenchError
from core.sheet.sheet import Sheet
from exchange.files.toml_files import read_bench, read_sheet
from soilbench.keyboard import Keyboard
from soilbench.output import print_results, say
from soilbench.places import Places
from soilbench.prompts import prompt, take_entries
from soilbench.stored import load

IDLE_S = 8.0


def narrator(recorder: Recorder) -> None:
    """Say each event once it is on the disk."""

    def tell(event: Event) -> None:
        cylinder = recorder.cylinder_of(event)
        if cylinder and (line := narrate(event, cylinder.state)):
            say(f"{cylinder.state.sheet.sample.id}: {line}")

    recorder.listeners.insert(0, tell)


def _say_alarm(line: str) -> None:
    """Other announcements repeat what the narrator has said."""
    if line.startswith(("ALARM", "All clear")):
        say(line)


def _bench_or_empty(places: Places) -> Bench:
    """A broken bench file must not stop a resume: each test holds its own instruments."""
    try:
        return read_bench(places.bench, missing_ok=True)
    except InputError as error:
        say(f"{error}\nCarrying on without the bench file.")
        return Bench.parse({})


@asynccontextmanager
async def _recording(places: Places) -> AsyncIterator[tuple[Recorder, RequestServer]]:
    system.outlive_terminal()
    recorder = Recorder(
        places.db, partial(read_bench, places.bench, missing_ok=True), bench=_bench_or_empty(places)
    )
    narrator(recorder)
    recorder.say = say
    recorder.alarm_listeners.append(_say_alarm)
    async with recorder, RequestServer(recorder) as server:
        yield recorder, server


def _checked(places: Places, paths: list[Path]) -> list[Sheet]:
    """Every sheet is checked against the bench before anything starts."""
    sheets = [read_sheet(path) for path in paths]
    bench = read_bench(places.bench)
    taken: dict[str, Path] = {}
    for path, sheet in zip(paths, sheets, strict=True):
        try:
            station = prepare(sheet, bench)[1].station_name
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if station in taken:
            raise InputError(f"{path}: hydrometer.station: {station} is busy with {taken[station]}")
        taken[station] = path
    return sheets


class _Run:
    """One `run` or `resume`: it starts its sheets, prompts, and prints the results when they end."""

    def __init__(self, places: Places, sheets: list[Sheet], wait: bool, as_json: bool) -> None:
        self._places = places
        self._sheets = sheets
        self._wait = wait
        self._as_json = as_json
        self._started: dict[int, str] = {}
        self._one_prompt = asyncio.Lock()
        self.status = 0

    async def main(self) -> None:
        async with _recording(self._places) as (recorder, _):
            if not await system.unless_stopped(self._work(recorder)):
                self.status = 1
                if recorder.cylinders:
                    say(
                        "Stopped. The cylinders settle on: `soilbench resume` carries on reading them."
                    )

    async def _work(self, recorder: Recorder) -> None:
        for sheet in self._sheets:
            recorder.prepare(sheet)  # a resumed test may hold its station
        keyboard = Keyboard(recorder.clock)
        await asyncio.gather(
            *(self._start(recorder, keyboard, n) for n in range(len(self._sheets)))
        )
        helpers = [
            asyncio.create_task(work)
            for work in (prompt(recorder), take_entries(recorder, keyboard))
        ]
        started = [test_id for _, test_id in sorted(self._started.items())]
        try:
            await self._finish(recorder, started if self._sheets else recorder.resumed)
        finally:
            for helper in helpers:
                helper.cancel()

    async def _finish(self, recorder: Recorder, own: list[str]) -> None:
        await recorder.until_ended(own)
        results = await asyncio.to_thread(
            lambda: [load(test, recorder.db).work_out() for test in own]
        )
        if recorder.not_resumed and not self._sheets:
            say(f"Not resumed: {', '.join(recorder.not_resumed)}. See `soilbench status`.")
            self.status = 1
        elif not own and not self._sheets:
            say("No test is interrupted.")
        with suppress(OSError):  # the terminal may be long gone
            print_results(results, self._as_json)
        for result in results:
            rows = result.sedimentation.rows if result.sedimentation else []
            unread = self._sheets and all(row.status == "missed" for row in rows)
            if unread or result.record.status != "complete":
                self.status = 1
        if recorder.cylinders:
            say(f"Staying for the other tests in this database: {', '.join(recorder.cylinders)}")
            await recorder.until_ended()

    async def _start(self, recorder: Recorder, keyboard: Keyboard, number: int) -> None:
        sheet = self._sheets[number]
        try:
            completed, setup = recorder.prepare(sheet)
            for advice in await recorder.try_out(completed, setup):
                say(f"{sheet.sample.id}: {advice}")
            zero = recorder.clock.moment()
            if self._wait:
                async with self._one_prompt:
                    say(
                        f"{sheet.sample.id}: shake, set it down at station {setup.station_name}, press Enter."
                    )
                    if (entry := await keyboard.line()) is None:
                        raise SoilbenchError("The input ended before Enter was pressed.")
                    zero = entry[1]
            self._started[number] = recorder.start(sheet, zero)
            times = timetable(setup, zero.wall, recorder.bench.lab)
            say("\n".join([f"{sheet.sample.id}: the readings fall due at", *times]))
        except SoilbenchError as error:
            say(f"{sheet.sample.id}: not started. {error}")
            self.status = 1


def run_sheets(places: Places, paths: list[Path], wait: bool, as_json: bool) -> int:
    """With no sheets, only the interrupted tests are carried on."""
    run = _Run(places, _checked(places, paths) if paths else [], wait, as_json)
    system.run(run.main())
    return run.status


def serve(places: Places, until_idle: bool) -> None:
    async def stay(recorder: Recorder, server: RequestServer) -> None:
        while (
            not until_idle or recorder.cylinders or system.steady_s() - server.last_visit < IDLE_S
        ):
            await asyncio.sleep(1)

    async def main() -> None:
        async with _recording(places) as (recorder, server):
            await system.unless_stopped(stay(recorder, server))

    system.run(main())
