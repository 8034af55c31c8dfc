"""Another laboratory's hydrometer and pipette records, against its own results."""

import json
from statistics import mean

import pytest

from tests import mascitti
from tests.support import column, needs_shared, reduced

pytestmark = needs_shared


def between(results, coarse_mm, fine_mm):
    return [
        r.percent_finer(coarse_mm) - (r.percent_finer(fine_mm) if fine_mm else 0) for r in results
    ]


def loaded(name):
    return list(mascitti.results(f"mascitti_{name}")), mascitti.expected(f"mascitti_{name}")


def test_the_d7928_form():
    form = json.loads((mascitti.FOLDER / "mascitti_form.expected.json").read_text())
    given, readings = form["inputs"], form["readings"]
    geometry = {
        "reading": [given["r1"], given["r2"]],
        "mark_to_centre_cm": [given["Hr1_cm"], given["Hr2_cm"]],
    }
    geometry |= {
        "bulb_volume_cm3": given["bulb_cm3"],
        "cylinder_area_cm2": given["cylinder_area_cm2"],
    }
    keys = {"method": "astm-d7928", "meniscus": 1, "viscosity": "20C", "geometry": geometry}
    keys |= {
        "moist_mass_g": given["air_dry_g"],
        "water_content_percent": 100 * form["water_content"],
    }
    for ours, theirs in (
        ("elapsed_min", "t_min"),
        ("temperature_c", "T_C"),
        ("reading", "reading"),
        ("blank", "blank"),
    ):
        keys[ours] = [row[theirs] for row in readings]
    result = reduced({"specific_gravity": given["Gs"]}, hydrometer=keys)
    assert column(result, "percent_finer") == pytest.approx(
        [100 * r["fraction_finer"] for r in readings]
    )
    assert column(result, "depth_cm") == pytest.approx([r["effective_depth_cm"] for r in readings])
    assert column(result, "diameter_mm") == pytest.approx([r["D_mm"] for r in readings], rel=1e-5)


def test_ten_replicates():
    results, expected = loaded("hydrometer_10reps")
    assert between(results, 2, 0.053) == pytest.approx(expected["sand_pct"], abs=0.0051)
    assert between(results, 0.002, 0) == pytest.approx(expected["clay_pct"], abs=0.011)


def test_eight_readings():
    results, expected = loaded("hydrometer_8readings")
    assert between(results, 2, 0.053) == pytest.approx(expected["sand_pct"], abs=0.05)
    # Here the author's "fine silt" matches 20 to 2 µm; in the pipette set it matches 5 to 2 µm.
    assert between(results, 0.02, 0.002) == pytest.approx(expected["fine_silt_pct"], abs=0.05)


def test_a_specimen_with_gravel():
    results, expected = loaded("hydrometer_gravel")
    # The author's four fractions total 99.5: the gravel figure leaves out what stayed on 4 mm.
    for name, sizes in {
        "gravel": (4, 2),
        "sand": (2, 0.053),
        "silt": (0.053, 0.002),
        "clay": (0.002, 0),
    }.items():
        assert between(results, *sizes) == pytest.approx([expected[f"{name}_pct"]], abs=0.06)


def test_three_pipette_replicates_with_pretreatment():
    results, expected = loaded("pipette_3reps")
    assert between(results, 2, 0.053) == pytest.approx(expected["sand_pct"], abs=0.0051)
    assert between(results, 0.0002, 0) == pytest.approx(
        expected["fine_clay_lt_0p2um_pct"], abs=0.0051
    )
    losses = [result.sheet.pipette.pretreatment_loss_percent for result in results]
    assert mean(losses) == pytest.approx(expected["mean_pretreatment_loss_pct"], abs=0.0051)


def test_twelve_pipette_specimens():
    results, expected = loaded("pipette_12specimens")
    groups = [results[8:], results[4:8], results[:4]]
    assert [mean(between(g, 2, 0.053)) for g in groups] == pytest.approx(
        expected["sand_pct"], abs=0.06
    )
    # One specimen has no 2 µm residue. We interpolate it; the author's mean counts its fine silt as 0.
    fine_silt = [sum(between(group, 0.005, 0.002)) / 4 for group in (results[8:11], *groups[1:])]
    assert fine_silt == pytest.approx(expected["fine_silt_pct"], abs=0.025)
