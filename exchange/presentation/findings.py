"""What was found: the classes, the sizes, the fractions and what follows from them."""

from core.base.numbers import figures, fixed
from core.classify.outcome import in_words
from core.grading.fractions import SYSTEM_TITLES
from core.result.analysis import Result
from exchange.presentation import estimates
from exchange.presentation.table import Table

_VERDICTS = {True: "pass", False: "FAIL", None: "not determined"}


def findings(result: Result) -> list[Table]:
    """Most wanted first. Any curve has the first three: the classes, the sizes and the fractions."""
    if not result.points:
        return []
    tables = (
        _classes(result),
        _sizes(result),
        _fractions(result),
        _specification(result),
        estimates.uncertainty(result),
        estimates.trace(result),
        _derived(result),
    )
    return [table for table in tables if table]


def _classes(result: Result) -> Table:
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


def _sizes(result: Result) -> Table:
    columns = [
        ("D10 mm", result.d10_mm),
        ("D30 mm", result.d30_mm),
        ("D50 mm", result.d50_mm),
        ("D60 mm", result.d60_mm),
        ("Cu", result.cu),
        ("Cc", result.cc),
    ]
    for percent in result.sheet.options.percentiles:
        columns.append((f"D{percent:g} mm", result.d(percent)))
    headings = [heading for heading, _ in columns]
    row = [figures(value) for _, value in columns]
    note = "Interpolated linearly in size." if result.curve.interpolation == "linear" else ""
    return Table("Sizes", headings, [row], note, text_columns=0)


def _fractions(result: Result) -> Table:
    names = ["gravel", "sand", "fines", "silt", "clay"]
    if any(percents.get("cobbles") for percents in result.fractions.values()):
        names.insert(0, "cobbles")
    rows = [
        [SYSTEM_TITLES[system], *(fixed(percents.get(name)) for name in names)]
        for system, percents in result.fractions.items()
    ]
    note = "Clay is under 0.002 mm. USDA sand, silt and clay are of the part under 2 mm."
    return Table("Fractions, %", ["System", *(name.title() for name in names)], rows, note)


def _specification(result: Result) -> Table | None:
    verdict = result.specification
    if not verdict:
        return None
    headings = ["Size mm", "Min %", "Max %", "Finer %", "Verdict"]
    rows = [
        [
            f"{check.diameter_mm:g}",
            f"{check.min_percent:g}",
            f"{check.max_percent:g}",
            fixed(check.percent_finer),
            _VERDICTS[check.passes],
        ]
        for check in verdict.checks
    ]
    return Table(verdict.name, headings, rows, text_columns=0)


def _derived(result: Result) -> Table | None:
    wording = {
        "USCS gravel, %": _subdivisions(result, "gravel", ("coarse", "fine")),
        "USCS sand, %": _subdivisions(result, "sand", ("coarse", "medium", "fine")),
        "Folk and Ward": _folk_and_ward(result),
        "k, Hazen": _permeability(result.permeability.hazen.k_m_per_s),
        "k, Kozeny-Carman": _permeability(result.permeability.kozeny_carman.k_m_per_s),
    }
    rows = [[label, words] for label, words in wording.items() if words]
    rows += _fit_rows(result)
    return Table("Derived", (), rows) if rows else None


def _subdivisions(result: Result, fraction: str, grades: tuple[str, ...]) -> str | None:
    """None unless every grade is known, and the soil has some of this fraction."""
    percents = {grade: result.fractions["uscs"][f"{grade}_{fraction}"] for grade in grades}
    if None in percents.values() or not any(percents.values()):
        return None
    return ", ".join(f"{grade} {fixed(percent)}" for grade, percent in percents.items())


def _folk_and_ward(result: Result) -> str | None:
    found = result.folk_ward
    if not found:
        return None
    return (
        f"mean {found.mean_phi:.2f} φ, sorting {found.sorting_phi:.2f} φ, "
        f"skewness {found.skewness:.2f}, kurtosis {found.kurtosis:.2f}: {found.description}"
    )


def _permeability(k_m_per_s: float | None) -> str | None:
    return f"about {k_m_per_s:.0e} m/s" if k_m_per_s else None


def _fit_rows(result: Result) -> list[list[str]]:
    rows = []
    for fit in filter(None, result.fits.values()):
        parameters = ", ".join(f"{name} {value:.4g}" for name, value in fit.parameters.items())
        words = f"{fit.equation}; {parameters}; R² {fit.r_squared:.4f}"
        if not fit.rises:
            words += "; falls with size in places"
        rows.append([f"Fit, {fit.model}", words])
    return rows
