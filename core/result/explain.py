"""A result's working: each formula with its numbers, to be checked by hand."""

from collections.abc import Iterator
from itertools import pairwise

from core.classify.outcome import in_words
from core.grading.folk_ward import percentiles_phi
from core.grading.fractions import BOUNDARIES_MM
from core.physics.stokes import GRAVITY_CM_S2, excess_density_g_cm3
from core.result.analysis import Result
from core.result.permeability import effective_diameter_mm
from core.sedimentation import corrections, depth, hydrometer
from core.sedimentation.readings import Row
from core.sheet.hydrometer import HydrometerSection
from core.sheet.methods import METHODS, SCALES
from core.sheet.specimen import Specimen

Lines = Iterator[str]


def explain(result: Result) -> list[tuple[str, list[str]]]:
    """(title, lines) for each part that the result has."""
    parts = {
        "Sieving": _sieving(result),
        "Sedimentation": _sedimentation(result),
        "Sizes": _sizes(result),
        "Fractions (USCS; the other systems differ only in their boundaries)": _fractions(result),
        "Statistics and permeability": _derived(result),
    }
    sections = [(title, list(lines)) for title, lines in parts.items()]
    for system, found in result.classes.items():
        needs = [f"Needs {' and '.join(found.missing)}."] if found.missing else []
        sections.append((f"{system}: {in_words(found)}", [*found.steps, *needs]))
    return [(title, lines) for title, lines in sections if lines]


def _dry_mass(specimen: Specimen) -> Lines:
    if tin := specimen.moisture:
        yield f"w = 100 ({tin.moist_g:g} − {tin.dry_g:g}) / ({tin.dry_g:g} − {tin.tare_g:g}) = {tin.percent:.3f} %"
    if specimen.moist_mass_g:
        yield (
            f"Dry mass = {specimen.moist_mass_g:g} / (1 + {specimen.water_percent:.4g}/100)"
            f" = {specimen.oven_dry_g:.3f} g"
        )


def _sieving(result: Result) -> Lines:
    if not result.sieving or not (section := result.sheet.sieve):
        return
    for number, (stack, stage) in enumerate(
        zip([section, *section.split], result.sieving.stages, strict=True)
    ):
        if stage.basis is None:
            continue
        yield from _dry_mass(stack)
        yield f"Passing = share × (1 − cumulative retained / {stage.basis} mass)"
        passing = {
            row.opening_mm: row.percent_passing
            for row in result.sieving.rows
            if row.split == number
        }
        cumulative = 0.0
        for opening, mass in stack.net_masses():
            cumulative += mass
            if opening in passing:
                yield (
                    f"  {opening:g} mm: {stage.percent_of_whole:.5g} × (1 − {cumulative:.6g} / "
                    f"{stage.basis_g:.6g}) = {passing[opening]:.2f} %"
                )


def _sedimentation(result: Result) -> Lines:
    sheet, gs = result.sheet, result.sheet.sample.gs
    specimen = sheet.hydrometer or sheet.pipette
    if not specimen or not result.sedimentation:
        return
    yield from _dry_mass(specimen)
    if loss := specimen.pretreatment_loss_percent:
        yield f"After pretreatment: {specimen.oven_dry_g:.3f} × (1 − {loss:g}/100) = {specimen.solids_g:.3f} g"
    yield "D (mm) = √(18 η H / ((ρs − ρw) g × 60 t)), in mPa·s, cm, g/cm³, cm/s² and min"
    for row in (row for row in result.sedimentation.rows if row.counts):
        yield (
            f"At {row.elapsed_min:.5g} min, {row.temperature_c:g} °C:"
            if row.elapsed_min
            else f"At {row.diameter_mm:g} mm:"
        )
        excess, gravity = excess_density_g_cm3(gs, row.temperature_c or 20), GRAVITY_CM_S2
        if section := sheet.hydrometer:
            excess = hydrometer.excess_density_g_cm3(section, gs, row.temperature_c or 20)
            gravity = METHODS[section.method_name].gravity_cm_s2
            yield from _hydrometer_row(
                section, gs, row, str(result.sedimentation.conventions["offset"])
            )
        elif pipette := sheet.pipette:
            yield (
                f"  P = 100 × ({row.reading:g} − {row.offset:g}) × {pipette.volume_ml:g}/{pipette.pipette_ml:g}"
                f" / {pipette.solids_g:.3f} = {row.percent_of_specimen:.2f} %"
            )
        if specimen.passing_mm and row.percent_finer is not None:
            yield f"  Of the sample: × {result.specimen_percent:.2f}/100 = {row.percent_finer:.2f} %"
        if row.viscosity_mpa_s:
            yield (
                f"  D = √(18 × {row.viscosity_mpa_s:.4f} × {row.depth_cm:.3f} / ({excess:.4f} × {gravity:g}"
                f" × 60 × {row.elapsed_min:.5g})) = {row.diameter_mm:.4g} mm"
            )


