"""Water's properties, against the international standard's own formulation."""

import pytest
from iapws import IAPWS95

from core.physics import water


@pytest.mark.parametrize("temperature_c", range(5, 46))
def test_water_against_iapws(temperature_c):
    reference = IAPWS95(T=273.15 + temperature_c, P=0.101325)
    assert water.density_g_cm3(temperature_c) == pytest.approx(reference.rho / 1000, rel=1e-5)
    assert water.viscosity_mpa_s(temperature_c) == pytest.approx(reference.mu * 1000, rel=3e-4)
