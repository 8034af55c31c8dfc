"""Whole commands, from start to exit, as the database and the trace grow. The median of five."""

import subprocess
import time
from statistics import median

from acquisition.bench.settings import Bench
from acquisition.store.writable_log import WritableLog
from benchmarks.common import command, median_cost, report, scratch, start, write_bench
from benchmarks.staging import fill_history, staged_bench, staged_test
from simulators.lab import Lab
from simulators.soil import SOILS


def _stored() -> None:
    for count in (1000, 10_000):
        with scratch() as folder:
            fill_history(folder / "lab.db", count)
            for arguments in (("list",), ("show", "250101-000500"), ("show", "BH500")):
                seconds = median_cost(command(folder, *arguments)).seconds
                report(f"{' '.join(arguments)}, {count} tests", f"{seconds:.2f} s", "1 s")


def _resume_s(trace_s: float) -> float:
    """Until the recorder has stored that it is back."""
    with scratch() as folder, Lab(time.monotonic) as lab:
        lab.add_station("1", SOILS["silt"])
        write_bench(folder, lab.bench)
        with WritableLog(folder / "lab.db") as log:
            log.append(
                staged_test(Bench.parse(lab.bench), 1, "S", "silt", "1", 1430, trace_s, time.time())
            )
        began = time.perf_counter()
        with start(folder, "resume", stderr=subprocess.PIPE) as run:
            next(line for line in run.stderr or () if "resumed at" in line)
            seconds = time.perf_counter() - began
            run.kill()
    return seconds


def main() -> None:
    with scratch() as folder:
        report("--help", f"{median_cost(command(folder, '--help')).seconds:.2f} s", "0.3 s")
    _stored()
    for trace_s in (10, 1):
        size = f"{86_400 // trace_s} trace values"
        target = "1 s" if trace_s == 10 else ""
        with scratch() as folder:
            with WritableLog(folder / "lab.db") as log:
                log.append(staged_test(staged_bench(), 1, "S", "silt", "1", 1500, trace_s))
            replay = command(folder, "replay", "S", "--headless", "--speed", "max", "--json")
            report(f"replay, {size}", f"{median_cost(replay).seconds:.2f} s", target)
        report(f"resume, {size}", f"{median(_resume_s(trace_s) for _ in range(3)):.2f} s", target)
