"""Sieves by name, and the ready stacks."""

import pytest

from core.base.errors import InputError
from core.sheet.sieves import astm_names, metric_name, opening_mm
from tests.support import reduced, sheet


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("No. 200", 0.075), ("#4", 4.75), ("no 170", 0.09), ("Nº 40", 0.425), ("No. 3½", 5.6),
        ("3/8 in", 9.5), ('1 1/2"', 37.5), ("1½ in.", 37.5), ("1-1/2 inch", 37.5), ("3 in", 75),
        ("425 µm", 0.425), ("63um", 0.063), ("IS 75 micron", 0.075), ("BS 3,35 mm", 3.35),
    ],
)  # fmt: skip
def test_sieves_by_name(name, size):
    assert opening_mm(name) == size


def test_a_ready_stack():
    result = reduced(sieve={"stack": "iso-sand", "retained_g": [0, 1, 1, 1, 1, 1, 1], "pan_g": 4})
    assert result.percent_finer(0.063) == 40


# ASTM E11's table, as name=opening in mm.
E11_BY_NUMBER = """
    3.5=5.6 4=4.75 5=4 6=3.35 7=2.8 8=2.36 10=2 12=1.7 14=1.4 16=1.18 18=1 20=0.85 25=0.71 30=0.6
    35=0.5 40=0.425 45=0.355 50=0.3 60=0.25 70=0.212 80=0.18 100=0.15 120=0.125 140=0.106 170=0.09
    200=0.075 230=0.063 270=0.053 325=0.045 400=0.038 450=0.032 500=0.025 635=0.02
"""
E11_BY_INCHES = """
    5=125 4.24=106 4=100 3½=90 3=75 2½=63 2.12=53 2=50 1¾=45 1½=37.5 1¼=31.5 1.06=26.5 1=25 ⅞=22.4
    ¾=19 ⅝=16 0.530=13.2 ½=12.5 7/16=11.2 ⅜=9.5 5/16=8 0.265=6.7 ¼=6.3
"""


@pytest.mark.parametrize(
    ("table", "form"),
    [(E11_BY_NUMBER, "No. {}"), (E11_BY_INCHES, "{} in")],
    ids=["numbers", "inches"],
)
def test_every_sieve_of_astm_e11(table, form):
    for entry in table.split():
        name, size = entry.split("=")
        assert opening_mm(form.format(name)) == float(size), name


def test_inches_that_are_not_in_the_table_are_converted():
    assert (opening_mm("6 in"), opening_mm("1/16 in")) == (152.4, 1.5875)


@pytest.mark.parametrize("name", ["0 mm", "0 in", "1/0 in", "No. 9", "200", "fine"])
def test_what_names_no_sieve_is_refused(name):
    with pytest.raises(InputError, match="is not a known sieve"):
        opening_mm(name)


@pytest.mark.parametrize(
    ("stack", "openings_mm"),
    [
        ("astm", "75 50 37.5 25 19 9.5 4.75 2 0.85 0.425 0.25 0.15 0.106 0.075"),
        ("astm-sand", "4.75 2 0.85 0.425 0.25 0.15 0.106 0.075"),
        ("iso", "63 31.5 16 8 4 2 1 0.5 0.25 0.125 0.063"),
        ("iso-sand", "4 2 1 0.5 0.25 0.125 0.063"),
        ("bs", "75 37.5 20 10 5 3.35 2 1.18 0.6 0.425 0.3 0.212 0.15 0.063"),
        ("is", "80 40 20 10 4.75 2.36 2 1.18 1 0.6 0.425 0.3 0.212 0.15 0.075"),
    ],
)
def test_the_sieves_of_each_ready_stack(stack, openings_mm):
    expected = [float(size) for size in openings_mm.split()]
    section = sheet(sieve={"stack": stack, "percent_passing": [100] * len(expected)}).sieve
    assert section.openings_mm == expected


def test_a_stack_takes_astm_names_only_if_it_looks_like_an_astm_one():
    assert astm_names([9.5, 4.75, 0.075]) == ["3/8 in", "No. 4", "No. 200"]
    assert astm_names([10, 4.75, 0.075]) is None
    assert astm_names([2, 0.063]) is None
    assert [metric_name(size) for size in (37.5, 1, 0.85)] == ["37.5 mm", "1 mm", "850 µm"]
