"""The steps from a trace's many values to its smooth curve, by hand."""

import math
import random

import pytest

from core.sedimentation.trace.cleaning import clean, scatter
from core.sedimentation.trace.smoothing import bins, middle_mean, toward_neighbours

MINUTES = [100 + n / 6 for n in range(300)]


def test_bins_are_a_tenth_wide_in_ln_t_and_count_back_from_the_newest_kept_value():
    minutes = [100 * math.exp(-back) for back in (0.21, 0.19, 0.11, 0.09, 0, -0.05)]
    assert bins(minutes, [0, 1, 2, 3, 4]) == [[0], [1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("values", "mean"),
    [([7], 7), ([1, 4], 2.5), ([90, 2, 1], 2), ([90, 1, 2, 3, 7, -50, 8, 60], 5)],
)
def test_the_mean_of_the_middle_half(values, mean):
    assert middle_mean(values) == mean


@pytest.mark.parametrize(
    ("middle", "error", "smoothed"), [(12, 5, 10), (12, 0.5, 11.5), (4, 5, 6), (4, 0.5, 4.5)]
)
def test_a_value_moves_halfway_to_its_neighbours_line_but_within_its_error(middle, error, smoothed):
    """The line from (0, 10) to (4, 2) passes 8 at x = 1."""
    assert toward_neighbours([0, 1, 4], [10, middle, 2], [9, error, 9]) == [10, smoothed, 2]


def test_the_scatter_is_the_noise_whatever_the_trend_and_a_few_spikes():
    chance = random.Random(1)
    values = [80 - n / 100 + chance.gauss(0, 0.2) for n in range(5000)]
    values[100] += 50
    assert scatter(values) == pytest.approx(0.2, rel=0.03)


def falling(points_per_ln_t):
    return [60 - points_per_ln_t * math.log(time / 100) for time in MINUTES]


@pytest.mark.parametrize("steepness", [0, 100])
@pytest.mark.parametrize("length", [1, 5, 150])
@pytest.mark.parametrize("size", [3, -3])
def test_exactly_the_values_of_a_bubble_are_left_out(steepness, length, size):
    percents = falling(steepness)
    bubble = range(100, 100 + length)
    for n in bubble:
        percents[n] += size
    cleaned = clean(MINUTES, percents)
    assert cleaned.kept == [n for n in range(300) if n not in bubble]
    assert cleaned.steps == []


@pytest.mark.parametrize("steepness", [0, 100])
def test_a_knock_is_left_out_until_it_is_within_four_tenths_of_a_point(steepness):
    percents = falling(steepness)
    for n, size in enumerate([4, 2, 1, 0.5, 0.25, 0.125], start=100):
        percents[n] += size
    assert set(range(300)) - set(clean(MINUTES, percents).kept) == {100, 101, 102, 103}


@pytest.mark.parametrize("size", [3, -3])
@pytest.mark.parametrize("minutes", [MINUTES, range(10, 310)], ids=["close", "apart"])
def test_a_step_is_measured_net_of_the_settling_across_it(minutes, size):
    percents = [60 - 10 * math.log(time) + size * (n >= 20) for n, time in enumerate(minutes)]
    assert clean(minutes, percents).steps == [(minutes[20], pytest.approx(size))]


@pytest.mark.parametrize(
    ("ln_gap", "size", "is_step"), [(0.14, -3, True), (0.16, -3, False), (0.16, 3, True)]
)
def test_any_fall_across_a_wide_gap_may_be_settling_but_no_rise(ln_gap, size, is_step):
    minutes = [*range(51, 101), *(100 * math.exp(ln_gap) + n for n in range(50))]
    assert bool(clean(minutes, [40] * 50 + [40 + size] * 50).steps) is is_step
