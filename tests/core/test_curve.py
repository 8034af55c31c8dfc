import math
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core.result.permeability import kozeny_carman_m_per_s
from tests.core.test_sieving import example_section
from tests.support import codes, example, reduced


def curve(sizes, percents, sample=None, **sections):
    return reduced(
        sample, curve={"diameter_mm": list(sizes), "percent_finer": list(percents)}, **sections
    )


SIZES = [200, 63, 19, 4.75, 2, 0.425, 0.15, 0.075, 0.02, 0.006, 0.001]
whole_curves = (
    st.lists(st.integers(0, 1000), min_size=11, max_size=11)
    .filter(lambda g: sum(g[5:]))
    .map(lambda grams: [100 * finer / sum(grams) for finer in accumulate(reversed(grams))][::-1])
)


@given(whole_curves)
def test_fractions_sum_to_100_and_parts_to_their_whole(percents):
    for system, parts in curve(SIZES, percents).fractions.items():
        coarse = 0 if system == "usda" else parts["cobbles"] + parts["gravel"]
        assert coarse + parts["sand"] + parts["silt"] + parts["clay"] == pytest.approx(100)
        assert parts["silt"] + parts["clay"] == pytest.approx(parts["fines"])
        for name in ("gravel", "sand", "silt"):
            if pieces := [value for key, value in parts.items() if key.endswith(f"_{name}")]:
                assert sum(pieces) == pytest.approx(parts[name], abs=1e-6)


@given(st.lists(st.floats(-5, 105), min_size=11, max_size=11), st.sampled_from(["log", "linear"]))
def test_dx_rises_with_x_even_on_a_ragged_curve(percents, interpolation):
    result = curve(SIZES, percents, analysis={"interpolation": interpolation})
    sizes = [size for x in range(101) if (size := result.d(x))]
    assert sizes == sorted(sizes)
    assert all(0.001 <= size <= 200 for size in sizes)
    assert all(
        v is None or 0 <= v <= 100 for parts in result.fractions.values() for v in parts.values()
    )
    assert result.to_dict()["curve"]


def test_nothing_is_extrapolated():
    result = curve([2, 0.075], [55, 12])
    assert (result.d10_mm, result.d60_mm, result.cu, result.cc) == (None,) * 4
    assert result.percent_finer(0.063) is None and result.percent_finer(4.75) is None
    assert result.fractions["uscs"]["gravel"] is None and result.fractions["uscs"]["fines"] == 12
    assert "D10, D60, Cu, Cc" in dict(result.warnings)["not-determined"]


def test_chapter_1_1():
    case = example("chapter-1.1")
    fines = reduced(
        sieve={"dry_mass_g": 500, "washed": True, "opening_mm": [0.075], "retained_g": [220]}
    )
    assert (
        fines.fractions["uscs"]["fines"]
        == case["published"]["fines"]
        == 100 - case["published"]["coarse"]
    )


def test_chapter_1_5_is_scaled_once_by_its_own_sieve():
    case, points = example("chapter-1.5-join"), example("budhu-1.5")["published"]
    section = {"diameter_mm": points["D_mm"], "percent_finer": points["percent_finer"]}
    assert reduced(curve=section).percent_finer(0.002) == pytest.approx(24.82, abs=0.005)
    parts = reduced(
        sieve=example_section("budhu-1.2"), curve=section | {"passing_mm": 0.075}
    ).fractions["uscs"]
    for name in ("clay", "silt"):
        assert parts[name] == pytest.approx(case["recomputed"][name], abs=0.005)
        assert parts[name] == pytest.approx(case["published"][name], abs=0.1)


def test_chapter_exercise_1_10():
    case = example("chapter-exercise-1.10")
    result, expected = reduced(sieve=case["inputs"]), case["recomputed"]
    [stage] = result.sieving.stages
    assert (stage.recovered_g, stage.loss_percent) == (
        expected["recovered_g"],
        expected["loss_percent"],
    )
    assert result.fractions["uscs"]["fines"] == pytest.approx(expected["fines"], abs=0.005)


