"""From a specimen to the whole sample, for readings and for a stored test's trace."""

import pytest

from core.sedimentation.readings import Observation
from tests.core.support import graded, recorded, sieved, warning
from tests.support import column

SIEVES = sieved({19: 100, 4.75: 90, 2: 80, 0.5: 70, 0.075: 60})
PROBE = {"dry_mass_g": 50, "depth_cm": 10, "scale": "152H", "blank": 5, "passing_mm": 2}
READINGS = [Observation(0, 10, 30, 20), Observation(1, 1000, 30, 20)]  # 50 % of the specimen
TRACE = [Observation(0, minutes, 25, 20) for minutes in range(15, 1000, 10)]  # 40 %


@pytest.mark.parametrize(
    ("keys", "share"), [({}, 80), ({"passing_mm": 1}, 75), ({"percent_passing": 50}, 50)]
)
def test_the_share_is_read_from_the_sieves_unless_it_is_stated(keys, share):
    result = recorded(READINGS, sieve=SIEVES, hydrometer=PROBE | keys)
    assert result.specimen_percent == share
    assert column(result, "percent_finer") == [share / 2] * 2


def test_a_given_curve_can_be_what_a_specimen_is_scaled_by():
    section = PROBE | {"elapsed_min": [10], "reading": [30], "temperature_c": 20}
    result = graded({19: 100, 2: 80}, {"specific_gravity": 2.65}, hydrometer=section)
    assert [(point.percent_finer, point.source) for point in result.points] == [
        (100, "curve"),
        (80, "curve"),
        (40, "hydrometer"),
    ]


def test_a_trace_is_scaled_too_and_the_readings_stay_the_result():
    result = recorded([], {"trace": TRACE}, sieve=SIEVES, hydrometer=PROBE)
    assert {point.percent_finer for point in result.trace_curve} == {32}
    assert all(point.low < 32 < point.high for point in result.trace_curve)
    trace = result.to_dict()["trace"]
    assert (trace["used"], trace["rejected"], trace["clay_percent"]) == (99, 0, 32)
    assert not result.is_trace and len(result.points) == 5


def test_with_no_share_there_is_no_trace_curve_band_or_forecast():
    result = recorded(READINGS, {"trace": TRACE}, hydrometer=PROBE)
    assert "passed 2 mm" in warning(result, "passing-unknown")
    assert (result.trace_curve, result.uncertainty, result.clay_forecast) == ([], None, None)


def test_blanks_listed_for_the_scheduled_readings_cannot_serve_a_trace():
    section = PROBE | {"schedule_min": [10, 1000], "blank": [5, 5]}
    assert recorded(READINGS, {"trace": TRACE}, hydrometer=section).trace is None


@pytest.mark.parametrize(
    ("change", "section", "used"),
    [
        ({"status": "excluded"}, {}, 98),
        ({"reading": None}, {}, 98),
        ({"elapsed_min": 0}, {}, 98),
        ({"temperature_c": None}, {}, 98),
        ({"temperature_c": None}, {"temperature_c": 20}, 99),  # the bath's stands in
    ],
)
def test_a_value_of_the_trace_needs_a_time_a_reading_and_a_temperature(change, section, used):
    trace = [TRACE[0]._replace(**change), *TRACE[1:]]
    assert recorded([], {"trace": trace}, hydrometer=PROBE | section).trace.used == used


def test_beside_a_companion_a_value_needs_its_own_blank():
    trace = [TRACE[0], *(value._replace(blank=10) for value in TRACE[1:])]
    result = recorded([], {"trace": trace}, sieve=SIEVES, hydrometer=PROBE)
    assert (result.trace.used, result.trace_clay) == (98, 24)
