"""Results with a history: a stored test that went badly, and a probe's continuous trace."""

import math
from datetime import datetime

import soilbench
from core.result.record import Amendment, InstrumentUsed, Record
from core.sedimentation.readings import Observation
from tests.exchange.by_hand import SAND, stokes_mm, water_density_g_cm3

STARTED_AT = "2026-01-29T09:30:00+00:00"
CORRECTED_AT = "2026-01-30T14:05:00+00:00"
CAUTIONS = ["SIMULATED: not a test of real soil", "UNFINISHED (aborted)"]
NIGHT = ["The probe was lost for 12 min.", "The test was stopped by R. Okafor."]


def local_time(moment, layout):
    return datetime.fromisoformat(moment).astimezone().strftime(layout)


def aborted_test():
    """The clayey sand's first four readings: the second late, the third missed."""
    observations = [
        Observation(0, 0.75, 34.5, 21.3, "ok", 0.75),
        Observation(1, 2.25, 30.25, 21.6, "late", 2),
        Observation(2, None, None, None, "missed", 15),
        Observation(3, 60, 18.75, 22.8, "ok", 60),
    ]
    calibration = {
        "indicated": [0.1, 40.3],
        "actual": [0.0, 40.0],
        "certificate": "UKAS 881",
        "due": "2026-06-30",
    }
    record = Record(
        test_id="t42",
        status="aborted",
        started_at=STARTED_AT,
        observations=observations,
        trace=[Observation(0, 10.5, 25.5, 21.9), Observation(0, 11.5, 25.25, None)],
        simulated=True,
        summary=NIGHT,
        amendments=[
            Amendment(CORRECTED_AT, "M. Ito", "Misread", "hydrometer.dry_mass_g", 36.71234, 63.7),
            Amendment(CORRECTED_AT, "M. Ito", "Left out", "sample.type", None, "B"),
        ],
        instruments=[
            InstrumentUsed("thermometer", "bath", "fluke", "F-209", calibration),
            InstrumentUsed("probe", "float", "line", None, {"offset": 0.25}),
            InstrumentUsed("balance", "pan", "sbi", "S-77", None),
        ],
    )
    return soilbench.Result(soilbench.Sheet.parse(SAND.sheet), record)


def traced_percent(size_mm):
    """The traced soil, whose curve is straight in log size."""
    return 61 + 13 * math.log(size_mm / 0.02)


def _true_density_g_cm3(minutes, extra_percent=0):
    """At 10 cm and 20 °C, with 50 g of Gs 2.7 in a litre of a liquid of 0.999 g/cm³."""
    solids = 2.7 * water_density_g_cm3(20)
    size_mm = stokes_mm(10, minutes, 20, solids - water_density_g_cm3(20), 981)
    percent = traced_percent(size_mm) + extra_percent
    return 0.999 + percent / 100 * 0.050 * (solids - 0.999) / solids


def _traced_sheet(**readings):
    hydrometer = {
        "method": "fixed-depth",
        "depth_cm": 10,
        "dry_mass_g": 50,
        "blank": 0.999,
        "blank_temperature_c": 20,
    }
    sample = {"id": "Traced", "specific_gravity": 2.7}
    return soilbench.Sheet.parse({"sample": sample, "hydrometer": hydrometer | readings})


TRACE_MINUTES = [step / 4 for step in range(2, 481)]  # to 2 hours, so from 0.06 to 0.0039 mm


def trace_alone():
    densities = [_true_density_g_cm3(time) for time in TRACE_MINUTES]
    sheet = _traced_sheet(elapsed_min=TRACE_MINUTES, reading=densities, temperature_c=20)
    return soilbench.Result(sheet)


def trace_beside_readings():
    """The scheduled readings are 2 points above the trace, so that the two can be told apart."""
    readings = [
        Observation(position, time, _true_density_g_cm3(time, extra_percent=2), 20.0)
        for position, time in enumerate([0.6, 2.1, 8.1, 30.1, 60.1, 119.1])
    ]
    trace = [Observation(0, time, _true_density_g_cm3(time), 20.0) for time in TRACE_MINUTES]
    return soilbench.Result(_traced_sheet(), Record(observations=readings, trace=trace))
