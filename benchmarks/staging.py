"""A made-up morning at a busy bench, the same every time: for pictures and for snapshots.

The events are written straight to the log, with values from the simulated soils.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from acquisition.bench.settings import Bench
from acquisition.host.clock import Clock, iso
from acquisition.plans.setup import prepare
from acquisition.plans.sieving import SievePlan
from acquisition.recorder.client import RecorderClient
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event, Kind
from acquisition.store.lock import take_lock
from core.sheet import Sheet
from simulators.lab import OPENINGS_MM
from simulators.pan import SieveStack
from simulators.room import Room
from simulators.soil import SOILS
from simulators.suspension import Suspension
from soilbench.demo import LIMITS
from tui.app.bench_app import BenchApp

NOW = datetime(2026, 3, 3, 8, 30, tzinfo=UTC).timestamp()


class StoppedClock(Clock):
    def __init__(self) -> None:
        self.boot = "staged"

    def now(self) -> float:
        return NOW

    def wall(self) -> float:
        return NOW


def staged_bench(probes: int = 4, by_eye: int = 2) -> Bench:
    instruments: dict[str, Any] = {
        "balance": {"protocol": "mt-sics", "port": "COM3"},
        "bath": {"protocol": "ezo-rtd", "port": "COM4"},
    }
    stations: dict[str, Any] = {}
    for n in range(1, probes + by_eye + 1):
        stations[str(n)] = {"thermometer": "bath", "blank": 4.97, "blank_temperature_c": 20}
        if n <= probes:
            instruments[f"probe{n}"] = {
                "protocol": "line",
                "port": f"COM{n + 4}",
                "unit": "g/cm3",
                "request": "R\r\n",
            }
            stations[str(n)] |= {
                "hydrometer": f"probe{n}",
                "kind": "density",
                "depth_cm": 10,
                "blank": 1.001307,
            }
    return Bench.parse({"simulated": True, "instruments": instruments, "stations": stations})


def staged_test(
    bench: Bench,
    number: int,
    name: str,
    soil: str,
    station: str,
    ago_min: float,
    trace_s: float = 60,
    now: float = NOW,
) -> list[Event]:
    test_id, zero = f"260302-t{number:05}", now - 60 * ago_min
    stack = SieveStack(SOILS[soil], 120, OPENINGS_MM)
    *retained, pan = (round(grams, 2) for grams in stack.retained_g)
    sample = {
        "id": name,
        "project": "Ring road",
        "specific_gravity": SOILS[soil].specific_gravity,
        **LIMITS[soil],
    }
    sieve = {
        "dry_mass_g": 120,
        "opening_mm": list(OPENINGS_MM),
        "retained_g": retained,
        "pan_g": pan,
    }
    data = {"sample": sample, "sieve": sieve, "hydrometer": {"dry_mass_g": 50, "passing_mm": 2}}
    sheet, setup = prepare(Sheet.parse(data), bench, station)
    events = [Event("test_created", test_id, iso(zero - 600), {"sheet": {"sample": sample}})]

    def add(kind: Kind, seconds: float, **more: Any) -> None:
        events.append(
            Event(kind, test_id, iso(zero + seconds), {"elapsed_min": seconds / 60, **more})
        )

    add(
        "sedimentation_started",
        0,
        sheet=sheet.to_dict(),
        setup=setup.to_dict(),
        zero={"boot": "staged", "steady": zero},
    )
    time = [0.0]
    suspension = Suspension(SOILS[soil].passing(2), Room(lambda: time[0], 21, 22.5))
    suspension.shake()
    end_s, due = min(60 * ago_min, 86_400), {slot.due_s: slot for slot in setup.slots}
    ticks = (
        {n * trace_s for n in range(1, math.ceil(end_s / trace_s))} if not setup.by_hand else set()
    )
    for time[0] in sorted(ticks | {seconds for seconds in due if seconds <= end_s}):
        density = round(suspension.density_g_cm3(10), 6)
        value = (
            {"value": round(suspension.reading_152h() * 2) / 2}
            if setup.by_hand
            else _measured(density, "g/cm3", 1e-6)
        )
        values = {
            "hydrometer": value,
            "thermometer": _measured(round(suspension.room.temperature_c(), 3), "C", 1e-3),
        }
        if slot := due.get(time[0]):
            add(
                "reading_taken",
                time[0],
                position=slot.position,
                scheduled_min=slot.scheduled_min,
                status="ok",
                **values,
            )
        else:
            add("trace_logged", time[0], **values)
    if end_s == 86_400:
        add("sedimentation_ended", end_s, status="complete")
    return events


def _measured(value: float, unit: str, step: float) -> dict[str, Any]:
    return {
        "value": value,
        "unit": unit,
        "step": step,
        "frames": [f"{value:.{round(-math.log10(step))}f}"],
    }


def _half_sieved() -> list[Event]:
    plan, at = SievePlan.of(OPENINGS_MM), iso(NOW - 300)
    events = [
        Event(
            "test_created",
            "260303-t00009",
            at,
            {"sheet": {"sample": {"id": "TP4 0.8 m", "project": "Ring road"}}},
        )
    ]
    events.append(Event("sieving_planned", "260303-t00009", at, {"plan": plan.to_dict()}))
    for step, grams in zip(plan.steps, (180.0, 0.0, 0.47, 3.63, 13.5), strict=False):
        events.append(
            Event("mass_weighed", "260303-t00009", at, {"step": step.key, "mass_g": grams})
        )
    return events


@contextmanager
def staged_app(folder: Path) -> Iterator[BenchApp]:
    bench, db = staged_bench(), folder / "lab.db"
    tests = (
        ("BH1 2.0 m", "loam", "3", 1460),
        ("BH2 [upper] 4.5 m", "clay", "1", 985),
        ('Γλίνα "2"', "silt", "2", 71),
        ("BH3 1.2 m", "silt", "5", 7.7),
    )
    with EventLog(db, write=True) as log:
        for number, test in enumerate(tests):
            log.append(staged_test(bench, number, *test))
        log.append(_half_sieved())
    (folder / "bench.toml").touch()
    lock = take_lock(db)  # as a recorder would hold it
    try:
        yield BenchApp(RecorderClient(db, StoppedClock()), bench, folder / "bench.toml")
    finally:
        lock.release()


def fill_history(db: Path, count: int) -> None:
    """Finished tests, each with its sieving and thirteen readings."""
    template = staged_test(staged_bench(), 0, "SAMPLE", "loam", "1", 2000, trace_s=1e6)
    with EventLog(db, write=True) as log:
        for first in range(0, count, 1000):
            numbers = range(first, min(count, first + 1000))
            log.append([_copy(event, number) for number in numbers for event in template])


def _copy(event: Event, number: int) -> Event:
    data = dict(event.data)
    if sheet := data.get("sheet"):
        data["sheet"] = sheet | {"sample": sheet["sample"] | {"id": f"BH{number}"}}
    return event._replace(test_id=f"250101-{number:06}", data=data)
