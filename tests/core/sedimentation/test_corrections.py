"""The no-soil reading under each rule, and what a density probe makes of it."""

import pytest

from tests.support import reduced

# fmt: off
TEXTBOOK_G_L = {
    15: -1.10, 16: -0.90, 17: -0.70, 18: -0.50, 19: -0.30, 20: 0, 21: 0.20, 22: 0.40, 23: 0.70,
    24: 1.00, 25: 1.30, 26: 1.65, 27: 2.00, 28: 2.50, 29: 3.05, 30: 3.80,
}
# fmt: on
WATER_G_CM3 = {20: 0.998207, 25: 0.997048}


def row_at(temperature_c, reading=30, **keys):
    taken = {"elapsed_min": [10], "reading": [reading], "temperature_c": temperature_c}
    result = reduced({"specific_gravity": 2.65}, hydrometer={"dry_mass_g": 50, **taken, **keys})
    return result.sedimentation.rows[0]


def test_every_entry_of_the_textbook_table():
    for temperature_c, correction in TEXTBOOK_G_L.items():
        row = row_at(temperature_c, blank=5, temperature_correction="table")
        assert row.offset == pytest.approx(5 - correction), temperature_c


@pytest.mark.parametrize(
    ("rule", "g_per_l"),
    [("table", 1.3), ("das", 1.4), ("d7928", 1.85), ("physics", 1.66), ("none", 0)],
)
def test_each_rule_is_worth_the_same_density_on_every_scale(rule, g_per_l):
    """At 25 °C. One g/L is 0.6226 on the Rh scale, and 0.0006226 on a 151H."""
    for scale, zero, unit in (("152H", 0, 1), ("Rh", 0, 0.6226), ("151H", 1, 0.0006226)):
        row = row_at(25, zero + 30 * unit, scale=scale, temperature_correction=rule)
        assert (zero - row.offset) / unit == pytest.approx(g_per_l, abs=0.006)


def test_a_probe_reads_the_true_density_of_water_with_no_glass_to_swell():
    row = row_at(25, 1.02, depth_cm=10, dispersant_correction=0.003)
    liquid = WATER_G_CM3[25] + 0.003
    solids = 2.65 * WATER_G_CM3[20]
    assert row.offset == pytest.approx(liquid, abs=2e-6)
    percent = 100 * (1.02 - liquid) * 1000 / 50 * solids / (solids - liquid)
    assert row.percent_finer == pytest.approx(percent, abs=0.005)
    size_mm = (18 * 0.8900 * 10 / ((solids - WATER_G_CM3[25]) * 981 * 600)) ** 0.5
    assert row.diameter_mm == pytest.approx(size_mm, rel=1.5e-4)


@pytest.mark.parametrize(
    ("method", "gravity", "water"),
    [
        ("astm-d422", 980, 1),
        ("aashto-t88", 980, 1),
        ("is-2720", 980, 1),
        ("iso-17892-4", 980.7, 1),
        ("bs-1377", 980.7, 1),
        ("astm-d7928", 980.7, 0.998207),
    ],
)
def test_each_standard_has_its_own_constants_in_stokes_law(method, gravity, water):
    row = row_at(20, method=method, scale="152H", effective_depth_cm=[10], viscosity_mpa_s=1)
    assert row.diameter_mm == pytest.approx((18 * 10 / (1.65 * water * gravity * 600)) ** 0.5)


def test_a_larger_cylinder_holds_more_soil_at_the_same_reading():
    assert row_at(20, blank=5, volume_ml=1130).percent_finer == pytest.approx(50 * 1.13)
