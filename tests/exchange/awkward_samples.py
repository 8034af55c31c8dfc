"""Samples whose names and keys could break a file's format."""

from acquisition.bench.settings import Laboratory
from exchange.export import export
from tests.support import reduced

SIEVE = {
    "opening_mm": [9.5, 4.75, 2, 0.425, 0.075],
    "retained_g": [0, 20, 60, 120, 80],
    "pan_g": 120,
}
HYDROMETER = {
    "dry_mass_g": 50,
    "passing_mm": 2,
    "blank": 5.0,
    "elapsed_min": [2, 30, 1440],
    "reading": [21, 15, 9],
    "temperature_c": 20,
}
NAMES = ["=1+1", "<b>x</b> & [red]", "../x", 'say "hi", $a^$', "Müller Ωμέγα Глина"]


def soil(name="S1", **sample):
    facts = {"id": name, "specific_gravity": 2.7, "liquid_limit": 38, "plastic_limit": 21}
    return reduced(facts | sample, sieve=SIEVE, hydrometer=HYDROMETER)


def written(tmp_path, suffix, results, lab=None, **options):
    path = tmp_path / f"out{suffix}"
    return path, export(results, path, Laboratory.parse(lab or {}), "2026-01-31", **options)
