"""A result as the JSON object that users' scripts read. Keys may be added, never renamed."""

from typing import TYPE_CHECKING, Any

from core.version import VERSION

if TYPE_CHECKING:
    from core.analysis import Result


def result_json(result: "Result") -> dict[str, Any]:
    sheet, record, settled = result.sheet, result.record, result.sedimentation
    rows = [row._asdict() for row in settled.rows] if settled else []
    sieving = result.sieving
    return {
        "test_id": record.test_id,
        "sample_id": sheet.sample.id,
        "status": record.status,
        "started_at": record.started_at,
        "simulated": record.simulated,
        "version": VERSION,
        "sample": sheet.sample.to_dict(),
        "d10_mm": result.d10_mm,
        "d30_mm": result.d30_mm,
        "d50_mm": result.d50_mm,
        "d60_mm": result.d60_mm,
        "cu": result.cu,
        "cc": result.cc,
        "fractions": result.fractions,
        "curve": [point._asdict() for point in result.points],
        "sieve": [row._asdict() for row in sieving.rows] if sieving else [],
        "sieve_stages": [stage._asdict() for stage in sieving.stages] if sieving else [],
        "hydrometer": rows if sheet.hydrometer else [],
        "conventions": {
            "interpolation": sheet.options.interpolation,
            **(settled.conventions if settled else {}),
        },
        "warnings": [notice._asdict() for notice in result.warnings],
    }
