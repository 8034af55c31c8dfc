"""The check before a test: instruments, temperature and disk."""

import shutil
from pathlib import Path

from acquisition.instruments.station import StationDevices
from acquisition.plans.setup import Setup
from acquisition.records.instrument_notes import overdue
from core.base.errors import SoilbenchError
from core.sheet import Sheet, method_of

LEAST_FREE_MIB, LOW_FREE_MIB = 20, 500


async def preflight(
    sheet: Sheet, setup: Setup, rig: StationDevices, db: Path, wall: float
) -> list[str]:
    """What the operator should know. Raises SoilbenchError if the test should not start."""
    free_mib = shutil.disk_usage(db.parent).free / 2**20
    if free_mib < LEAST_FREE_MIB:
        raise SoilbenchError(f"Only {free_mib:.0f} MiB are free beside {db}; make room first.")
    sweep = await rig.try_out()
    if problems := [f"{rig.name_of(role)}: {error}" for role, error in sweep.errors.items()]:
        raise SoilbenchError(f"Station {setup.station_name} is not ready. {' '.join(problems)}")
    advice = [
        note for name, config in setup.instruments.items() if (note := overdue(name, config, wall))
    ]
    if free_mib < LOW_FREE_MIB:
        advice.append(f"Only {free_mib:.0f} MiB of disk are free.")
    degrees, (low, high) = (
        setup.temperature_c(sweep.stored().get("thermometer")),
        method_of(sheet).temperature_c,
    )
    if degrees is not None and not low <= degrees <= high:
        advice.append(f"It is {degrees:.1f} °C; the method expects {low:g} to {high:g}.")
    specimen = sheet.hydrometer or sheet.pipette
    if degrees is None and not setup.by_hand and specimen and specimen.temperature_c is None:
        advice.append(
            "The station has no thermometer and the sheet no temperature_c, so there will be no curve."
        )
    return advice
