"""Sieve masses to D-values and a USCS class, for one sample, from plain Python values."""

import importlib.util
import timeit
from collections.abc import Callable

import soilbench
from benchmarks.common import report

OPENINGS_MM = [9.5, 4.75, 2.0, 0.85, 0.425, 0.25, 0.15, 0.075]
RETAINED_G, PAN_G = [0.0, 53.0, 76.0, 73.0, 142.0, 85.0, 120.5, 80.0], 20.5
LIMITS = {"liquid_limit": 30, "plastic_limit": 20}


def ours() -> str | None:
    sieve = {"opening_mm": OPENINGS_MM, "retained_g": RETAINED_G, "pan_g": PAN_G}
    result = soilbench.analyze({"sample": {"id": "S", **LIMITS}, "sieve": sieve})
    _ = result.d10_mm, result.d30_mm, result.d60_mm, result.cu, result.cc
    return result.uscs.symbol


def theirs() -> str | None:
    import geoeq

    data = geoeq.sieve_ana(OPENINGS_MM, RETAINED_G, total_mass=sum(RETAINED_G) + PAN_G)
    _ = geoeq.grain_d10(data), geoeq.grain_d30(data), geoeq.grain_d60(data)
    passing, fines = data["percent_finer"][1], data["percent_finer"][-1]
    found = geoeq.classify_uscs(
        30, 20, 100 - passing, passing - fines, fines, geoeq.grain_Cu(data), geoeq.grain_Cc(data)
    )
    return str(found["symbol"])


def _microseconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=300, repeat=15)) / 300 * 1e6


def main() -> None:
    own = _microseconds(ours)
    report("soilbench, with its checks of the input", f"{own:.0f} µs ({ours()})")
    if not importlib.util.find_spec("geoeq"):
        report("geoeq", "not installed")
        return
    other = _microseconds(theirs)
    report("geoeq", f"{other:.0f} µs ({theirs()}), {other / own:.1f} times as long", "2 times")
