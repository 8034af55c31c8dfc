"""Making the product write a file, and comparing what is read back."""

from decimal import Decimal

import pytest

import soilbench
from acquisition.bench.settings import Laboratory
from exchange.export import export
from tests.exchange.by_hand import SPECIMENS

DAY = "2026-01-31"
LAB = {"name": "Quarry Road Soils", "address": "1 Quarry Road"}

each_specimen = pytest.mark.parametrize("specimen", SPECIMENS, ids=["sand", "gravel", "silt"])


def result_of(specimen, **sample):
    """The product's result, with any keys of the sample changed. None removes a key."""
    facts = {key: value for key, value in (specimen.sample | sample).items() if value is not None}
    return soilbench.analyze(specimen.sheet | {"sample": facts})


def exported(folder, suffix, results, lab=LAB, **options):
    """The file's path, and what the user is told."""
    path = folder / f"out{suffix}"
    notes = export(results, path, Laboratory.parse(lab), DAY, replace=True, **options)
    return path, notes


def close(expected, rel=1e-7):
    """Equal to any nest of lists and dicts with the same keys, words and, nearly, numbers."""
    if isinstance(expected, dict):
        return {key: close(value, rel) for key, value in expected.items()}
    if isinstance(expected, list | tuple):
        return [close(value, rel) for value in expected]
    if isinstance(expected, float):
        return pytest.approx(expected, rel=rel, abs=1e-8)
    return expected


def places(value, decimals=1, missing="–"):
    return missing if value is None else f"{value:.{decimals}f}"


def significant(value, digits=3):
    return "–" if value is None else f"{Decimal(f'{value:.{digits - 1}e}'):f}"
