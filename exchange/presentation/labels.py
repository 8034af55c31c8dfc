"""Words about a result that every report format uses."""

from core.result.analysis import Result
from core.sheet.methods import method_of
from exchange.files.text import printable


def short_name(result: Result) -> str:
    name = printable(result.sheet.sample.id).replace("\n", " ")
    return (name if len(name) <= 36 else name[:35] + "…") + " (simulated)" * result.record.simulated


def cautions(result: Result) -> list[str]:
    """What must stand on every page, and in every file."""
    codes = {notice.code for notice in result.warnings}
    status = result.record.status
    unfinished = status != "complete" or "unfinished" in codes
    wanted = {
        "SIMULATED: not a test of real soil": result.record.simulated,
        f"UNFINISHED{f' ({status})' * (status != 'complete')}": unfinished,
        "NON-STANDARD METHOD": "non-standard" in codes,
    }
    return [text for text, applies in wanted.items() if applies]


def method(result: Result) -> str:
    sheet, parts = result.sheet, []
    if sieve := sheet.sieve:
        washed = any(stack.washed for stack in (sieve, *sieve.split))
        kind = (
            "Sieving, as percentages given"
            if sieve.percent_passing
            else "Washed sieving"
            if washed
            else "Dry sieving"
        )
        parts.append(kind + ", split" * bool(sieve.split))
    if sheet.hydrometer:
        parts.append(f"{method_of(sheet).title}, {sheet.hydrometer.scale_name}")
    parts += ["Pipette"] * bool(sheet.pipette) + ["Points as given"] * bool(sheet.curve)
    return "; ".join(parts)


_DEPARTURES = (
    "non-standard", "gs-assumed", "no-blank", "nominal-geometry", "temperature-range", "temperature-drift",
    "specimen-too-small", "sieve-overloaded", "mass-loss", "reading-missed", "reading-late",
    "temperature-substituted", "calibration-overdue",
)  # fmt: skip


def departures(result: Result) -> list[str]:
    return [notice.message for notice in result.warnings if notice.code in _DEPARTURES]
