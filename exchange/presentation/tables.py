"""A result as tables of text, rounded once, for the terminal, the TUI and the reports alike."""

from acquisition.host.clock import from_iso, local
from core.base.numbers import MISSING, figures, fixed
from core.classify.outcome import in_words
from core.grading.fractions import SYSTEM_TITLES
from core.result.analysis import Result
from core.sedimentation.pipette import sampling_times_min
from core.sedimentation.readings import Row, thinned
from core.sheet import sieves
from core.sheet.methods import METHODS, SCALES
from exchange.presentation import estimates
from exchange.presentation.table import Table, minutes


def classes(result: Result) -> Table:
    rows = [[system, in_words(found)] for system, found in result.classes.items()]
    if kind := result.grading.kind:
        gaps = " and ".join(
            f"{gap.from_mm:.3g} to {gap.to_mm:.3g} mm" for gap in result.grading.gaps
        )
        rows.append(["Grading", f"{kind}, lacking {gaps}" if gaps else kind])
    if verdict := result.specification:
        rows.append([verdict.name, _VERDICTS[verdict.passes]])
    if words := estimates.forecast_words(result):
        rows.append(["Clay FORECAST", words])
    return Table("Classification", (), rows)


_VERDICTS = {True: "pass", False: "FAIL", None: "not determined"}


def specification(result: Result) -> Table | None:
    if not (verdict := result.specification):
        return None
    rows = [
        [
            f"{c.diameter_mm:g}",
            f"{c.min_percent:g}",
            f"{c.max_percent:g}",
            fixed(c.percent_finer),
            _VERDICTS[c.passes],
        ]
        for c in verdict.checks
    ]
    return Table(verdict.name, ["Size mm", "Min %", "Max %", "Finer %", "Verdict"], rows, "", 0)


def derived(result: Result) -> Table | None:
    rows = []
    for name in ("gravel", "sand"):
        parts = {
            key: value
            for key, value in result.fractions["uscs"].items()
            if key.endswith(f"_{name}")
        }
        if None not in parts.values() and any(parts.values()):
            text = ", ".join(
                f"{key.partition('_')[0]} {fixed(value)}" for key, value in parts.items()
            )
            rows.append([f"USCS {name}, %", text])
    if fw := result.folk_ward:
        text = (
            f"mean {fw.mean_phi:.2f} φ, sorting {fw.sorting_phi:.2f} φ, skewness {fw.skewness:.2f}"
        )
        rows.append(["Folk and Ward", f"{text}, kurtosis {fw.kurtosis:.2f}: {fw.description}"])
    for name, estimate in zip(("Hazen", "Kozeny-Carman"), result.permeability, strict=True):
        if estimate.k_m_per_s:
            rows.append([f"k, {name}", f"about {estimate.k_m_per_s:.0e} m/s"])
    for fit in filter(None, result.fits.values()):
        values = ", ".join(f"{name} {value:.4g}" for name, value in fit.parameters.items())
        falls = "" if fit.rises else "; falls with size in places"
        rows.append(
            [f"Fit, {fit.model}", f"{fit.equation}; {values}; R² {fit.r_squared:.4f}{falls}"]
        )
    return Table("Derived", (), rows) if rows else None


def sizes(result: Result) -> Table:
    values = [result.d10_mm, result.d30_mm, result.d50_mm, result.d60_mm, result.cu, result.cc]
    headings = ["D10 mm", "D30 mm", "D50 mm", "D60 mm", "Cu", "Cc"]
    for percent in result.sheet.options.percentiles:
        headings.append(f"D{percent:g} mm")
        values.append(result.d(percent))
    linear = result.curve.interpolation == "linear"
    note = "Interpolated linearly in size." if linear else ""
    return Table("Sizes", headings, [[figures(value) for value in values]], note, 0)


def fractions(result: Result) -> Table:
    names = ["gravel", "sand", "fines", "silt", "clay"]
    if any(values.get("cobbles") for values in result.fractions.values()):
        names.insert(0, "cobbles")
    rows = [
        [SYSTEM_TITLES[system], *(fixed(values.get(name)) for name in names)]
        for system, values in result.fractions.items()
    ]
    note = "Clay is under 0.002 mm. USDA sand, silt and clay are of the part under 2 mm."
    return Table("Fractions, %", ["System", *(name.title() for name in names)], rows, note)


def sieving(result: Result) -> Table | None:
    if not result.sieving:
        return None
    rows, stages = result.sieving.rows, result.sieving.stages
    openings = [row.opening_mm for row in rows]
    names = sieves.astm_names(openings) or [sieves.metric_name(size) for size in openings]
    cells = [
        [
            name + (f" (split {row.split})" if row.split else ""),
            f"{row.opening_mm:g}",
            fixed(row.retained_g, 2),
            fixed(row.percent_retained),
            fixed(row.percent_passing),
        ]
        for name, row in zip(names, rows, strict=True)
    ]
    if stages[-1].pan_g is not None:
        cells.append(["Pan", "", fixed(stages[-1].pan_g, 2), "", ""])
    notes = [
        f"{f'Split {number}: of' if number else 'Of'} the {stage.basis} mass, {stage.basis_g:.6g} g"
        + ("." if stage.loss_percent is None else f"; loss {fixed(stage.loss_percent, 2)} %.")
        for number, stage in enumerate(stages)
        if stage.basis
    ]
    headings = ["Sieve", "Opening mm", "Retained g", "Retained %", "Passing %"]
    return Table("Sieving", headings, cells, " ".join(notes))


