"""The uncertainty of each input: as stated on the sheet, as measured, or a default."""

import math
from typing import NamedTuple

from core.result.scaling import ScaledSedimentation
from core.sheet.hydrometer import HydrometerSection
from core.sheet.methods import SCALES
from core.sheet.pipette import PipetteSection

# With no blank, twice these is the usual dispersant.
UNKNOWN_BLANK_G_CM3 = 0.0016
UNKNOWN_RESIDUE_G_PER_ML = 0.0026
SIEVE_POINTS = 0.5


class Inputs(NamedTuple):
    """One standard deviation of each input, with the names and units of [uncertainty]."""

    resolution: float  # the smallest step, not a standard deviation
    reading: float
    blank: float
    temperature_c: float
    specific_gravity: float
    dry_mass_percent: float
    depth_cm: float
    time_s: float
    sieve_points: float


def inputs_for(test: ScaledSedimentation) -> Inputs:
    """The defaults for this kind of test, and in their place any that the sheet states."""
    section = test.section
    of_gs = 0.02 if test.sheet.sample.specific_gravity else 0.07
    step = test.record.reading_step
    if isinstance(section, PipetteSection):
        inputs = _by_pipette(of_gs)
    elif section.is_fixed_depth or step:
        noise = test.trace.noise if test.trace else None
        inputs = _by_instrument(section, of_gs, step, noise)
    else:
        inputs = _by_eye(section, of_gs)
    if any(notice.code == "no-blank" for notice in test.sedimentation.notices):
        inputs = inputs._replace(blank=_unknown_blank(section))
    if test.sheet.uncertainty:
        inputs = inputs._replace(**test.sheet.uncertainty.to_dict())
    return inputs


def _unknown_blank(section: HydrometerSection | PipetteSection) -> float:
    if isinstance(section, PipetteSection):
        return UNKNOWN_RESIDUE_G_PER_ML * section.pipette_ml
    return UNKNOWN_BLANK_G_CM3 / SCALES[section.scale_name].g_cm3


def _by_pipette(of_gs: float) -> Inputs:
    return Inputs(
        resolution=0.0001,
        reading=0.0005,
        blank=0.0005,
        temperature_c=0.3,
        specific_gravity=of_gs,
        dry_mass_percent=0.5,
        depth_cm=0.3,
        time_s=5,
        sieve_points=SIEVE_POINTS,
    )


def _by_eye(section: HydrometerSection, of_gs: float) -> Inputs:
    division = SCALES[section.scale_name].division
    return Inputs(
        resolution=division / 2,
        reading=division / 4,
        blank=division / 4,
        temperature_c=0.3,
        specific_gravity=of_gs,
        dry_mass_percent=0.3,
        depth_cm=0.3,
        time_s=2,
        sieve_points=SIEVE_POINTS,
    )


def _by_instrument(
    section: HydrometerSection, of_gs: float, step: float | None, noise: float | None
) -> Inputs:
    """`step` is the instrument's last digit, and `noise` the scatter of its trace."""
    g_cm3_per_unit = SCALES[section.scale_name].g_cm3
    return Inputs(
        resolution=step or 1e-5 / g_cm3_per_unit,
        reading=2e-5 / g_cm3_per_unit if noise is None else noise,
        blank=max(5e-5 / g_cm3_per_unit, (step or 0) / math.sqrt(12)),
        temperature_c=0.1,
        specific_gravity=of_gs,
        dry_mass_percent=0.3,
        depth_cm=0.1 if section.is_fixed_depth else 0.3,
        time_s=1,
        sieve_points=SIEVE_POINTS,
    )
