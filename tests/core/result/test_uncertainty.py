"""The band, against arithmetic by hand and against changing an input and reducing again."""

import random

import pytest

from benchmarks.continuous import BY_EYE, settle
from core.result.analysis import Result
from core.result.uncertainty.inputs import Inputs
from core.sheet.methods import DEFAULT_SCHEDULE_MIN
from simulators.soil import SOILS
from tests.support import codes, reduced

NONE = dict.fromkeys(Inputs._fields, 0)
READINGS = {
    "dry_mass_g": 50,
    "blank": 5.0,
    "blank_temperature_c": 20,
    "elapsed_min": [0.5, 2, 8, 30, 120, 480, 1440],
    "reading": [45, 40, 35, 30, 25, 20, 16],
    "temperature_c": 20,
}


def half_width(result, size):
    low, high = result.uncertainty.band.at(size)
    return (high - low) / 2


def test_a_reading_error_by_hand():
    # One g/L in 50 g of Gs 2.65 is 2 points.
    result = reduced(
        {"specific_gravity": 2.65},
        hydrometer=READINGS,
        uncertainty=NONE | {"reading": 0.3, "blank": 0.4},
    )
    assert half_width(result, result.points[3].diameter_mm) == pytest.approx(1.96 * 2 * 0.5)


@pytest.mark.parametrize(
    ("key", "amount", "sample", "changes"),
    [
        ("specific_gravity", 0.03, {"specific_gravity": 2.68}, {}),
        ("dry_mass_percent", 1, {}, {"dry_mass_g": 50.5}),
        ("temperature_c", 0.5, {}, {"temperature_c": 20.5}),
        ("blank", 0.5, {}, {"blank": 5.5}),
        ("time_s", 20, {}, {"elapsed_min": [time + 1 / 3 for time in READINGS["elapsed_min"]]}),
    ],
)
def test_each_input_moves_the_curve_as_the_band_says(key, amount, sample, changes):
    stated = reduced(
        {"specific_gravity": 2.65}, hydrometer=READINGS, uncertainty=NONE | {key: amount}
    )
    moved = reduced({"specific_gravity": 2.65} | sample, hydrometer=READINGS | changes)
    size, percent, _ = stated.points[3]
    assert half_width(stated, size) / 1.96 == pytest.approx(
        abs(moved.percent_finer(size) - percent), rel=0.12
    )


def test_a_shared_error_cancels_in_a_difference():
    result = reduced(
        hydrometer=READINGS,
        curve={"diameter_mm": [2], "percent_finer": [100]},
        uncertainty=NONE | {"blank": 1},
    )
    silt, clay = (result.uncertainty.fractions["usda"][name] for name in ("silt", "clay"))
    assert clay[1] - clay[0] > 7 and silt[1] - silt[0] < 1


def test_the_band_holds_about_as_often_as_it_says():
    chance, truth, held = random.Random(5), SOILS["silt"].percent_finer(0.002), 0
    for _ in range(120):
        result = Result(settle(SOILS["silt"], list(DEFAULT_SCHEDULE_MIN), chance, errors=BY_EYE))
        low, high = result.uncertainty.fractions["uscs"]["clay"]
        held += low <= truth <= high
    assert 106 <= held < 120


@pytest.mark.parametrize(("fines", "others"), [(49.5, {"USCS": ["CL"]}), (42, {})])
def test_a_class_that_could_go_either_way(fines, others):
    sieve = {"opening_mm": [4.75, 2, 0.425, 0.075], "percent_passing": [100, 100, 90, fines]}
    readings = READINGS | {"reading": [24, 22, 20, 18, 16, 14, 12]}
    result = reduced({"liquid_limit": 38, "plastic_limit": 21}, sieve=sieve, hydrometer=readings)
    assert result.uscs.symbol == "SC"
    assert {k: v for k, v in result.uncertainty.borderline.items() if k == "USCS"} == others
    assert not others or "classification-borderline" in codes(result)


def test_sizes_lie_inside_their_bands_and_a_missing_blank_widens_them():
    result = reduced(hydrometer=READINGS).to_dict()
    band = result["uncertainty"]["d50_mm"]
    assert band["low"] < result["d50_mm"] < band["high"]
    assert result["uncertainty"]["d10_mm"] == {"low": None, "high": None}
    unblanked = reduced(hydrometer={k: v for k, v in READINGS.items() if "blank" not in k})
    assert half_width(unblanked, 0.01) > 9  # the dispersant's 10 points


def test_a_pipette_has_a_band_and_sieves_alone_have_none():
    pipette = {
        "dry_mass_g": 20,
        "volume_ml": 1000,
        "pipette_ml": 25,
        "diameter_mm": [0.02, 0.002],
        "blank_g": 0.05,
    }
    result = reduced(
        pipette=pipette | {"residue_g": [0.35, 0.15]}, uncertainty=NONE | {"reading": 0.001}
    )
    assert half_width(result, 0.002) == pytest.approx(1.96 * 100 * 0.001 * 40 / 20)
    assert reduced(sieve={"opening_mm": [2], "percent_passing": [50]}).uncertainty is None
