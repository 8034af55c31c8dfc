"""Stokes' law, against published figures."""

import pytest

import soilbench
from core.physics import stokes
from tests.support import EXAMPLES, example


def test_settling_velocity_in_the_is_notes():
    expected = example("is-notes-velocity")["recomputed"]["v_m_per_s_over_D_mm_squared"]
    assert stokes.velocity_cm_s(1, 0.855, 1.68) / 100 == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("case", EXAMPLES["pipette"], ids=lambda case: case["id"])
def test_usgs_withdrawal_times(case):
    given = case["inputs"]
    seconds = [60 * soilbench.settling_time_min(size, 10, given["T_C"]) for size in given["D_mm"]]
    assert seconds == pytest.approx(case["published"]["t_s"], rel=0.02)
    assert seconds == pytest.approx(case["recomputed"]["t_s"], rel=0.004)