def sedimentation(result: Result) -> Table | None:
    section = result.sheet.hydrometer
    if not section or not result.sedimentation or not result.sedimentation.rows:
        return None
    scale = SCALES[section.scale_name]

    def cells(row: Row) -> list[str]:
        return [
            minutes(row.elapsed_min or row.scheduled_min),
            fixed(row.reading, scale.decimals),
            fixed(row.temperature_c),
            fixed(row.corrected, scale.decimals),
            fixed(row.depth_cm, 2),
            figures(row.diameter_mm),
            fixed(row.percent_of_specimen),
            fixed(row.percent_finer),
            "" if row.status == "ok" else row.status,
        ]

    headings = ["Min", scale.unit, "°C", "Net", "Depth cm", "Size mm", "Specimen %", "Finer %", ""]
    every, note = result.sedimentation.rows, _specimen_note(result)
    rows = (
        [cells(row) for row in thinned(every, 25)] if result.is_trace else list(map(cells, every))
    )
    if len(rows) < len(every):
        note += f" {len(rows)} of {len(every)} readings are shown; JSON and XLSX have all."
    title = f"Sedimentation: {METHODS[section.method_name].title}"
    return Table(title, headings, rows, note, 0)


_VISCOSITY = {
    "history": "the temperatures since time zero",
    "reading": "each reading's temperature",
    "20C": "20 °C",
    "given": "the sheet",
}


def _specimen_note(result: Result) -> str:
    specimen = result.sheet.hydrometer or result.sheet.pipette
    assert specimen and result.sedimentation
    note = f"{specimen.solids_g:.5g} g dry, Gs {result.sheet.sample.gs:g}"
    if specimen.passing_mm:
        note += f", passing {specimen.passing_mm:g} mm ({fixed(result.specimen_percent)} % of the sample)"
    source = _VISCOSITY.get(str(result.sedimentation.conventions.get("viscosity")))
    return f"{note}. Viscosity from {source}." if source else f"{note}."


def pipette(result: Result) -> Table | None:
    section = result.sheet.pipette
    if not section or not result.sedimentation:
        return None
    times = sampling_times_min(section, result.sheet.sample.gs)
    if not result.sedimentation.rows:
        plan = [
            [f"{size:g}", minutes(time)]
            for size, time in zip(section.diameter_mm or (), times or (), strict=False)
        ]
        note = f"At a depth of {section.depth_cm:g} cm, for Gs {result.sheet.sample.gs:g}."
        return Table("Sampling times", ["Size mm", "Min"], plan, note, 0) if plan else None
    rows = [
        [
            minutes(row.elapsed_min or row.scheduled_min),
            fixed(row.temperature_c),
            fixed(row.reading, 4),
            fixed(row.corrected, 4),
            figures(row.diameter_mm),
            fixed(row.percent_of_specimen),
            fixed(row.percent_finer),
            "" if row.status == "ok" else row.status,
        ]
        for row in result.sedimentation.rows
    ]
    headings = ["Min", "°C", "Residue g", "Net g", "Size mm", "Specimen %", "Finer %", ""]
    title = f"Sedimentation: pipette, {section.pipette_ml:g} of {section.volume_ml:g} mL"
    return Table(title, headings, rows, _specimen_note(result), 0)


def given_points(result: Result) -> Table | None:
    if not result.sheet.curve:
        return None
    rows = [[p.source, figures(p.diameter_mm), fixed(p.percent_finer)] for p in result.points]
    return Table("Curve", ["Source", "Size mm", "Finer %"], rows)


def amendments(result: Result) -> Table | None:
    rows = [
        [
            local(from_iso(a.at), "%Y-%m-%d %H:%M"),
            a.operator,
            a.what,
            _value(a.was),
            _value(a.now),
            a.reason,
        ]
        for a in result.record.amendments
    ]
    return (
        Table("Corrections", ["When", "By", "What", "Was", "Now", "Reason"], rows, "", 6)
        if rows
        else None
    )


def _value(value: object) -> str:
    return MISSING if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)


def history(result: Result) -> list[Table]:
    """What happened to a stored test."""
    night = Table("The run", (), [[line] for line in result.record.summary])
    return [table for table in (night, amendments(result)) if table and table.rows]


def findings(result: Result) -> list[Table]:
    """What was found, most wanted first."""
    tables = (
        classes(result),
        sizes(result),
        fractions(result),
        specification(result),
        estimates.uncertainty(result),
        estimates.trace(result),
        derived(result),
    )
    return [t for t in tables if t] if result.points else []


def measurements(result: Result) -> list[Table]:
    tables = (sieving(result), sedimentation(result), pipette(result), given_points(result))
    return [table for table in tables if table]
