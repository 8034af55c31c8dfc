"""The continuous curve, against soils that the simulator settles forward in time."""

import json
import math
import random
from itertools import pairwise

import pytest

from benchmarks import soils
from benchmarks.continuous import every_10_s, settle, worst_error
from core.result.analysis import Result
from core.sedimentation.trace.smoothing import never_rising
from exchange.presentation.findings import findings
from exchange.presentation.measurements import measurements
from simulators.soil import SOILS, mixture
from tests.support import codes, reduced

POINT = 0.00031  # g/cm³ in one point of percent finer, at 50 g/L
SILT = SOILS["silt"]
FLAGS = {"trace-disturbed", "trace-step", "trace-drift"}


@pytest.fixture(scope="module")
def night():
    return settle(SILT, every_10_s(600), random.Random(1), drift_c=12)


def spoiled(sheet, points=lambda _: 0, keep=lambda _: True):
    section = sheet.hydrometer.to_dict()
    rows = zip(section["elapsed_min"], section["reading"], section["temperature_c"], strict=True)
    rows = [
        (time, reading + POINT * points(time), degrees)
        for time, reading, degrees in rows
        if keep(time)
    ]
    columns = dict(
        zip(
            ("elapsed_min", "reading", "temperature_c"),
            map(list, zip(*rows, strict=True)),
            strict=True,
        )
    )
    return Result(sheet.changed(hydrometer=section | columns))


def test_the_true_curve_is_recovered_while_the_room_warms(night):
    result = Result(night)
    assert worst_error(result, SILT) < 0.3
    assert all(a.percent_finer >= b.percent_finer for a, b in pairwise(result.points))
    assert not codes(result) & {*FLAGS, "reading-rises"}
    assert result.trace.noise == pytest.approx(2e-5, rel=0.1)
    assert len(result.to_dict()["hydrometer"]) == 3600 and len(measurements(result)[0].rows) < 30


@pytest.mark.parametrize("at", [3, 20, 300])
@pytest.mark.parametrize("size", [-6, 1.5, 20])
@pytest.mark.parametrize(
    "shape",
    [
        pytest.param(lambda since, at: since < 0.1, id="spike"),
        pytest.param(lambda since, at: math.exp(-since / 0.2), id="knock"),
        pytest.param(lambda since, at: math.exp(-since / 0.3) * math.cos(15 * since), id="ringing"),
        pytest.param(lambda since, at: since < at / 4, id="bubble"),
    ],
)
def test_a_disturbance_does_not_move_the_curve(night, shape, size, at):
    result = spoiled(night, lambda time: size * shape(time - at, at) if time >= at else 0)
    assert worst_error(result, SILT) < 0.5
    assert codes(result) & FLAGS <= {"trace-disturbed"}
    assert result.trace.rejected or abs(size) < 2


def test_a_gap_does_not_move_the_curve(night):
    result = spoiled(night, keep=lambda time: not (5 < time < 7 or 100 < time < 190))
    assert worst_error(result, SILT) < 0.5 and not codes(result) & FLAGS


@pytest.mark.parametrize(
    ("points", "code"),
    [
        (lambda time: 2 * (time > 90), "trace-step"),
        (lambda time: -2 * (time > 90), "trace-step"),
        (lambda time: time / 15, "trace-drift"),
        (lambda time: -time / 5, "trace-drift"),
    ],
)
def test_what_settling_cannot_explain_is_flagged_and_gives_no_forecast(night, points, code):
    result = spoiled(night, points, lambda time: time <= 200)
    assert code in codes(result) and result.clay_forecast is None


def test_undisturbed_soils_raise_no_flag_however_steep():
    tried = [mixture((1, size, 0.06)) for size in (0.04, 0.02, 0.008)]
    tried += [soil for family in soils.FAMILIES for soil in soils.synthetic(2, family, 5)]
    for soil in tried:
        assert not codes(Result(settle(soil, every_10_s(100), random.Random(2)))) & FLAGS


def test_pooling_gives_what_scipy_gives():
    from scipy.optimize import isotonic_regression

    chance = random.Random(3)
    for _ in range(50):
        values, weights = ([chance.uniform(1, 9) for _ in range(12)] for _ in range(2))
        expected = isotonic_regression(values, weights=weights, increasing=False).x
        assert never_rising(values, weights) == pytest.approx(list(expected))


@pytest.mark.parametrize("minutes", [10, 600])
def test_no_forecast_too_early_or_once_clay_is_measured(night, minutes):
    assert spoiled(night, keep=lambda time: time <= minutes).to_dict()["clay_forecast"] is None


def test_any_readings_give_a_result_that_can_be_shown():
    chance = random.Random(6)
    for _ in range(150):
        count, step = chance.choice([1, 2, 3, 13, 30, 31, 80]), chance.choice([1e-5, 0.17, 5, 500])
        level, fall, noise = (
            chance.uniform(0.99, 1.04),
            chance.choice([0, 0.003, -0.001]),
            chance.choice([0, 2e-5, 2e-3]),
        )
        section = {
            "dry_mass_g": chance.choice([0.1, 50]),
            "scale": "g/cm3",
            "elapsed_min": [step * n for n in range(1, count + 1)],
            "reading": [
                max(0.985, level - fall * math.log(n + 1) + chance.gauss(0, noise))
                for n in range(count)
            ],
            "temperature_c": [chance.choice([20, 20, 20, 35]) for _ in range(count)],
        }
        section |= chance.choice(
            [{"depth_cm": 10}, {"depth_cm": 0.1, "blank": [1.001] * count}, {}]
        )
        section |= chance.choice([{}, {"passing_mm": 2}, {"passing_mm": 2, "percent_passing": 0}])
        sieve = chance.choice(
            [{}, {"sieve": {"opening_mm": [2, 0.075], "percent_passing": [90, 40]}}]
        )
        result = reduced({"non_plastic": True}, hydrometer=section, **sieve)
        json.dumps([result.to_dict(), findings(result), measurements(result)], allow_nan=False)
        if forecast := result.clay_forecast:
            assert (
                0
                <= forecast.low
                <= forecast.percent
                <= forecast.high
                <= result.points[-1].percent_finer
            )
