"""A result as the JSON object that users' scripts read. Keys may be added, never renamed."""

from typing import TYPE_CHECKING, Any

from core.base.version import VERSION
from core.classify.outcome import Classification
from core.result.outlook import trace_json
from core.sedimentation.pipette import sampling_times_min

if TYPE_CHECKING:
    from core.result.analysis import Result


def _class(found: Classification, **keys: object) -> dict[str, object]:
    return keys | {"candidates": list(found.candidates), "missing": list(found.missing)}


def result_json(result: "Result") -> dict[str, Any]:
    sheet, record, settled = result.sheet, result.record, result.sedimentation
    rows = [row._asdict() for row in settled.rows] if settled else []
    sieving, verdict = result.sieving, result.specification
    return {
        "test_id": record.test_id,
        "sample_id": sheet.sample.id,
        "status": record.status,
        "started_at": record.started_at,
        "simulated": record.simulated,
        "version": VERSION,
        "recorded_by_version": record.recorded_by,
        "sample": sheet.sample.to_dict(),
        "d10_mm": result.d10_mm,
        "d30_mm": result.d30_mm,
        "d50_mm": result.d50_mm,
        "d60_mm": result.d60_mm,
        "cu": result.cu,
        "cc": result.cc,
        "fractions": result.fractions,
        "grading": {
            "kind": result.grading.kind,
            "gaps": [gap._asdict() for gap in result.grading.gaps],
        },
        "uscs": _class(result.uscs, symbol=result.uscs.symbol, name=result.uscs.name),
        "aashto": _class(
            result.aashto, group=result.aashto.symbol, group_index=result.aashto.group_index
        ),
        "usda": _class(result.usda, texture=result.usda.symbol),
        "is1498": _class(result.is1498, symbol=result.is1498.symbol),
        "percentiles_mm": {
            f"{percent:g}": result.d(percent) for percent in sheet.options.percentiles
        },
        "folk_ward": result.folk_ward and result.folk_ward._asdict(),
        "permeability": {name: k._asdict() for name, k in result.permeability._asdict().items()},
        "fits": {model: fit and fit._asdict() for model, fit in result.fits.items()},
        "specification": verdict
        and verdict._asdict() | {"checks": [c._asdict() for c in verdict.checks]},
        "clay_forecast": result.clay_forecast and result.clay_forecast._asdict(),
        "uncertainty": result.uncertainty and result.uncertainty.to_dict(),
        "trace": trace_json(result),
        "curve": [point._asdict() for point in result.points],
        "sieve": [row._asdict() for row in sieving.rows] if sieving else [],
        "sieve_stages": [stage._asdict() for stage in sieving.stages] if sieving else [],
        "hydrometer": rows if sheet.hydrometer else [],
        "pipette": rows if sheet.pipette else [],
        "pipette_times_min": sheet.pipette and sampling_times_min(sheet.pipette, sheet.sample.gs),
        "conventions": {
            "interpolation": sheet.options.interpolation,
            **(settled.conventions if settled else {}),
        },
        "instruments": [used._asdict() for used in record.instruments],
        "amendments": [amendment._asdict() for amendment in record.amendments],
        "summary": list(record.summary),
        "warnings": [notice._asdict() for notice in result.warnings],
    }