def _hydrometer_row(section: HydrometerSection, gs: float, row: Row, offset_source: str) -> Lines:
    assert row.reading is not None and row.offset is not None and row.temperature_c is not None
    digits = SCALES[section.scale_name].decimals + 1
    made = f"{row.offset:.{digits}f} ({offset_source})"
    if offset_source.startswith(("blank", "separate")):
        blank = corrections.single_blank(section)
        made = f"blank {blank:.{digits}f} − temperature correction {blank - row.offset:.{digits}f} = {made}"
    yield f"  Offset = {made}"
    yield f"  Net = {row.reading:g} − {row.offset:.{digits}f} = {row.corrected:.{digits}f}"
    per_unit, buoyancy = (
        hydrometer.density_per_unit(section),
        hydrometer.buoyancy(section, gs, row.offset),
    )
    yield (
        f"  P = 100 × net × {per_unit:.5g} g/cm³ × {section.volume_ml:g} mL × ρs/(ρs − ρl) {buoyancy:.4f}"
        f" / {section.solids_g:.3f} g = {row.percent_of_specimen:.2f} %"
    )
    if not section.given("depth_cm", "effective_depth_cm"):
        mark = depth.depth_reading(section, row.reading)
        yield (
            f"  H = {depth.mark_to_centre_cm(section, mark):.3f} (mark {mark:g} to the bulb's centre)"
            f" − {depth.displacement_cm(section):.3f} (Vb/2A) = {row.depth_cm:.3f} cm"
        )


def _sizes(result: Result) -> Lines:
    for percent in (10, 30, 50, 60, *result.sheet.options.percentiles):
        size = result.d(percent)
        pairs = pairwise(result.curve.points)
        around = next(
            ((a, b) for a, b in pairs if b.percent_finer < percent <= a.percent_finer), None
        )
        if size and around:
            (d2, p2, _), (d1, p1, _) = around
            along = f"({percent:g} − {p1:.2f}) / ({p2:.2f} − {p1:.2f})"
            if result.curve.interpolation == "log":
                yield f"D{percent:g} = {d1:.4g} × ({d2:.4g} / {d1:.4g})^({along}) = {size:.4g} mm"
            else:
                yield f"D{percent:g} = {d1:.4g} + ({d2:.4g} − {d1:.4g}) × {along} = {size:.4g} mm"
    d10, d30, d60 = result.d10_mm, result.d30_mm, result.d60_mm
    if result.cu and result.cc:
        yield f"Cu = D60 / D10 = {d60:.4g} / {d10:.4g} = {result.cu:.4g}"
        yield f"Cc = D30² / (D10 D60) = {d30:.4g}² / ({d10:.4g} × {d60:.4g}) = {result.cc:.4g}"


def _fractions(result: Result) -> Lines:
    for name, (coarsest, finest) in BOUNDARIES_MM["uscs"].items():
        if value := result.fractions["uscs"][name]:
            below = (result.percent_finer(finest) or 0) if finest else 0
            title = name.replace("_", " ").capitalize()
            yield f"{title}, {finest:g} to {coarsest:g} mm: {value + below:.2f} − {below:.2f} = {value:.2f} %"


def _derived(result: Result) -> Lines:
    if (found := result.folk_ward) and (phi := percentiles_phi(result.curve)):
        yield ", ".join(f"φ{percent} {value:.3f}" for percent, value in sorted(phi.items()))
        yield f"Mean = (φ16 + φ50 + φ84)/3 = {found.mean_phi:.3f}"
        yield f"Sorting = (φ84 − φ16)/4 + (φ95 − φ5)/6.6 = {found.sorting_phi:.3f}"
        yield f"Skewness = (φ16 + φ84 − 2φ50)/2(φ84 − φ16) + (φ5 + φ95 − 2φ50)/2(φ95 − φ5) = {found.skewness:.3f}"
        yield f"Kurtosis = (φ95 − φ5)/2.44(φ75 − φ25) = {found.kurtosis:.3f}"
    options, (hazen, carman) = result.sheet.options, result.permeability
    if hazen.k_m_per_s:
        yield f"Hazen: k = {options.hazen_coefficient:g} × {result.d10_mm:.4g}² cm/s = {hazen.k_m_per_s:.2g} m/s"
    if carman.k_m_per_s:
        yield (
            f"Kozeny-Carman: k = (ρw g/η) Deff²/(5 S²) e³/(1 + e) = {carman.k_m_per_s:.2g} m/s, with Deff "
            f"{effective_diameter_mm(result.curve):.4g} mm, S {options.shape_factor:g}, "
            f"e {result.sheet.sample.void_ratio:g}, at {options.water_temperature_c:g} °C"
        )
    yield from (estimate.note for estimate in (hazen, carman) if estimate.note and result.points)
