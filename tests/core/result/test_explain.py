"""The working of a result, line by line against hand arithmetic."""

from core.result.explain import explain
from tests.core.support import graded
from tests.support import reduced

GS = {"specific_gravity": 2.65}
STOKES = "D (mm) = √(18 η H / ((ρs − ρw) g × 60 t)), in mPa·s, cm, g/cm³, cm/s² and min"
# A straight line in φ: 10 points in each halving of size.
LINE = {2.0**-phi: 50 - 10 * phi for phi in range(-5, 6)}


def working(result, title):
    return next(lines for heading, lines in explain(result) if heading.startswith(title))


def test_a_sieving_with_a_moist_split():
    split = {
        "moist_mass_g": 220,
        "moisture": {"tare_g": 5, "moist_g": 27, "dry_g": 25},
        "opening_mm": [4.75, 2, 0.425],
        "retained_g": [2, 48, 100],
    }
    sieve = {"opening_mm": [4.75], "retained_g": [200], "pan_g": 800, "split": [split]}
    assert working(reduced(sieve=sieve), "Sieving") == [
        "Passing = share × (1 − cumulative retained / recovered mass)",
        "  4.75 mm: 100 × (1 − 200 / 1000) = 80.00 %",
        "w = 100 (27 − 25) / (25 − 5) = 10.000 %",
        "Dry mass = 220 / (1 + 10/100) = 200.000 g",
        "Passing = share × (1 − cumulative retained / initial mass)",
        "  2 mm: 80 × (1 − 50 / 200) = 60.00 %",
        "  0.425 mm: 80 × (1 − 150 / 200) = 20.00 %",
    ]


def test_a_hydrometer_reading():
    section = {
        "dry_mass_g": 62.5,
        "pretreatment_loss_percent": 20,
        "passing_mm": 2,
        "percent_passing": 80,
        "blank": 5,
        "meniscus": 1,
        "temperature_correction": "table",
        "elapsed_min": [2],
        "reading": [29],
        "temperature_c": 25,
        "viscosity_mpa_s": 0.89,
    }
    assert working(reduced(GS, hydrometer=section), "Sedimentation") == [
        "After pretreatment: 62.500 × (1 − 20/100) = 50.000 g",
        STOKES,
        "At 2 min, 25 °C:",
        "  Offset = blank 5.000 − temperature correction 1.300 = 3.700 (blank, temperature: table)",
        "  Net = 29 − 3.700 = 25.300",
        "  P = 100 × net × 0.00062264 g/cm³ × 1000 mL × ρs/(ρs − ρl) 1.6061 / 50.000 g = 50.60 %",
        "  H = 12.580 (mark 30 to the bulb's centre) − 1.205 (Vb/2A) = 11.375 cm",
        "  Of the sample: × 80.00/100 = 40.48 %",
        "  D = √(18 × 0.8900 × 11.375 / (1.6500 × 980 × 60 × 2)) = 0.03065 mm",
    ]


def test_a_pipette_sample_by_its_size_and_by_its_time():
    section = {
        "dry_mass_g": 20,
        "volume_ml": 500,
        "pipette_ml": 10,
        "blank_g": 0.02,
        "residue_g": [0.3],
    }
    percent = "  P = 100 × (0.3 − 0.02) × 500/10 / 20.000 = 70.00 %"
    by_size = reduced(GS, pipette=section | {"diameter_mm": [0.02]})
    assert working(by_size, "Sedimentation") == [STOKES, "At 0.02 mm:", percent]
    by_time = reduced(GS, pipette=section | {"elapsed_min": [5], "temperature_c": 20})
    assert working(by_time, "Sedimentation")[1:] == [
        "At 5 min, 20 °C:",
        percent,
        "  D = √(18 × 1.0016 × 10.000 / (1.6470 × 981 × 60 × 5)) = 0.01929 mm",
    ]


def test_sizes_in_log_size_and_in_size():
    points = {4: 70, 1: 30, 0.25: 0}
    assert working(graded(points), "Sizes") == [
        "D10 = 0.25 × (1 / 0.25)^((10 − 0.00) / (30.00 − 0.00)) = 0.3969 mm",
        "D30 = 0.25 × (1 / 0.25)^((30 − 0.00) / (30.00 − 0.00)) = 1 mm",
        "D50 = 1 × (4 / 1)^((50 − 30.00) / (70.00 − 30.00)) = 2 mm",
        "D60 = 1 × (4 / 1)^((60 − 30.00) / (70.00 − 30.00)) = 2.828 mm",
        "Cu = D60 / D10 = 2.828 / 0.3969 = 7.127",
        "Cc = D30² / (D10 D60) = 1² / (0.3969 × 2.828) = 0.8909",
    ]
    linear = graded(points, analysis={"interpolation": "linear", "percentiles": [40, 90]})
    assert working(linear, "Sizes")[4:6] == [
        "D40 = 1 + (4 − 1) × (40 − 30.00) / (70.00 − 30.00) = 1.75 mm",
        "Cu = D60 / D10 = 3.25 / 0.5 = 6.5",
    ]


def test_fractions():
    result = graded({19: 100, 4.75: 90, 2: 75, 0.425: 45, 0.075: 20})
    assert working(result, "Fractions") == [
        "Gravel, 4.75 to 75 mm: 100.00 − 90.00 = 10.00 %",
        "Sand, 0.075 to 4.75 mm: 90.00 − 20.00 = 70.00 %",
        "Fines, 0 to 0.075 mm: 20.00 − 0.00 = 20.00 %",
        "Fine gravel, 4.75 to 19 mm: 100.00 − 90.00 = 10.00 %",
        "Coarse sand, 2 to 4.75 mm: 90.00 − 75.00 = 15.00 %",
        "Medium sand, 0.425 to 2 mm: 75.00 − 45.00 = 30.00 %",
        "Fine sand, 0.075 to 0.425 mm: 45.00 − 20.00 = 25.00 %",
    ]


def test_statistics():
    lines = working(graded({size / 2: percent for size, percent in LINE.items()}), "Statistics")
    assert lines[0] == (
        "φ5 -3.500, φ16 -2.400, φ25 -1.500, φ50 1.000, φ75 3.500, φ84 4.400, φ95 5.500"
    )
    assert lines[1].endswith("= 1.000")
    assert lines[2].endswith("= 3.064")  # 6.8 / 4 + 9 / 6.6
    assert lines[4].endswith("= 0.738")  # 9 / (2.44 × 5)
    assert lines[-1] == "Kozeny-Carman needs the void_ratio."


def test_permeability():
    """Deff = 1 / (0.9 / (0.8^0.404 × 0.2^0.596) + 0.1 / (0.2^0.404 × 0.1^0.596)) = 0.3007 mm."""
    result = graded({0.8: 100, 0.2: 10, 0.1: 0}, {"void_ratio": 0.6})
    assert working(result, "Statistics")[-2:] == [
        "Hazen: k = 1 × 0.2² cm/s = 0.0004 m/s",
        "Kozeny-Carman: k = (ρw g/η) Deff²/(5 S²) e³/(1 + e) = 0.00049 m/s, with Deff 0.3007 mm, "
        "S 7, e 0.6, at 20 °C",
    ]


def test_an_open_class_says_what_it_needs_and_an_empty_sheet_has_no_working():
    assert working(graded({4.75: 100, 0.075: 90}), "USCS")[-1] == "Needs the Atterberg limits."
    assert explain(reduced()) == []
