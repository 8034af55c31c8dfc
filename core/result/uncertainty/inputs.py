"""The uncertainty of each input: as stated on the sheet, as measured, or a default."""

import math
from typing import NamedTuple

from core.sedimentation import corrections
from core.sedimentation.hydrometer import percent_per_unit
from core.sedimentation.readings import Row
from core.sheet import Sheet
from core.sheet.methods import SCALES

UNKNOWN_BLANK_G_CM3 = 0.0016  # twice this is the usual dispersant
VISCOSITY_PER_C = -0.024  # of ln η, near 20 °C


class Inputs(NamedTuple):
    """As in [uncertainty]."""

    resolution: float
    reading: float
    blank: float
    temperature_c: float
    specific_gravity: float
    dry_mass_percent: float
    depth_cm: float
    time_s: float
    sieve_points: float


def inputs_for(sheet: Sheet, has_blank: bool, step: float | None, noise: float | None) -> Inputs:
    """`step` is a live instrument's last digit, and `noise` the scatter of its trace."""
    gs = 0.02 if sheet.sample.specific_gravity else 0.07
    section = sheet.hydrometer
    if section is None:
        assert sheet.pipette
        blank = 0.0005 if has_blank else 0.0026 * sheet.pipette.pipette_ml
        usual = Inputs(0.0001, 0.0005, blank, 0.3, gs, 0.5, 0.3, 5, 0.5)
    else:
        scale = SCALES[section.scale_name]
        if section.is_fixed_depth or step:
            reading = 2e-5 / scale.g_cm3 if noise is None else noise
            blank = max(5e-5 / scale.g_cm3, (step or 0) / math.sqrt(12))
            depth = 0.1 if section.is_fixed_depth else 0.3
            usual = Inputs(step or 1e-5 / scale.g_cm3, reading, blank, 0.1, gs, 0.3, depth, 1, 0.5)
        else:
            eye = scale.division / 4
            usual = Inputs(2 * eye, eye, eye, 0.3, gs, 0.3, 0.3, 2, 0.5)
        if not has_blank:
            usual = usual._replace(blank=UNKNOWN_BLANK_G_CM3 / scale.g_cm3)
    return usual._replace(**sheet.uncertainty.to_dict()) if sheet.uncertainty else usual


class Effect(NamedTuple):
    """What one standard deviation of an input does to a point."""

    percent: float  # of the specimen
    ln_size: float


def effects(sheet: Sheet, row: Row, inputs: Inputs, companion: bool) -> tuple[float, list[Effect]]:
    """The points in one unit of reading, and the effects of the inputs that all readings share."""
    gs, percent, section = sheet.sample.gs, row.percent_of_specimen or 0, sheet.hydrometer
    by_gs = by_warmth = 0.0
    if section:
        per_unit = percent_per_unit(section, gs, row.offset or 0)
        by_gs = -percent / (gs * (gs - 1))
        if not companion and row.temperature_c is not None:
            # As water really behaves, whichever correction the sheet chose.
            physical = section.model_copy(update={"temperature_correction": "physics"})
            by_warmth = -per_unit * corrections.carried(
                physical, 0, row.temperature_c, row.temperature_c + 1
            )
    else:
        assert sheet.pipette
        per_unit = 100 * sheet.pipette.volume_ml / sheet.pipette.pipette_ml / sheet.pipette.solids_g
    return per_unit, [
        Effect(per_unit * inputs.blank, 0),
        Effect(by_warmth * inputs.temperature_c, VISCOSITY_PER_C / 2 * inputs.temperature_c),
        Effect(by_gs * inputs.specific_gravity, -inputs.specific_gravity / (2 * (gs - 1))),
        Effect(percent * inputs.dry_mass_percent / 100, 0),
        Effect(0, inputs.depth_cm / (2 * (row.depth_cm or 10))),
        Effect(0, inputs.time_s / (120 * row.elapsed_min) if row.elapsed_min else 0),
    ]
