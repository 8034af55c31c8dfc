"""The last value that each key of a sheet takes, and the first that it refuses."""

import re

import pytest

from core.base.errors import InputError
from tests.core.support import without_none
from tests.support import sheet

SOUND = {
    "sample": {"liquid_limit": 40, "plastic_limit": 20},
    "sieve": {"opening_mm": [2, 0.075], "retained_g": [10, 60], "pan_g": 30},
    "hydrometer": {"dry_mass_g": 50, "scale": "152H", "passing_mm": 2},
    "pipette": {"dry_mass_g": 20, "volume_ml": 500, "pipette_ml": 10, "diameter_mm": [0.002]},
    "specification": {"diameter_mm": [2], "min_percent": [40], "max_percent": [60]},
    "analysis": {},
    "uncertainty": {},
}


def check(section, accepted, refused, blamed_key):
    parsed = sheet(**{section: without_none(SOUND[section] | accepted)})
    assert without_none(accepted).items() <= parsed.to_dict()[section].items()
    with pytest.raises(InputError, match=re.escape(f"{section}.{blamed_key}")):
        sheet(**{section: without_none(SOUND[section] | refused)})


@pytest.mark.parametrize(
    ("section", "key", "least", "most"),
    [
        ("sample", "specific_gravity", 1.1, 8),
        ("sample", "liquid_limit", 0, 1000),
        ("sample", "plastic_limit", 0, 1000),
        ("hydrometer", "temperature_c", 0, 60),
        ("hydrometer", "depth_cm", 0.1, 100),
        ("hydrometer", "viscosity_mpa_s", 0.3, 3),
        ("hydrometer", "stop_at_mm", 0.0002, 0.075),
        ("hydrometer", "pretreatment_loss_percent", 0, 99),
        ("hydrometer", "percent_passing", 0, 100),
        ("pipette", "depth_cm", 0.1, 100),
        ("analysis", "shape_factor", 6, 8.5),
        ("analysis", "water_temperature_c", 0, 60),
        ("uncertainty", "reading", 0, 10),
        ("uncertainty", "specific_gravity", 0, 1),
        ("uncertainty", "time_s", 0, 600),
    ],
)
def test_a_range_includes_its_ends(section, key, least, most):
    check(section, {key: least}, {key: least - 1e-5}, key)
    check(section, {key: most}, {key: most + 1e-5}, key)


@pytest.mark.parametrize(
    ("section", "key", "accepted", "refused"),
    [
        ("sample", "void_ratio", 0.001, 0),
        ("sieve", "dry_mass_g", 0.001, 0),
        ("sieve", "pan_g", 0, -0.001),
        ("sieve", "retained_g", [0, 60], [-0.001, 60]),
        ("sieve", "opening_mm", [10_000, 0.001], [10_001, 0.001]),
        ("sieve", "opening_mm", [2, 0.001], [2, 0]),
        ("hydrometer", "schedule_min", [1, 1.001], [1, 1]),
        ("hydrometer", "schedule_min", [100_000], [100_001]),
        ("pipette", "pipette_ml", 499.9, 500),
        ("specification", "min_percent", [60], [60.01]),
        ("analysis", "hazen_coefficient", 0.001, 0),
        ("analysis", "hazen_coefficient", 10, 10.001),
        # A correction may be worth 0.02 g/cm³, which is 32.12 g/L.
        ("hydrometer", "meniscus", 32.1, 32.2),
        ("hydrometer", "dispersant_correction", -32.1, -32.2),
    ],
)
def test_one_limit(section, key, accepted, refused):
    check(section, {key: accepted}, {key: refused}, key)


@pytest.mark.parametrize(
    ("scale", "accepted", "refused"),
    [
        ("151H", 0.9801, 0.9799),
        ("151H", 1.0999, 1.1001),
        ("Rh", -19.9, -20.1),
        ("Rh", 99.9, 100.1),
        ("152H", -32.1, -32.2),
        ("152H", 160.6, 160.7),
    ],
)
def test_a_reading_must_mean_a_density_from_0_98_to_1_1(scale, accepted, refused):
    for key in ("blank", "calibration_constant"):
        check("hydrometer", {"scale": scale, key: accepted}, {"scale": scale, key: refused}, key)
    taken = {"scale": scale, "elapsed_min": [2], "temperature_c": 20}
    check("hydrometer", taken | {"reading": [accepted]}, taken | {"reading": [refused]}, "reading")


def test_a_vessel_may_be_empty_but_no_lighter():
    sieves = {"retained_g": None, "tare_g": [400, 300]}
    check("sieve", sieves | {"gross_g": [400, 310]}, sieves | {"gross_g": [399.99, 310]}, "gross_g")
    pan = {"pan_g": None, "pan_tare_g": 250}
    check("sieve", pan | {"pan_gross_g": 250}, pan | {"pan_gross_g": 249.99}, "pan_gross_g")
    dish = {"tare_g": [20]}
    check("pipette", dish | {"gross_g": [20]}, dish | {"gross_g": [19.9999]}, "gross_g")


@pytest.mark.parametrize(("accepted_g", "refused_g"), [(30, 30.01), (10.01, 10)])
def test_a_dried_tin_weighs_more_than_its_tare_and_no_more_than_it_did(accepted_g, refused_g):
    def tin(dry_g):
        return {"moist_mass_g": 100, "moisture": {"tare_g": 10, "moist_g": 30, "dry_g": dry_g}}

    check("sieve", tin(accepted_g), tin(refused_g), "moisture.dry_g")


def test_a_split_starts_no_higher_than_its_separating_sieve_and_goes_below_it():
    def split(*stacks_mm):
        return {
            "split": [
                {"opening_mm": openings, "percent_passing": [50] * len(openings)}
                for openings in stacks_mm
            ]
        }

    check("sieve", split([0.075, 0.063]), split([0.076, 0.063]), "split[1].opening_mm")
    check("sieve", split([0.074]), split([0.075]), "split[1].opening_mm")
    check("sieve", split([0.063], [0.045]), split([0.063], [0.045], [0.02]), "split")


def test_marks_must_come_nearer_the_bulb_as_the_reading_rises():
    def geometry(distances_cm):
        bulb = {"bulb_volume_cm3": 60, "cylinder_area_cm2": 28}
        return {"geometry": bulb | {"reading": [0, 50], "mark_to_centre_cm": distances_cm}}

    check("hydrometer", geometry([17, 16.9]), geometry([17, 17]), "geometry.mark_to_centre_cm")
