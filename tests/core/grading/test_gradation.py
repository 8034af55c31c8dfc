"""The kinds of grading and the rule for a gap, on both sides of each limit."""

import pytest

from tests.core.support import curve, graded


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
