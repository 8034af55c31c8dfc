"""Evan Mascitti's soiltestr records (MIT), turned from their own layout into sheets."""

import csv
import json
from datetime import datetime
from statistics import mean

from tests.support import SHARED, reduced

FOLDER = SHARED / "data" / "hydrometer"


def rows(folder, pattern):
    paths = list((FOLDER / folder).glob(pattern))
    if not paths:
        return []
    with paths[0].open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def number(text):
    return float(text.removesuffix(" g"))


def expected(folder):
    return json.loads((FOLDER / folder / f"{folder}.expected.json").read_text())


def _equipment(pattern, key, value):
    return {row[key]: number(row[value]) for row in rows("mascitti_equipment", pattern)}


def _of(folder, pattern, specimen):
    return [row for row in rows(folder, pattern) if row["batch_sample_number"] == specimen]


def _clock(row, what):
    text = f"{row[what + '_date']} {row[what + '_time']} {row[what + '_AM_PM']} +0000"
    return datetime.strptime(text, "%Y-%m-%d %I:%M %p %z")


def _hydrometer(folder, specimen):
    readings = _of(folder, "psa-hydrometer-data*", specimen)
    blanks = {row["reading_number"]: row for row in rows(folder, "psa-hydrometer-blank*")}
    areas = _equipment("bouyoucos*", "bouyoucos_cylinder_number", "area_cm2")
    geometry = {"reading": [-5, 60], "mark_to_centre_cm": [20.3, 8.6], "bulb_volume_cm3": 55}
    return number(readings[0]["Gs"]), {
        "method": "astm-d7928",
        "meniscus": 1,
        "geometry": geometry
        | {"cylinder_area_cm2": areas[readings[0]["bouyoucos_cylinder_number"]]},
        "elapsed_min": [
            (_clock(r, "sampling") - _clock(r, "stir")).total_seconds() / 60 for r in readings
        ],
        "reading": [number(r["hydrometer_reading"]) for r in readings],
        "temperature_c": [number(r["water_temp_c"]) for r in readings],
        "blank": [number(blanks[r["reading_number"]]["hydrometer_reading"]) for r in readings],
    }


def _pipette(folder, specimen):
    tares = _equipment("*beaker_tares*", "beaker_number", "beaker_empty_mass")
    draws, blanks = _of(folder, "psa-pipetting*", specimen), rows(folder, "psa-pipette-blank*")
    draws = [row for row in draws if row["beaker_mass_w_OD_sample"] != "-"]
    return {
        "volume_ml": 1000,
        "pipette_ml": 25,
        "diameter_mm": [number(row["microns"]) / 1000 for row in draws],
        "tare_g": [tares[row["beaker_number"]] for row in draws],
        "gross_g": [number(row["beaker_mass_w_OD_sample"]) for row in draws],
        "blank_g": mean(
            number(r["beaker_mass_w_OD_sample"]) - tares[r["beaker_number"]] for r in blanks
        ),
    }


def results(folder):
    tins = _equipment("*tin_tares*", "tin_number", "tin_tare")
    for row in rows(folder, "psa-specimen-masses*"):
        specimen = row["batch_sample_number"]
        [tin] = _of(folder, "psa-hygroscopic*", specimen)
        moisture = {
            "tare_g": tins[tin["tin_number"]],
            "moist_g": number(tin["tin_w_wet_sample"]),
            "dry_g": number(tin["tin_w_OD_sample"]),
        }
        mass = {"moist_mass_g": number(row["air_dry_specimen_mass_for_test"]), "moisture": moisture}
        drying = (moisture["dry_g"] - moisture["tare_g"]) / (
            moisture["moist_g"] - moisture["tare_g"]
        )
        loss = 0.0
        for treated in _of(folder, "psa-pretreatment*", specimen):
            left = number(treated["container_mass_w_OD_sample"]) - number(treated["container_tare"])
            loss = 100 * (
                1 - left / (number(treated["air_dry_specimen_mass_before_pretreatment"]) * drying)
            )
        sieves = _of(folder, "psa-sieving*", specimen)
        sieve = {
            "washed": True,
            "dry_mass_g": mass["moist_mass_g"] * drying * (1 - loss / 100),
            "opening_mm": [number(r["microns"]) / 1000 for r in sieves],
            "cumulative_g": [number(r["cumulative_mass_g"]) for r in sieves],
        }
        sample = {"id": row["sample_name"]}
        if "pipette" in folder:
            section = _pipette(folder, specimen) | mass | {"pretreatment_loss_percent": loss}
            yield reduced(sample, sieve=sieve, pipette=section)
        else:
            gs, section = _hydrometer(folder, specimen)
            yield reduced(sample | {"specific_gravity": gs}, sieve=sieve, hydrometer=section | mass)
