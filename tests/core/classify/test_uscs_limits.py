"""Each limit in ASTM D2487 and in IS 1498, on the line and just across it."""

import pytest

import soilbench
from tests.core.support import atterberg, graded, warning

SILT = atterberg(None, 0)
CLAY = atterberg(40, 20)
SILTY_CLAY = atterberg(22, 5)


def uscs(gravel, fines, limits=SILT, cu=8, cc=2, **keys):
    found = soilbench.classify("uscs", gravel=gravel, fines=fines, cu=cu, cc=cc, **limits, **keys)
    return found.symbol, found.name


def indian(gravel, fines, limits=SILT, cu=8, cc=2):
    return soilbench.classify("is1498", gravel=gravel, fines=fines, cu=cu, cc=cc, **limits).symbol


def fine_soil(sample):
    return graded({0.425: 100, 0.075: 95}, sample)


@pytest.mark.parametrize(
    ("fines", "limits", "symbol", "name", "indian_symbol"),
    [
        (4.99, SILT, "SW", "well-graded sand", "SW"),
        (5, SILT, "SW-SM", "well-graded sand with silt", "SW-SM"),
        (12, SILT, "SW-SM", "well-graded sand with silt", "SW-SM"),
        (12.01, SILT, "SM", "silty sand", "SM"),
        (49.99, SILT, "SM", "silty sand", "SM"),
        (50, SILT, "ML", "sandy silt", "ML"),
        (4.99, CLAY, "SW", "well-graded sand", "SW"),
        (5, CLAY, "SW-SC", "well-graded sand with clay", "SW-SC"),
        (12.01, CLAY, "SC", "clayey sand", "SC"),
        (12, SILTY_CLAY, "SW-SC", "well-graded sand with silty clay", "SW-SC"),
        (12.01, SILTY_CLAY, "SC-SM", "silty, clayey sand", "SM-SC"),
    ],
)
def test_fines_of_5_12_and_50_percent(fines, limits, symbol, name, indian_symbol):
    assert uscs(0, fines, limits) == (symbol, name)
    assert indian(0, fines, limits) == indian_symbol


@pytest.mark.parametrize(("gravel", "symbol"), [(40, "SM"), (40.01, "GM")])
def test_a_gravel_has_strictly_more_gravel_than_sand(gravel, symbol):
    assert uscs(gravel, 20)[0] == symbol
    assert indian(gravel, 20) == symbol


@pytest.mark.parametrize(
    ("gravel", "cu", "cc", "symbol", "indian_symbol"),
    [
        (90, 3.99, 2, "GP", "GP"),
        (90, 4, 2, "GW", "GP"),
        (90, 4.01, 2, "GW", "GW"),
        (0, 5.99, 2, "SP", "SP"),
        (0, 6, 2, "SW", "SP"),
        (0, 6.01, 2, "SW", "SW"),
        (0, 8, 0.99, "SP", "SP"),
        (0, 8, 1, "SW", "SW"),
        (0, 8, 3, "SW", "SW"),
        (0, 8, 3.01, "SP", "SP"),
        (49, 5, 2, "SP", "SP"),  # as much sand as gravel, so the sand's limit holds
    ],
)
def test_well_graded(gravel, cu, cc, symbol, indian_symbol):
    assert uscs(gravel, 2, cu=cu, cc=cc)[0] == symbol
    assert indian(gravel, 2, cu=cu, cc=cc) == indian_symbol


@pytest.mark.parametrize(
    ("gravel", "fines", "name"),
    [
        (14.99, 2, "well-graded sand"),
        (15, 2, "well-graded sand with gravel"),
        (15, 8, "well-graded sand with clay and gravel"),
        (83.01, 2, "well-graded gravel"),
        (83, 2, "well-graded gravel with sand"),
        (0, 85.01, "lean clay"),
        (0, 85, "lean clay with sand"),
        (10, 80, "lean clay with sand"),
        (10.01, 80, "lean clay with gravel"),
        (0, 70.01, "lean clay with sand"),
        (0, 70, "sandy lean clay"),
        (14.99, 60, "sandy lean clay"),
        (15, 60, "sandy lean clay with gravel"),
        (20, 60, "sandy lean clay with gravel"),
        (20.01, 60, "gravelly lean clay with sand"),
        (25, 60, "gravelly lean clay with sand"),
        (25.01, 60, "gravelly lean clay"),
    ],
)
def test_the_lesser_fractions_in_a_name(gravel, fines, name):
    assert uscs(gravel, fines, CLAY)[1] == name


