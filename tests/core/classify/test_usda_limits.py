"""Each edge of the USDA texture triangle, as a measured curve meets it."""

import pytest

from tests.core.support import graded


@pytest.mark.parametrize(
    ("on_the_edge", "texture", "just_across", "other_texture"),
    [
        # Each soil is (sand, clay).
        ((88, 6), "loamy sand", (88.01, 6), "sand"),
        ((80, 10), "sandy loam", (80.01, 10), "loamy sand"),
        ((52, 15), "loam", (52.01, 15), "sandy loam"),
        ((48, 7), "loam", (48, 6.99), "sandy loam"),
        ((45, 5), "silt loam", (45.01, 5), "sandy loam"),
        ((30, 20), "silt loam", (30.01, 20), "loam"),
        ((15, 5), "silt", (15.01, 5), "silt loam"),
        ((5, 12), "silt loam", (5, 11.99), "silt"),
        ((60, 20), "sandy clay loam", (60, 19.99), "sandy loam"),
        ((48, 24), "loam", (48.01, 24), "sandy clay loam"),
        ((35, 27), "clay loam", (35, 26.99), "loam"),
        ((10, 27), "silty clay loam", (10, 26.99), "silt loam"),
        ((20, 33), "silty clay loam", (20.01, 33), "clay loam"),
        ((45, 30), "clay loam", (45.01, 30), "sandy clay loam"),
        ((55, 35), "sandy clay", (55, 34.99), "sandy clay loam"),
        ((45, 45), "clay", (45.01, 45), "sandy clay"),
        ((30, 40), "clay", (30, 39.99), "clay loam"),
        ((10, 40), "silty clay", (10, 39.99), "silty clay loam"),
        ((10, 50), "silty clay", (10.01, 50), "clay"),
    ],
)
def test_an_edge(on_the_edge, texture, just_across, other_texture):
    for (sand, clay), expected in ((on_the_edge, texture), (just_across, other_texture)):
        points = {2: 100, 0.3: 100 - sand / 2, 0.05: 100 - sand, 0.005: clay, 0.002: clay}
        assert graded(points).usda.symbol == expected


@pytest.mark.parametrize(
    ("fines", "texture", "candidates"),
    [(9.99, "sand", set()), (10, None, {"sand", "loamy sand"})],
)
def test_unmeasured_clay_matters_only_if_it_could_change_the_texture(fines, texture, candidates):
    """If all of the fines were clay, silt + 1.5 clay would reach 15 at 10 % fines."""
    found = graded({2: 100, 0.3: 50, 0.05: fines}).usda
    assert (found.symbol, set(found.candidates)) == (texture, candidates)
