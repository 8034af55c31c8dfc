"""Archimedes' principle by hand. Water is 0.998207 g/cm³ at 20 °C, and 0.995649 at 30."""

import pytest

from core.base.errors import InputError
from core.physics import sinker


def test_the_volume_is_that_of_the_water_displaced():
    assert sinker.volume_cm3(150, 50.1793, 20) == pytest.approx(100, abs=1e-3)
    # Ten degrees of warmth have swollen this one by 0.1 %.
    assert sinker.volume_cm3(150, 150 - 100.1 * 0.995649, 30, 1e-4) == pytest.approx(100, abs=1e-3)


def test_density_is_the_lift_over_the_volume():
    assert sinker.density_g_cm3(48, 150, 100) == pytest.approx(1.02)
    assert sinker.density_g_cm3(48, 150, 100, 30, 1e-4) == pytest.approx(102 / 100.1)


@pytest.mark.parametrize(("accepted_g", "refused_g"), [(0.01, 0), (148.99, 149)])
def test_a_sinker_must_sink_and_displace_over_a_gram(accepted_g, refused_g):
    assert sinker.volume_cm3(150, accepted_g, 20) == pytest.approx((150 - accepted_g) / 0.998207)
    with pytest.raises(InputError, match="It must sink"):
        sinker.volume_cm3(150, refused_g, 20)


def test_what_a_step_of_density_is_worth():
    # 50 g/L of Gs 2.65 adds 0.05 × 1.65 / 2.65 = 0.031132 g/cm³, and that is 100 points.
    assert sinker.resolution_points(0.00031132) == pytest.approx(1, rel=1e-4)
    assert sinker.resolution_points(0.0001, 20, 2) == pytest.approx(1)
