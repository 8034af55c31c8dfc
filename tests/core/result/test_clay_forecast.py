"""When a clay forecast is given, and what it promises."""

import math
import random

import pytest

from benchmarks.continuous import every_10_s, settle
from core.result.analysis import Result
from core.sedimentation.readings import Observation
from exchange.presentation.findings import findings
from simulators.soil import SOILS
from tests.core.support import recorded
from tests.support import reduced


def ending_at(size_mm, count=3):
    """Readings at 10 cm, evenly spaced in log time, of which the last is at this size."""
    # Stokes' law: t = 18 η H / ((ρs − ρw) g D²), in mPa·s, cm and mm.
    last_min = 18 * 1.0016 * 10 / (1.65 * 0.998207 * 981 * size_mm**2) / 60
    section = {"dry_mass_g": 50, "depth_cm": 10, "scale": "152H", "blank": 5, "temperature_c": 20}
    section["elapsed_min"] = [last_min / math.e**back for back in range(count)]
    section["reading"] = [20 + 2 * back for back in range(count)]
    return reduced({"specific_gravity": 2.65}, hydrometer=section)


@pytest.mark.parametrize(
    ("size_mm", "given"), [(0.00751, False), (0.00749, True), (0.00201, True), (0.00199, False)]
)
def test_from_0_0075_mm_until_clay_is_measured(size_mm, given):
    assert (ending_at(size_mm).clay_forecast is not None) is given


@pytest.mark.parametrize(("count", "given"), [(2, False), (3, True)])
def test_it_takes_three_points(count, given):
    assert (ending_at(0.004, count).clay_forecast is not None) is given


@pytest.mark.parametrize("name", SOILS)
def test_the_forecast_holds_the_truth_and_is_no_measurement(name):
    result = Result(settle(SOILS[name], every_10_s(150), random.Random(4)))
    forecast = result.clay_forecast
    assert forecast.low <= SOILS[name].percent_finer(0.002) <= forecast.high
    assert forecast.low <= forecast.percent <= forecast.high <= result.points[-1].percent_finer
    assert result.fractions["uscs"]["clay"] is None
    assert "Clay FORECAST" in [row[0] for row in findings(result)[0].rows]
    # Stokes' law by hand: 18 η H / ((ρs − ρw) g D²), with η = 0.010016 P.
    expected_s = 18 * 0.010016 * 10 / ((SOILS[name].specific_gravity - 1) * 0.99821 * 981 * 2e-4**2)
    assert forecast.due_min == pytest.approx(expected_s / 60, rel=0.005)


# At 10 cm and 20 °C, 0.002 mm passes at 18 × 1.0016 × 10 / (1.647 × 981 × 0.002²) s = 464.9 min.
PROBE = {"dry_mass_g": 50, "depth_cm": 10, "scale": "152H", "blank": 5}
PROBE |= {"schedule_min": [15, 40, 100, 460, 470, 900]}
STARTED = {"status": "running", "started_at": "2026-03-01T09:00:00+00:00"}


def live(readings, record=STARTED, **keys):
    seen = [
        Observation(position, PROBE["schedule_min"][position], reading, 20)
        for position, reading in enumerate(readings)
    ]
    return recorded(seen, record, hydrometer=PROBE | keys).clay_forecast


@pytest.mark.parametrize(
    ("record", "keys", "due_min", "due_at"),
    [
        (STARTED, {}, 470, "2026-03-01T16:50:00.000000+00:00"),
        (STARTED | {"status": "interrupted"}, {}, 470, "2026-03-01T16:50:00.000000+00:00"),
        (STARTED | {"status": "aborted"}, {}, 464.9, None),
        (STARTED, {"schedule_min": [15, 40, 100, 460]}, 464.9, None),
    ],
)
def test_a_live_test_is_due_at_its_first_reading_that_reaches_clay(record, keys, due_min, due_at):
    forecast = live([30, 27, 24], record, **keys)
    assert (forecast.due_min, forecast.due_at) == (due_min, due_at)


def test_a_level_curve_is_forecast_to_stay_level_and_can_go_no_higher():
    forecast = live([25, 25, 25], passing_mm=2, percent_passing=50)
    assert forecast.low < forecast.percent == forecast.high == 20


def test_a_curve_that_plunges_is_not_forecast_below_nothing():
    forecast = live([50, 30, 6])
    assert (forecast.low, forecast.percent, forecast.high) == (0, 0, 2)


@pytest.mark.parametrize("readings", [[30, 27, 29], [30, 27, 4], [58, 57, 56]])
def test_a_last_reading_that_rises_or_is_impossible_gives_no_forecast(readings):
    assert live(readings) is None


def test_a_pipette_test_gives_no_forecast():
    section = {"dry_mass_g": 20, "volume_ml": 500, "pipette_ml": 10, "blank_g": 0}
    section |= {"diameter_mm": [0.02, 0.01, 0.005], "residue_g": [0.3, 0.25, 0.2]}
    assert reduced(pipette=section).clay_forecast is None


def test_a_rise_before_the_last_two_readings_counts_as_a_level_stretch():
    assert live([25, 27, 24]).percent == live([27, 27, 24]).percent


@pytest.mark.parametrize(("trace_ends_min", "percent"), [(92, 30), (88, 40)])
def test_the_trace_is_used_if_it_has_kept_up_with_the_readings(trace_ends_min, percent):
    """The readings stay level at 40 % until 100 min, and the trace at 30 %."""
    seen = [
        Observation(position, minutes, 25, 20) for position, minutes in enumerate([15, 40, 100])
    ]
    # These readings have no blank of their own, so beside a companion they stay out of the trace.
    times_min = [trace_ends_min / 1.11**back for back in range(30)]
    trace = [Observation(0, minutes, 20, 20, blank=5) for minutes in times_min]
    assert recorded(seen, {"trace": trace}, hydrometer=PROBE).clay_forecast.percent == percent
