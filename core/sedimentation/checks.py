"""What a careful engineer would query in a sedimentation test. Nothing here changes a value."""

from collections.abc import Iterable, Sequence

from core.base.notices import Code, Notice, listed
from core.base.numbers import tidy
from core.physics import stokes
from core.sedimentation import corrections
from core.sedimentation.readings import Observation, Row
from core.sheet.hydrometer import HydrometerSection
from core.sheet.methods import METHODS, SCALES, Method
from core.sheet.sample import Sample

RISE_POINTS = 0.3  # less than this is within a careful reading's own scatter
SPECIMEN_G_PER_L = (10.0, 120.0)


def _at(code: Code, rows: Iterable[Row | Observation], message: str) -> list[Notice]:
    """One notice for all of `rows`, whose times replace {} in the message."""
    rows = list(rows)
    times = [time for row in rows if (time := row.scheduled_min or row.elapsed_min)]
    # A pipette sheet may give sizes and no times.
    sizes = [row.diameter_mm for row in rows if isinstance(row, Row) and row.diameter_mm]
    where = f"{listed(times)} min" if times else f"{listed(sizes)} mm" if sizes else "one sample"
    return [Notice(code, message.replace("{}", where))] if rows else []


def check_rows(rows: Sequence[Row], sample: Sample, method: Method) -> list[Notice]:
    notices = []
    used = [row for row in rows if row.counts]
    if sample.specific_gravity is None:
        notices.append(
            Notice("gs-assumed", f"No specific_gravity was given; {sample.gs} is assumed.")
        )
    missed = [row for row in rows if row.status == "missed"]
    notices += _at("reading-missed", missed, "No reading at {}.")
    late = [row for row in rows if row.status == "late"]
    notices += _at("reading-late", late, "Late at {}; the true times are used.")
    excluded = [row for row in rows if row.status == "excluded"]
    notices += _at("reading-excluded", excluded, "Left out of the curve: {}.")
    notices += _at(
        "no-temperature",
        (
            r
            for r in rows
            if r.status in ("ok", "late") and r.temperature_c is None and r.elapsed_min
        ),
        "No temperature at {}, so those readings give no point.",
    )
    return notices + _impossible(used) + _beyond_stokes(used) + _temperatures(used, method)


def _impossible(rows: Sequence[Row]) -> list[Notice]:
    percents = [row.percent_of_specimen or 0 for row in rows]
    above = [row for row, percent in zip(rows, percents, strict=True) if percent > 100]
    below = [row for row, percent in zip(rows, percents, strict=True) if percent < 0]
    rising = [rows[i] for i in range(1, len(rows)) if percents[i] - percents[i - 1] > RISE_POINTS]
    return [
        *_at(
            "percent-above-100",
            above,
            f"Over 100 % of the specimen at {{}} (up to {max(percents, default=0):.1f} %). "
            "Check the dry mass, Gs and the blank.",
        ),
        *_at(
            "percent-below-0",
            below,
            f"Below 0 % at {{}} (down to {min(percents, default=0):.1f} %). Check the blank.",
        ),
        *_at(
            "reading-rises",
            rising,
            "The corrected reading rises at {}, which settling cannot cause.",
        ),
    ]


def _beyond_stokes(rows: Sequence[Row]) -> list[Notice]:
    outside = [
        row for row in rows if not stokes.SMALLEST_MM <= (row.diameter_mm or 0) <= stokes.LARGEST_MM
    ]
    fast = [
        row
        for row in rows
        if row.diameter_mm and row.depth_cm and row.elapsed_min and row.viscosity_mpa_s
        if stokes.reynolds(row.diameter_mm, row.depth_cm, row.elapsed_min, row.viscosity_mpa_s) > 1
    ]
    notices = []
    if outside:
        sizes = listed(f"{row.diameter_mm:.3g}" for row in outside)
        span = f"{stokes.SMALLEST_MM:g} to {stokes.LARGEST_MM:g} mm"
        notices.append(Notice("stokes-range", f"Outside Stokes' law ({span}): {sizes} mm."))
    return notices + _at("reynolds", fast, "The Reynolds number is above 1 at {}.")


