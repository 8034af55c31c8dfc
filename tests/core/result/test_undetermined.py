"""The warning that says why values are missing."""

import pytest

from tests.core.support import graded, warning

WHOLE = {9.5: 100, 2: 80, 0.2: 55, 0.02: 25, 0.002: 5}


@pytest.mark.parametrize(
    ("points", "analysis", "missing"),
    [
        (WHOLE | {0.002: 11}, {}, "D10, Cu and Cc"),
        (WHOLE, {"percentiles": [2, 85]}, "D2"),
        ({9.5: 100, 2: 80, 0.3: 45, 0.05: 5}, {}, "silt and clay"),
        ({9.5: 100, 2: 80, 0.3: 45, 0.063: 5}, {}, "sand (USDA), fines (USDA), silt and clay"),
    ],
)
def test_it_names_what_the_curve_does_not_reach(points, analysis, missing):
    message = warning(graded(points, analysis=analysis), "not-determined")
    finest_mm = min(points)
    assert message == (
        f"The curve runs from 100.0 % at 9.5 mm to {points[finest_mm]}.0 % at {finest_mm} mm and "
        f"is not extrapolated, so it does not give {missing}."
    )


def test_a_whole_curve_has_no_such_warning():
    assert not warning(graded(WHOLE), "not-determined")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({0.002: -0.1}, "No fraction is read from a percentage outside 0 to 100."),
        ({9.5: 100.1}, "No fraction is read from a percentage outside 0 to 100."),
        ({0.5: 54}, "some parts of the fractions. Where it rises again, it gives no one value."),
    ],
)
def test_it_says_when_the_points_themselves_are_the_cause(change, reason):
    assert warning(graded(WHOLE | change), "not-determined").endswith(reason)
