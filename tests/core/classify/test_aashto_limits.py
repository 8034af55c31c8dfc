"""Each line of the table in AASHTO M 145, from both sides."""

import pytest

from tests.core.support import atterberg, graded


def aashto(passing_2mm, passing_425um, fines, liquid_limit=None, index=0):
    points = {19: 100, 2: passing_2mm, 0.425: passing_425um, 0.075: fines}
    return graded(points, atterberg(liquid_limit, index)).aashto


@pytest.mark.parametrize(
    ("soil", "group"),
    [
        ((50, 30, 15, 25, 6), "A-1-a"),
        ((51, 30, 15, 25, 6), "A-1-b"),
        ((50, 31, 15, 25, 6), "A-1-b"),
        ((50, 30, 16, 25, 6), "A-1-b"),
        ((50, 30, 15, 25, 7), "A-2-4"),
        ((80, 50, 25, 25, 6), "A-1-b"),
        ((80, 51, 25, 25, 6), "A-2-4"),
        ((80, 50, 26, 25, 6), "A-2-4"),
        ((80, 50, 25, 25, 7), "A-2-4"),
        ((100, 51, 10), "A-3"),
        ((100, 50, 10), "A-1-b"),
        ((100, 51, 11), "A-2-4"),
        ((100, 51, 10, 20, 1), "A-2-4"),
    ],
)
def test_the_granular_groups(soil, group):
    found = aashto(*soil)
    assert (found.symbol, found.group_index) == (group, 0)


@pytest.mark.parametrize(
    ("liquid_limit", "index", "at_35_percent_fines", "at_36_percent_fines"),
    [
        (None, 0, "A-2-4", "A-4"),
        (40, 10, "A-2-4", "A-4"),
        (41, 10, "A-2-5", "A-5"),
        (40, 11, "A-2-6", "A-6"),
        (41, 11, "A-2-7", "A-7-5"),
    ],
)
def test_the_groups_that_go_by_plasticity(
    liquid_limit, index, at_35_percent_fines, at_36_percent_fines
):
    assert aashto(100, 80, 35, liquid_limit, index).symbol == at_35_percent_fines
    assert aashto(100, 80, 36, liquid_limit, index).symbol == at_36_percent_fines


@pytest.mark.parametrize(("index", "group"), [(29, "A-7-5"), (30, "A-7-5"), (31, "A-7-6")])
def test_a_7_5_includes_an_index_of_exactly_the_liquid_limit_less_30(index, group):
    assert aashto(100, 90, 70, 60, index).symbol == group


@pytest.mark.parametrize(
    ("soil", "group"),
    [
        ((100, 80, 35.49, 30, 8), "A-2-4"),
        ((100, 80, 35.51, 30, 8), "A-4"),
        ((100, 80, 60, 40.49, 8), "A-4"),
        ((100, 80, 60, 40.51, 8), "A-5"),
        ((100, 80, 60, 30, 10.49), "A-4"),
        ((100, 80, 60, 30, 10.51), "A-6"),
    ],
)
def test_inputs_are_rounded_to_whole_numbers_first(soil, group):
    assert aashto(*soil).symbol == group


@pytest.mark.parametrize(
    ("fines", "liquid_limit", "index", "group_index"),
    [
        (55, 40, 25, 10),  # 20 × 0.2 + 0.01 × 40 × 15
        (80, 90, 50, 46),  # 45 × 0.45 + 0.01 × 65 × 40 = 46.25, with no cap at 20
        (60, 25, 1, 0),  # 25 × 0.125 − 0.01 × 45 × 9 = −0.9, and never below 0
        (30, 50, 30, 3),  # A-2-7 takes the second term alone: 0.01 × 15 × 20
        (35, 40, 20, 2),  # and so does A-2-6: 0.01 × 20 × 10
        (5, 50, 2, 0),  # A-2-5 is 0 by rule, though 0.01 × −10 × −8 rounds to 1
        (5, 30, 2, 0),  # and so is A-2-4
        (90, None, 0, 0),
    ],
)
def test_the_group_index(fines, liquid_limit, index, group_index):
    assert aashto(100, 95, fines, liquid_limit, index).group_index == group_index


@pytest.mark.parametrize(
    ("points", "candidates", "missing"),
    [
        ({19: 100, 2: 90, 0.425: 70, 0.15: 10}, (), ()),
        ({19: 100, 2: 90, 0.425: 70, 0.15: 11}, ("A-2-4", "A-3"), ("a 0.075 mm sieve",)),
        ({19: 100, 2: 90, 0.425: 70, 0.15: 36}, ("A-2-4", "A-3", "A-4"), ("a 0.075 mm sieve",)),
        ({0.425: 30, 0.075: 10}, ("A-1-a", "A-1-b"), ("a 2 mm sieve",)),
    ],
)
def test_an_unmeasured_sieve_leaves_open_only_the_groups_it_could_give(points, candidates, missing):
    found = graded(points, {"non_plastic": True}).aashto
    assert (found.candidates, found.missing) == (candidates, missing)
