"""Trying every instrument of a bench, and saying how to mend what is wrong."""

import asyncio
from collections.abc import Collection
from typing import NamedTuple

from acquisition.bench.settings import Bench
from acquisition.instruments.sinker_calibration import resolution_report
from acquisition.instruments.station import check_temperature
from acquisition.records.instrument_notes import overdue
from drivers import registry
from drivers.reading import InstrumentError, Reading


class Finding(NamedTuple):
    """How one instrument answered."""

    instrument: str
    ok: bool
    value: float | None = None
    unit: str | None = None
    error: str | None = None
    message: str = ""
    model: str | None = None
    serial_number: str | None = None


async def _check(name: str, bench: Bench, wall: float) -> Finding:
    config = bench.instruments[name]
    notes = []
    if note := overdue(name, config, wall):
        notes.append(note)
    reading: Reading | None = None
    try:
        async with registry.create(config, bench.mqtt) as instrument:
            try:
                reading = await instrument.read()
            except InstrumentError as error:
                if error.code != "no-data" or not registry.takes_samples(config):
                    raise
                notes.append("It answers, and has no new result.")
            identity = await instrument.identify()
        if reading and config.quantity == "temperature":
            check_temperature(reading)
    except InstrumentError as error:
        return Finding(name, ok=False, error=error.code, message=" ".join([str(error), *notes]))
    for station in bench.stations.values():
        if station.hydrometer == name and station.sinker_volume_cm3 and reading and reading.step:
            notes.append(resolution_report(reading.step, station.sinker_volume_cm3))
    if registry.is_brewing_float(config):
        notes.append("A brewing float is too coarse for a reported result.")
    return Finding(
        name,
        ok=True,
        value=config.calibrated(reading.value) if reading else None,
        unit=reading.unit if reading else None,
        message=" ".join(notes),
        model=identity.get("model"),
        serial_number=identity.get("serial_number"),
    )


async def check_instruments(
    bench: Bench, wall: float, leave_alone: Collection[str] = ()
) -> list[Finding]:
    """`leave_alone` are in a running test: on a network port, a second caller could unseat it."""

    async def one(name: str) -> Finding:
        if name in leave_alone:
            return Finding(
                name, ok=True, message="In a running test, so not tried; see `soilbench status`."
            )
        return await _check(name, bench, wall)

    return list(await asyncio.gather(*map(one, bench.instruments)))
