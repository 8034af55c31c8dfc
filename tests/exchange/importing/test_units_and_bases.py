"""Every unit of size and every basis of a table, by value."""

import pytest

import soilbench
from core.base.errors import InputError

PASSING = [93, 71, 38, 12]
# Each unit's sizes as written, and in mm: D = 2^−φ, and ASTM E11 for inches and numbers.
SIZES = {
    "mm": (["4.75", "2", "0.425", "0.075"], [4.75, 2, 0.425, 0.075]),
    "um": (["4750", "2000", "425", "75"], [4.75, 2, 0.425, 0.075]),
    "phi": (["-3", "-0.5", "0", "2"], [8, 2**0.5, 1, 0.25]),
    "in": (["3", "1.5", "0.75", "0.375"], [75, 37.5, 19, 9.5]),
    "mesh": (["4", "10", "40", "200"], [4.75, 2, 0.425, 0.075]),
}
# 800 g on sieves of 4.75, 2, 0.425 and 0.075 mm, and the pan.
AMOUNTS = {
    "mass": ("Retained (g)", [56, 176, 264, 208, 96]),
    "cumulative-mass": ("Cumulative mass (g)", [56, 232, 496, 704, 800]),
    "passing": ("Passing (%)", PASSING),
    "retained": ("Retained (%)", [7, 22, 33, 26, 12]),
    "cumulative-retained": ("Cumulative retained (%)", [7, 29, 62, 88]),
}


def read(folder, headings, sizes, amounts, **options):
    lines = [headings, *(f"{size},{amount}" for size, amount in zip(sizes, amounts, strict=False))]
    path = folder / "soil.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    (result,) = soilbench.analyze_all(path, **options)
    return result


def assert_curve(result, sizes_mm):
    assert [point.diameter_mm for point in result.points] == pytest.approx(sizes_mm)
    assert [point.percent_finer for point in result.points] == pytest.approx(PASSING)


@pytest.mark.parametrize("unit", SIZES)
def test_a_unit_given_as_an_option(tmp_path, unit):
    written, sizes_mm = SIZES[unit]
    assert_curve(read(tmp_path, "Size,% passing", written, PASSING, size_unit=unit), sizes_mm)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Size (mm)", "mm"),
        ("Size (µm)", "um"),
        ("Size (microns)", "um"),
        ("Size (phi)", "phi"),
        ("Size (φ)", "phi"),
        ("Size (in)", "in"),
        ("Size (inches)", "in"),
        ("Mesh", "mesh"),
        ("Sieve No.", "mesh"),
    ],
)
def test_a_unit_in_the_heading(tmp_path, heading, unit):
    written, sizes_mm = SIZES[unit]
    assert_curve(read(tmp_path, f"{heading},% passing", written, PASSING), sizes_mm)


@pytest.mark.parametrize(
    ("unit", "pattern"),
    [("mm", "{} mm"), ("um", "{} µm"), ("phi", "{} phi"), ("in", "{} in"), ("mesh", "No. {}")],
)
def test_a_unit_in_each_cell(tmp_path, unit, pattern):
    written, sizes_mm = SIZES[unit]
    cells = [pattern.format(size) for size in written]
    assert_curve(read(tmp_path, "Sieve,% passing", cells, PASSING), sizes_mm)


@pytest.mark.parametrize(
    ("heading", "written", "sizes_mm"),
    [
        ("Size (cm)", ["2", "0.63", "0.2", "0.0063"], [20, 6.3, 2, 0.063]),
        ("Size (phi)", ["1", "2.5", "4", "9"], [0.5, 2**-2.5, 0.0625, 1 / 512]),
        ("Size (phi)", ["-6", "-4", "-2.5", "-1"], [64, 16, 2**2.5, 2]),
        ("Sieve", ["1 1/2 in", "3/4", "No. 4 (4.75 mm)", "#200"], [37.5, 19, 4.75, 0.075]),
        ("Size (mm)", ["2-4", "1-2", "0.5-1", "0.25-0.5"], [2, 1, 0.5, 0.25]),
    ],
)
def test_other_ways_to_write_sizes(tmp_path, heading, written, sizes_mm):
    assert_curve(read(tmp_path, f"{heading},% passing", written, PASSING), sizes_mm)


def test_an_option_overrules_the_heading(tmp_path):
    written, sizes_mm = SIZES["um"]
    assert_curve(read(tmp_path, "Size (mm),% passing", written, PASSING, size_unit="um"), sizes_mm)


def test_sizes_that_could_be_in_either_unit_are_refused(tmp_path):
    with pytest.raises(InputError, match="--size-unit"):
        read(tmp_path, "Size,% passing", ["250", "125", "63", "32"], PASSING)


@pytest.mark.parametrize("basis", AMOUNTS)
def test_a_basis_in_the_heading(tmp_path, basis):
    heading, amounts = AMOUNTS[basis]
    written, sizes_mm = SIZES["mm"]
    assert_curve(read(tmp_path, f"Size (mm),{heading}", [*written, "Pan"], amounts), sizes_mm)


@pytest.mark.parametrize("basis", AMOUNTS)
def test_a_basis_given_as_an_option(tmp_path, basis):
    _, amounts = AMOUNTS[basis]
    written, sizes_mm = SIZES["mm"]
    result = read(tmp_path, "Size (mm),Value", [*written, "Pan"], amounts, basis=basis)
    assert_curve(result, sizes_mm)


@pytest.mark.parametrize(("unit", "grams"), [("g", 1), ("kg", 1000)])
def test_masses_are_kept_in_grams(tmp_path, unit, grams):
    _, masses = AMOUNTS["mass"]
    written, _ = SIZES["mm"]
    amounts = [mass / grams for mass in masses]
    result = read(tmp_path, f"Size (mm),Retained ({unit})", [*written, "Pan"], amounts)
    assert [row["retained_g"] for row in result.to_dict()["sieve"]] == pytest.approx(masses[:4])
