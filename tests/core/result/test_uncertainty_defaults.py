"""The default uncertainty of each input, as docs/continuous.md lists them."""

import pytest

from tests.support import reduced

KEYS = ("resolution", "reading", "blank", "temperature_c", "dry_mass_percent", "depth_cm", "time_s")
TAKEN = {"dry_mass_g": 50, "elapsed_min": [2, 30], "temperature_c": 20}
BY_EYE = TAKEN | {"reading": [33, 22], "blank": 5}
DENSITIES = TAKEN | {"reading": [1.02, 1.01], "blank": 1.003}
DRAWN = {"dry_mass_g": 20, "volume_ml": 500, "pipette_ml": 10, "blank_g": 0.02}
DRAWN |= {"diameter_mm": [0.02, 0.002], "residue_g": [0.3, 0.1]}


@pytest.mark.parametrize(
    ("sections", "values"),
    [
        ({"hydrometer": BY_EYE}, (0.5, 0.25, 0.25, 0.3, 0.3, 0.3, 2)),
        ({"hydrometer": BY_EYE | {"scale": "Rh"}}, (0.25, 0.125, 0.125, 0.3, 0.3, 0.3, 2)),
        ({"hydrometer": DENSITIES | {"scale": "151H"}}, (5e-4, 2.5e-4, 2.5e-4, 0.3, 0.3, 0.3, 2)),
        ({"hydrometer": DENSITIES | {"depth_cm": 10}}, (1e-5, 2e-5, 5e-5, 0.1, 0.3, 0.1, 1)),
        ({"pipette": DRAWN}, (1e-4, 5e-4, 5e-4, 0.3, 0.5, 0.3, 5)),
    ],
)
@pytest.mark.parametrize(("sample", "of_gs"), [({"specific_gravity": 2.7}, 0.02), ({}, 0.07)])
def test_the_defaults(sections, values, sample, of_gs):
    expected = dict(zip(KEYS, values, strict=True))
    expected |= {"specific_gravity": of_gs, "sieve_points": 0.5}
    inputs = reduced(sample, **sections).to_dict()["uncertainty"]["inputs"]
    assert inputs == pytest.approx(expected)
