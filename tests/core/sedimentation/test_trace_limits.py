"""The limits that tell settling from a disturbance, on level traces with no noise of their own."""

import pytest

from tests.core.support import warning
from tests.support import reduced


def traced(percents):
    """A value a minute from 10 min on. With Gs 2.65 and 50 g, one g/L is 2 points."""
    section = {
        "dry_mass_g": 50,
        "depth_cm": 10,
        "scale": "152H",
        "blank": 5,
        "temperature_c": 20,
        "elapsed_min": [10 + minute for minute in range(len(percents))],
        "reading": [5 + percent / 2 for percent in percents],
    }
    return reduced({"specific_gravity": 2.65}, hydrometer=section)


@pytest.mark.parametrize(("count", "is_trace"), [(29, False), (30, True)])
def test_thirty_values_make_a_trace(count, is_trace):
    result = traced([40] * count)
    assert result.is_trace is is_trace
    assert (len(result.points) < count) is is_trace
    assert {point.percent_finer for point in result.points} == {40}


@pytest.mark.parametrize(("points", "rejected"), [(0.39, 0), (0.41, 1), (-0.39, 0), (-0.41, 1)])
def test_a_spike_of_over_four_tenths_of_a_point_is_left_out(points, rejected):
    percents = [40] * 100
    percents[50] += points
    result = traced(percents)
    assert (result.trace.used, result.trace.rejected) == (100 - rejected, rejected)
    message = warning(result, "trace-disturbed")
    assert ("near 60 min" in message) if rejected else not message


@pytest.mark.parametrize(("points", "warns"), [(0.39, False), (0.41, True), (-0.41, True)])
def test_a_jump_that_stays_is_a_step(points, warns):
    result = traced([40] * 50 + [40 + points] * 50)
    message = warning(result, "trace-step")
    assert (f"{points:+.1f} points at 60 min" in message) if warns else not message
    assert result.trace.rejected == 0


@pytest.mark.parametrize(("values_since", "rejected"), [(1, 1), (5, 5), (6, 0)])
def test_a_jump_is_not_called_a_step_until_six_values_follow(values_since, rejected):
    result = traced([40] * 60 + [42] * values_since)
    assert result.trace.rejected == rejected
    assert bool(warning(result, "trace-step")) is not bool(rejected)


@pytest.mark.parametrize(("high_from", "rejected"), [(2, 2), (3, 0)])
def test_a_low_start_of_two_values_is_taken_for_the_shaking(high_from, rejected):
    result = traced([30] * high_from + [40] * 60)
    assert result.trace.rejected == rejected
    assert bool(warning(result, "trace-step")) is not bool(rejected)


@pytest.mark.parametrize(("points", "rejected"), [(0.95, 0), (1.04, 1)])
def test_a_jump_must_also_be_eight_times_the_noise(points, rejected):
    """Values that alternate by 0.1 have second differences of 0.2.

    Normal noise gives those at σ = 0.2 / (0.657 √6) = 0.1243, and 8 σ is 0.994 points.
    """
    percents = [40, 40.1] * 50
    percents[51] = 40 + points
    assert traced(percents).trace.rejected == rejected


@pytest.mark.parametrize(("points", "warns"), [(0.29, False), (0.31, True)])
def test_a_slow_rise_of_over_three_tenths_of_a_point_is_drift(points, warns):
    message = warning(traced([40] * 50 + [40 + points] * 50), "trace-drift")
    assert ("risen by at least 0.3 points" in message) if warns else not message


@pytest.mark.parametrize(("percent", "warns"), [(-0.29, False), (-0.31, True)])
def test_so_is_an_end_that_far_below_zero(percent, warns):
    message = warning(traced([percent] * 60), "trace-drift")
    assert ("ends at -0.3 %" in message) if warns else not message


def test_it_is_the_end_of_the_trace_that_is_judged_and_named():
    percents = [max(-1, 2 - n / 10) for n in range(100)]
    assert "ends at -1.0 %" in warning(traced(percents), "trace-drift")