@pytest.mark.parametrize("soil", "AB")
def test_chapter_exercise_1_12(soil):
    case = example("chapter-exercise-1.12")
    given, expected = case["inputs"], case["recomputed"][soil]
    sieve = {
        "opening_mm": given["opening_mm"],
        "retained_g": given[soil]["retained_g"],
        "pan_g": given[soil]["pan_g"],
    }
    result = curve(given["hydrometer_mm"], given[soil]["percent_finer"], sieve=sieve)
    assert result.fractions["uscs"]["fines"] == pytest.approx(expected["fines"], abs=0.005)
    assert result.fractions["uscs"]["clay"] == expected["clay"]
    if "D10_mm" in expected:
        assert result.d10_mm == pytest.approx(expected["D10_mm"], abs=5e-6)


def test_khater_d_values_and_fits():
    case = example("khater-2023")
    given, published, recomputed = case["inputs"], case["published"], case["recomputed"]
    sizes, percents = given["opening_mm"], given["percent_passing"]
    linear, log = (
        curve(sizes, percents, analysis={"interpolation": "linear"}),
        curve(sizes, percents),
    )
    assert [linear.d(x) for x in range(10, 100, 10)] == pytest.approx(
        published["D10_to_D90_mm"], abs=1e-3
    )
    assert (linear.cu, linear.cc) == pytest.approx((published["Cu"], published["Cc"]), abs=5e-3)
    assert [log.d(x) for x in (10, 30, 60)] == pytest.approx(
        recomputed["log_interpolated_D10_D30_D60"], abs=1e-4
    )

    more = given["further_points_used_in_the_fits"]
    nine = ([*sizes, *more["mm"]], [*percents, *(100 * f for f in more["fraction"])])
    fitted = curve(*nine, analysis={"fits": ["cubic", "logarithmic"]})
    cubic, line = fitted.fits.values()
    assert list(cubic.parameters.values()) == pytest.approx(
        recomputed["cubic_coefficients"], abs=1e-5
    )
    # The paper evaluates its cubic with rounded coefficients, which costs 0.004 at 4.75 mm.
    assert [cubic.percent_finer(d) / 100 for d in sizes] == pytest.approx(
        published["cubic_at_the_sieves"], abs=4e-3
    )
    assert [line.percent_finer(d) / 100 for d in sizes] == pytest.approx(
        published["logarithmic_at_the_sieves"], abs=7e-3
    )
    assert line.r_squared == pytest.approx(
        stats.linregress([math.log(d) for d in nine[0]], nine[1]).rvalue ** 2
    )
    assert line.rises and not cubic.rises
    assert fitted.d60_mm == log.d60_mm
    assert "curve-rises" in codes(fitted)


@pytest.mark.parametrize(
    ("model", "fraction", "parameters"),
    [
        ("log-normal", stats.lognorm(1.3, scale=0.2).cdf, [0.2, 1.3]),
        ("rosin-rammler", stats.weibull_min(0.8, scale=1.5).cdf, [1.5, 0.8]),
        (
            "fredlund",
            lambda d: (
                (1 - (math.log(1 + 0.001 / d) / math.log(101)) ** 7)
                / math.log(math.e + (0.4 / d) ** 2.5) ** 1.2
            ),
            [0.4, 2.5, 1.2],
        ),
    ],
)
def test_fits_find_their_own_parameters(model, fraction, parameters):
    fit = curve(SIZES, [100 * float(fraction(size)) for size in SIZES]).fit(model)
    assert list(fit.parameters.values()) == pytest.approx(parameters, rel=1e-4)
    assert fit.r_squared == pytest.approx(1)


def test_too_few_points_give_no_fit():
    result = curve([2, 1, 0.5], [90, 50, 10], analysis={"fits": ["cubic"]})
    assert result.to_dict()["fits"] == {"cubic": None}
    assert any("Too few points to fit cubic" in message for _, message in result.warnings)


