"""The limits in what is read from a curve: sizes, the kind of grading and a specification."""

import pytest

from tests.core.support import graded, warning


@pytest.mark.parametrize(("climbs_to", "d50_mm"), [(53, 4), (53.01, None)])
def test_a_curve_may_climb_back_3_points_and_still_give_a_size(climbs_to, d50_mm):
    assert graded({8: 60, 2: 40, 1: climbs_to, 0.5: 10}).d50_mm == pytest.approx(d50_mm)


@pytest.mark.parametrize(("percent", "size_mm"), [(80.01, None), (80, 2), (10, 0.5), (9.99, None)])
def test_sizes_are_given_up_to_the_ends_and_no_further(percent, size_mm):
    assert graded({2: 80, 0.5: 10}).d(percent) == size_mm


@pytest.mark.parametrize(
    ("top", "bottom", "above", "below"), [(100, 0, 100, 0), (99.99, 0.01, None, None)]
)
def test_only_a_curve_that_has_reached_100_or_0_stays_there(top, bottom, above, below):
    result = graded({2: top, 0.5: bottom})
    assert (result.percent_finer(2.01), result.percent_finer(0.49)) == (above, below)


@pytest.mark.parametrize(
    ("d10_mm", "d30_mm", "d60_mm", "kind"),
    [
        (0.2, 0.4, 0.599, "uniform"),
        (0.2, 0.4, 0.6, "poorly graded"),
        (0.2, 0.6, 1.199, "poorly graded"),  # a sand needs a Cu of 6
        (0.2, 0.6, 1.2, "well graded"),
        (5, 12, 19.99, "poorly graded"),  # a gravel needs 4
        (5, 12, 20, "well graded"),
        (0.2, 0.599, 1.8, "poorly graded"),  # Cc is 1 at 0.6 mm
        (0.2, 0.6, 1.8, "well graded"),
        (0.2, 1.2, 2.4, "well graded"),  # and here 3
        (0.2, 1.201, 2.4, "poorly graded"),
    ],
)
def test_the_kind_of_grading(d10_mm, d30_mm, d60_mm, kind):
    points = {2 * d60_mm: 100, d60_mm: 60, d30_mm: 30, d10_mm: 10, d10_mm / 2: 0}
    assert graded(points).grading == (kind, [])


@pytest.mark.parametrize(("passing", "kind"), [(51, "poorly graded"), (50.99, "well graded")])
def test_the_gravels_limit_needs_more_gravel_than_sand(passing, kind):
    """Cu is 5, and there are 2 % of fines."""
    points = {12: 100, 6: 60, 4.75: passing, 3: 30, 1.2: 10, 0.075: 2}
    assert graded(points).grading.kind == kind


@pytest.mark.parametrize(
    ("points", "is_gap"),
    [
        pytest.param({20: 100, 10: 55, 1: 45, 0.5: 0}, True, id="10 points a decade"),
        pytest.param({20: 100, 10: 55, 1: 44.99, 0.5: 0}, False, id="steeper"),
        pytest.param({20: 100, 10: 50, 5: 50, 2: 0}, True, id="twofold in size"),
        pytest.param({20: 100, 10: 50, 5.01: 50, 2: 0}, False, id="narrower"),
        pytest.param({20: 100, 10: 85, 1: 85, 0.5: 0}, True, id="15 % above"),
        pytest.param({20: 100, 10: 85.01, 1: 85, 0.5: 0}, False, id="less above"),
        pytest.param({20: 100, 10: 15, 1: 15, 0.5: 0}, True, id="15 % below"),
        pytest.param({20: 100, 10: 15, 1: 14.99, 0.5: 0}, False, id="less below"),
        pytest.param({20: 100, 10: 50, 1: 50, 0.1: 29.9}, True, id="over 20 a decade below"),
        pytest.param({20: 100, 10: 50, 1: 50, 0.1: 30.1}, False, id="flatter below"),
        pytest.param({100: 70.1, 10: 50, 1: 50, 0.5: 0}, True, id="over 20 a decade above"),
        pytest.param({100: 69.9, 10: 50, 1: 50, 0.5: 0}, False, id="flatter above"),
        pytest.param({20: 100, 10: 59, 1: 50, 0.1: 22.9}, True, id="three times as steep"),
        pytest.param({20: 100, 10: 59, 1: 50, 0.1: 23.1}, False, id="less contrast"),
    ],
)
def test_what_makes_a_gap(points, is_gap):
    _, coarse_mm, fine_mm, _ = points
    assert graded(points).grading.gaps == ([(fine_mm, coarse_mm)] if is_gap else [])


@pytest.mark.parametrize(
    ("percent", "passes"), [(39.94, False), (39.96, True), (60.04, True), (60.06, False)]
)
def test_a_specification_is_met_to_a_tenth_of_a_point(percent, passes):
    limits = {"diameter_mm": [2], "min_percent": [40], "max_percent": [60]}
    result = graded({19: 100, 2: percent}, specification=limits)
    assert result.specification.passes is passes
    assert bool(warning(result, "specification-failed")) is not passes


@pytest.mark.parametrize(
    ("size_mm", "low", "high", "passes"),
    [
        (0.075, 0, 8, True),
        (0.075, 0, 7.9, None),
        (0.075, 8, 20, None),
        (0.075, 8.1, 20, False),
        (19, 90, 100, True),
        (19, 90.1, 100, None),
        (19, 50, 90, None),
        (19, 50, 89.9, False),
    ],
)
def test_a_specification_beyond_the_curve_is_judged_on_all_it_could_be(size_mm, low, high, passes):
    limits = {"diameter_mm": [size_mm], "min_percent": [low], "max_percent": [high]}
    result = graded({2: 90, 0.15: 8}, specification=limits)
    assert result.specification.passes is passes
    assert ("does not reach" in warning(result, "not-determined")) is (passes is None)


def test_one_failure_outweighs_an_unknown_and_an_unknown_outweighs_a_pass():
    for least_at_2_mm, passes in ((80, None), (95, False)):
        limits = {"diameter_mm": [2, 0.075], "min_percent": [least_at_2_mm, 0]}
        result = graded({2: 90, 0.15: 8}, specification=limits | {"max_percent": [100, 5]})
        assert result.specification.passes is passes