def _temperatures(rows: Sequence[Row], method: Method) -> list[Notice]:
    seen = [row.temperature_c for row in rows if row.temperature_c is not None]
    if not seen:
        return []
    notices = []
    (low, high), coldest, warmest = method.temperature_c, min(seen), max(seen)
    span = f"{coldest:.1f} °C" if coldest == warmest else f"{coldest:.1f} to {warmest:.1f} °C"
    if coldest < low or warmest > high:
        message = f"The suspension was at {span}; the method expects {low:g} to {high:g} °C."
        notices.append(Notice("temperature-range", message))
    if tidy(warmest - coldest) > method.drift_c:
        message = f"The temperature ranged over {span}; the method allows {method.drift_c:g} °C."
        notices.append(Notice("temperature-drift", message))
    return notices


def check_hydrometer(
    section: HydrometerSection, observations: Sequence[Observation]
) -> list[Notice]:
    method, scale = METHODS[section.method_name], SCALES[section.scale_name]
    used = [seen for seen in observations if seen.status in ("ok", "late")]
    notices = _corrections(section, [seen for seen in used if seen.blank is None])
    strength = 1000 * section.solids_g / section.volume_ml
    if not SPECIMEN_G_PER_L[0] <= strength <= SPECIMEN_G_PER_L[1]:
        message = f"The suspension holds {strength:.3g} g/L; about 50 g/L (100 for sand) is usual."
        notices.append(Notice("specimen-mass", message))
    if section.is_fixed_depth:
        message = "Density at a fixed depth is not a standard hydrometer test."
        return [*notices, Notice("non-standard", message)]
    if section.viscosity_rule == "history":
        message = f"Diameters use the viscosity history; {method.title} uses each reading's own."
        notices.append(Notice("non-standard", message))
    has_table = method.has_depth_table and section.scale_name in ("151H", "152H")
    if not (has_table or section.geometry or section.effective_depth_cm):
        message = (
            f"{method.title} needs the hydrometer's own calibration ([hydrometer.geometry]). "
            "Depths here are those of a nominal ASTM hydrometer."
        )
        notices.append(Notice("nominal-geometry", message))
    low, high = scale.marks
    off = [seen for seen in used if seen.reading is not None and not low <= seen.reading <= high]
    return notices + _at("reading-off-scale", off, f"Off the stem ({low:g} to {high:g}) at {{}}.")


def _corrections(section: HydrometerSection, observations: Sequence[Observation]) -> list[Notice]:
    temperatures = [seen.temperature_c for seen in observations if seen.temperature_c is not None]
    if not temperatures:
        return []
    if not section.given("blank", "composite", "calibration_constant", "dispersant_correction"):
        message = "No blank was given, so any dispersant is counted as soil (10 points is typical)."
        return [Notice("no-blank", message)]
    notices = []
    known = None
    if section.composite:
        known = (min(section.composite.temperature_c), max(section.composite.temperature_c))
    elif section.temperature_correction == "table":
        known = (corrections.TABLE_C[0], corrections.TABLE_C[-1])
    if known and (min(temperatures) < known[0] - 0.5 or max(temperatures) > known[1] + 0.5):
        message = f"The correction is known from {known[0]:g} to {known[1]:g} °C, and used beyond."
        notices.append(Notice("correction-extrapolated", message))
    assumed_c = corrections.calibrated_c(section)
    if (
        isinstance(section.blank, float)
        and section.blank_temperature_c is None
        and section.temperature_correction is None
        and any(abs(temperature - assumed_c) > 1 for temperature in temperatures)
    ):
        message = (
            f"No blank_temperature_c was given; the blank is taken as read at {assumed_c:g} °C."
        )
        notices.append(Notice("blank-temperature-assumed", message))
    return notices