def test_folk_and_ward():
    case = example("folk-ward-WN2")
    given = case["inputs"]
    sieve = {
        "opening_mm": given["size_mm"],
        "retained_g": given["retained_fraction"],
        "pan_g": given["pan_fraction"],
    }
    found = reduced(sieve=sieve, analysis={"interpolation": "linear"}).folk_ward
    assert found[:4] == pytest.approx(tuple(case["published"].values()), abs=2e-6)
    assert found.description == "poorly sorted, symmetrical, mesokurtic"
    assert curve([2, 0.075], [100, 8]).folk_ward is None


def test_permeability_only_inside_its_range():
    published = example("kozeny-carman")["published"]["k_m_per_s"]
    assert kozeny_carman_m_per_s(0.1, 0.3 / 0.7, 6, 10) == pytest.approx(published, rel=1e-3)
    options = {"shape_factor": 6, "water_temperature_c": 10}
    spheres = curve([0.10001, 0.1], [100, 0], {"void_ratio": 0.3 / 0.7}, analysis=options)
    assert spheres.permeability.kozeny_carman.k_m_per_s == pytest.approx(published, rel=1e-3)
    assert curve([2, 0.5, 0.2, 0.075], [100, 60, 10, 2]).permeability.hazen == (
        pytest.approx(4e-4),
        "",
    )
    assert "permeability-range" in codes(curve([9, 2, 0.2, 0.075], [100, 60, 10, 2]))
    silty = curve([2, 0.5, 0.2, 0.075], [100, 60, 10, 8], {"void_ratio": 0.6}).permeability
    assert [estimate.k_m_per_s for estimate in silty] == [None, None]


@pytest.mark.parametrize(
    ("percents", "kind", "gaps"),
    [
        ([100, 90, 75, 55, 32, 18, 9, 3], "well graded", []),
        ([100, 100, 100, 100, 98, 40, 3, 0], "uniform", []),
        ([100, 92, 80, 68, 56, 44, 25, 4], "poorly graded", []),
        ([100, 70, 45, 44, 43, 42, 20, 2], "gap graded", [(0.425, 4.75)]),
        ([100, 100, 100, 99, 98, 96, 90, 80], None, []),
    ],
)
def test_grading(percents, kind, gaps):
    assert curve([19, 9.5, 4.75, 2, 0.85, 0.425, 0.2, 0.075], percents).grading == (kind, gaps)


def test_a_mismatch_at_the_join_is_reported_and_kept():
    sieve = {"opening_mm": [2, 0.15, 0.075], "percent_passing": [100, 66, 60]}
    assert not {"join-step", "join-overlap"} & codes(curve([0.05, 0.02], [56, 48], sieve=sieve))
    for first in (64, 30):
        stepped = curve([0.05, 0.02], [first, 25 if first == 30 else 48], sieve=sieve)
        assert "join-step" in codes(stepped)
        assert stepped.percent_finer(0.05) == first
    overlapping = curve([0.1, 0.05, 0.02], [70, 56, 48], sieve=sieve)
    assert "join-overlap" in codes(overlapping)
    assert (0.1, 70, "curve") in overlapping.points
    assert 60 < overlapping.percent_finer(0.1) < 66


@pytest.mark.parametrize(
    ("size", "low", "high", "passes"),
    [
        (2, 50, 60, True),
        (2, 60.1, 70, False),
        (0.002, 0, 10, True),
        (0.002, 0, 5, None),
        (0.002, 9, 20, False),
    ],
)
def test_a_specification(size, low, high, passes):
    limits = {"diameter_mm": [size], "min_percent": [low], "max_percent": [high]}
    result = curve([19, 2, 0.075], [100, 60, 8], specification=limits)
    assert result.specification.passes is passes
    assert ("specification-failed" in codes(result)) is (passes is False)
