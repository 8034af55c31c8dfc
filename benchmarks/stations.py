"""From a reading's due time to its request's arrival at the device, on pseudo-terminals in real time."""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from statistics import median, quantiles

from acquisition.host.clock import from_iso
from benchmarks.common import command, report, scratch, write_bench, write_sheet
from simulators.lab import Lab
from simulators.soil import SOILS

DUE_S = [5.0 * n for n in range(1, 13)]
BARE = """
import asyncio, json, os, sys, time, serial

async def station(name, offset, due_s):
    port = serial.Serial(name, timeout=0)
    loop.add_reader(port.fd, os.read, port.fd, 99)
    for seconds in due_s:
        await asyncio.sleep(offset + seconds - time.time())
        os.write(port.fd, b"R\\r\\n")
    loop.remove_reader(port.fd)

async def main(zeros, due_s):
    await asyncio.gather(*(station(name, zero, due_s) for name, zero in zeros.items()))

loop = asyncio.new_event_loop()
loop.run_until_complete(main(*json.load(sys.stdin)))
"""


def _delays(name: str, lab: Lab, zeros: dict[str, float], target: str = "") -> None:
    by_round: list[list[float]] = [[] for _ in DUE_S]
    for station, zero in zeros.items():
        arrivals = [at for at, _ in lab.cables[f"probe{station}"].device.commands]
        for delays, seconds in zip(by_round, DUE_S, strict=True):
            due = zero + seconds
            delays.append(1000 * (next(at for at in arrivals if at > due - 0.002) - due))
    every = [delay for delays in by_round for delay in delays]
    drift = median(by_round[-1]) - median(by_round[0])
    figure = f"median {median(every):.1f}, p99 {quantiles(every, n=100)[98]:.1f} ms; drift {drift:+.1f} ms"
    report(name, figure, target)


def _measure(names: Sequence[str]) -> None:
    with scratch() as folder, Lab(time.monotonic) as lab:
        for name in names:
            lab.add_station(name, SOILS["silt"])
        write_bench(folder, lab.bench)
        sheets = [write_sheet(folder, name, DUE_S) for name in names]
        output = subprocess.check_output(
            command(folder, "run", *sheets, "--json"), stderr=subprocess.DEVNULL
        )
        results = [json.loads(line) for line in output.splitlines()]
        zeros = {result["sample_id"][1:]: from_iso(result["started_at"]) for result in results}
        statuses = [row["status"] for result in results for row in result["hydrometer"]]
        _delays(
            f"{len(names)} stations, soilbench run",
            lab,
            zeros,
            "p99 20 ms" if len(names) > 100 else "",
        )
        spread_ms = 1000 * (max(zeros.values()) - min(zeros.values()))
        report(
            "  readings on time",
            f"{statuses.count('ok')} of {len(statuses)}; all due within {spread_ms:.0f} ms",
        )
        shift = time.time() + 1 - min(zeros.values())
        zeros = {name: zero + shift for name, zero in zeros.items()}
        ports = {lab.cables[f"probe{name}"].port: zero for name, zero in zeros.items()}
        subprocess.run(
            [sys.executable, "-c", BARE], input=json.dumps([ports, DUE_S]).encode(), check=True
        )
        _delays(f"{len(names)} stations, a bare asyncio loop", lab, zeros)


def main() -> None:
    for count in (12, 128):
        _measure([str(number) for number in range(count)])