@pytest.mark.parametrize(
    ("liquid_limit", "index", "symbol", "name", "indian_symbol"),
    [
        (22, 3.99, "ML", "silt", "ML"),
        (22, 4, "CL-ML", "silty clay", "ML-CL"),
        (22, 7, "CL-ML", "silty clay", "ML-CL"),
        (22, 7.01, "CL", "lean clay", "CL"),
        (30, 7.29, "ML", "silt", "ML"),  # the A-line is at 0.73 × 10
        (30, 7.3, "CL", "lean clay", "ML-CL"),
        (30, 7.31, "CL", "lean clay", "CL"),
        (70, 36.49, "MH", "elastic silt", "MH"),  # and here at 0.73 × 50
        (70, 36.5, "CH", "fat clay", "MH-CH"),
        (70, 36.51, "CH", "fat clay", "CH"),
        (34.99, 20, "CL", "lean clay", "CL"),
        (35, 20, "CL", "lean clay", "CL-CI"),
        (35.01, 20, "CL", "lean clay", "CI"),
        (49.99, 30, "CL", "lean clay", "CI"),
        (50, 30, "CH", "fat clay", "CI-CH"),
        (50.01, 30, "CH", "fat clay", "CH"),
        (49.99, 10, "ML", "silt", "MI"),
        (50, 10, "MH", "elastic silt", "MI-MH"),
    ],
)
def test_the_lines_of_the_plasticity_chart(liquid_limit, index, symbol, name, indian_symbol):
    result = fine_soil(atterberg(liquid_limit, index))
    assert (result.uscs.symbol, result.uscs.name) == (symbol, name)
    assert result.is1498.symbol == indian_symbol


@pytest.mark.parametrize(
    ("liquid_limit", "index", "oven_dried", "symbol", "name", "indian_symbol"),
    [
        (40, 20, 30, "CL", "lean clay", "CI"),
        (40, 20, 29.99, "OL", "organic clay", "OI"),
        (30, 3, 20, "OL", "organic silt", "OL"),
        (60, 10, 40, "OH", "organic silt", "OH"),
    ],
)
def test_organic_is_a_liquid_limit_that_drying_cuts_below_three_quarters(
    liquid_limit, index, oven_dried, symbol, name, indian_symbol
):
    result = fine_soil(atterberg(liquid_limit, index) | {"liquid_limit_oven_dried": oven_dried})
    assert (result.uscs.symbol, result.uscs.name) == (symbol, name)
    assert result.is1498.symbol == indian_symbol


@pytest.mark.parametrize(
    ("fines", "name"),
    [(12, "well-graded sand with silt"), (12.01, "silty sand with organic fines")],
)
def test_organic_fines_are_named_above_12_percent(fines, name):
    assert uscs(0, fines, organic=True)[1] == name


@pytest.mark.parametrize(
    ("liquid_limit", "index", "doubted"),
    [(48, 36, False), (48, 36.01, True), (16, 2, False), (15.99, 2, True)],
)
def test_the_u_line(liquid_limit, index, doubted):
    """PI = 0.9 (LL − 8), and upright at LL 16."""
    result = fine_soil(atterberg(liquid_limit, index))
    assert bool(warning(result, "above-u-line")) is doubted


@pytest.mark.parametrize(("plastic_limit", "doubted"), [(29.99, False), (30, True)])
def test_a_plastic_limit_that_reaches_the_liquid_limit(plastic_limit, doubted):
    result = fine_soil({"liquid_limit": 30, "plastic_limit": plastic_limit})
    assert bool(warning(result, "limits-non-plastic")) is doubted


@pytest.mark.parametrize(("fines", "needed"), [(4.99, False), (5, True)])
def test_limits_are_needed_from_5_percent_fines(fines, needed):
    result = graded({2: 100, 0.425: 60, 0.15: 10, 0.075: fines})
    for found in (result.uscs, result.is1498):
        assert found.missing == (("the Atterberg limits",) if needed else ())
        assert found.symbol == (None if needed else "SP")


@pytest.mark.parametrize(("fines", "extrapolated"), [(10, False), (12, True), (12.01, False)])
def test_d10_is_extrapolated_only_up_to_12_percent_fines(fines, extrapolated):
    points = {4.75: 100, 0.6: 60, 0.25: 30, 0.15: 14, 0.075: fines}
    message = warning(graded(points, SILT, analysis={"extrapolate_d10": True}), "extrapolated")
    # Two points are lost in each halving of size, so 10 % lies at half of 0.075 mm.
    assert ("0.0375 mm" in message) if extrapolated else not message


@pytest.mark.parametrize(("d60_mm", "symbol"), [(1.59, "SP-SM"), (1.6, None)])
def test_cc_known_to_be_above_3_settles_the_grading_without_d10(d60_mm, symbol):
    """D10 is under 0.075 mm, so Cc is above 0.6² / (0.075 D60), which is 3 at 1.6 mm."""
    found = graded({4.75: 100, d60_mm: 60, 0.6: 30, 0.075: 11}, SILT).uscs
    assert found.symbol == symbol
    assert found.missing == (() if symbol else ("D10 and D60",))


@pytest.mark.parametrize(
    ("oversize", "name"),
    [
        ({75: 100}, "lean clay"),
        ({300: 100, 75: 99}, "lean clay with cobbles"),
        ({400: 100, 300: 99, 75: 99}, "lean clay with boulders"),
        ({400: 100, 300: 99, 75: 98}, "lean clay with cobbles and boulders"),
    ],
)
def test_cobbles_start_at_75_mm_and_boulders_at_300(oversize, name):
    assert graded(oversize | {4.75: 95, 0.075: 90}, CLAY).uscs.name == name


def test_is_1498_classifies_the_part_under_80_mm():
    # Fines are 45 of the 90 % under 75 mm, which is half, but 45 of the 91 % under 80 mm.
    result = graded({150: 100, 80: 91, 75: 90, 4.75: 85, 0.425: 60, 0.075: 45}, CLAY)
    assert (result.uscs.symbol, result.is1498.symbol) == ("CL", "SC")
