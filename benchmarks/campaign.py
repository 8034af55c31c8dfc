"""Real recorder processes, killed at random amid other faults. The simulators' own record is the judge.

Every value that a probe sends is unique, so each stored one can be traced to the moment it was sent.
"""

import itertools
import random
import re
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

from acquisition.host.clock import from_iso
from acquisition.store.audit import audit
from acquisition.store.event_log import EventLog
from benchmarks.common import report, scratch, start, write_bench, write_sheet
from simulators.device import Device, Fault
from simulators.devices.line import LineProbe
from simulators.lab import Lab
from simulators.soil import SOILS

RUNS = 200
SECONDS = (0.5, 1, 2.8, 3.3, 5, 5.5, 7.2, 8)
TIMEOUT_S = 0.25
FAILURES = ("lost", "doubled", "invented", "unaccounted", "unsound")
WIRE_FAULTS: tuple[Fault, ...] = ("silent", "garbled", "truncated", "late", "babbling")
FAULTS = (*WIRE_FAULTS, "unplugged", "restarted", "locked", "disk-full", "suspended", "hung-up")


class Run:
    def __init__(self, seed: int, folder: Path, lab: Lab) -> None:
        self.random, self.folder, self.lab = random.Random(seed), folder, lab
        self.tally: Counter[str] = Counter()
        self.acknowledged: set[float] = set()
        self.started = threading.Event()
        self.readers: list[threading.Thread] = []
        values = itertools.count(100_300)
        for name in "12":
            lab.add_station(name, SOILS["silt"])
            probe = LineProbe(lambda: next(values) / 1e5)
            probe.late_s = 2 * TIMEOUT_S
            lab.attach(
                f"probe{name}",
                probe,
                protocol="line",
                request="R\r\n",
                unit="g/cm3",
                timeout_s=TIMEOUT_S,
            )
        write_bench(folder, lab.bench, trace_interval_s=0.2)
        self.launch("run", *(write_sheet(folder, name, SECONDS) for name in "12"))

    def launch(self, *arguments: object) -> None:
        process = self.process = start(self.folder, *arguments, stderr=subprocess.PIPE)
        self.is_up = threading.Event()

        def listen(is_up: threading.Event) -> None:
            assert process.stderr
            with process.stderr:
                for line in process.stderr:
                    self.tally["unsound"] += "Traceback" in line
                    if ": time zero" in line or ": resumed" in line:
                        self.started.set()
                        is_up.set()
                    if shown := re.search(r"min: (1\.\d{5}) g/cm", line):
                        self.acknowledged.add(float(shown[1]))

        self.readers.append(threading.Thread(target=listen, args=(self.is_up,)))
        self.readers[-1].start()

    def stored_values(self) -> list[tuple[str, str, float]]:
        with EventLog(self.folder / "lab.db") as log:
            return log.query(
                "SELECT station, taken_at, reading FROM tests JOIN ("
                " SELECT test_id, taken_at, reading FROM readings UNION ALL"
                " SELECT test_id, taken_at, reading FROM trace) USING (test_id) WHERE reading IS NOT NULL"
            )

    def kill(self) -> None:
        self.acknowledged |= {
            value for _, _, value in self.stored_values()
        }  # as a screen would show them
        self.tally["kills"] += self.process.poll() is None
        self.process.kill()
        self.process.wait()
        time.sleep(self.random.uniform(0, 0.5))
        self.launch("resume")

    def fault(self, name: str, seconds: float) -> None:
        self.tally["faults"] += 1
        cable = self.lab.cables[self.random.choice(["probe1", "probe2", "bath"])]
        if wire := next((fault for fault in WIRE_FAULTS if fault == name), None):
            cable.device.inject(wire, self.random.randint(1, 3))
        elif name == "unplugged":
            cable.unplug()
            self.wait(seconds)
            cable.plug_in()
        elif name == "restarted":
            cable.restart()
        elif name == "locked":
            with closing(sqlite3.connect(self.folder / "lab.db", timeout=30)) as other:
                other.execute("BEGIN IMMEDIATE")
                self.wait(2 + seconds)
        elif self.is_up.is_set() and self.process.poll() is None:
            with suppress(ProcessLookupError):
                self.disturb(name, seconds)

    def disturb(self, name: str, seconds: float) -> None:
        if sys.platform != "linux":
            return
        import resource

        process = self.process
        if name == "hung-up":
            process.send_signal(signal.SIGHUP)
        elif name == "suspended":
            process.send_signal(signal.SIGSTOP)
            time.sleep(seconds)
            process.send_signal(signal.SIGCONT)
        else:  # no file may grow, which is how a full disk looks to SQLite
            usual = resource.prlimit(process.pid, resource.RLIMIT_FSIZE)
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
            self.wait(seconds)
            if process.poll() is None:
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, usual)

    def wait(self, seconds: float) -> None:
        """Sometimes the kill comes in the middle of another fault."""
        time.sleep(seconds)
        if self.random.random() < 0.3:
            self.kill()

    def play(self) -> None:
        assert self.started.wait(60), "the test never started"
        end, kill_at = (
            time.monotonic() + SECONDS[-1],
            time.monotonic() + self.random.uniform(0, SECONDS[-1] - 1),
        )
        while (now := time.monotonic()) < end or kill_at < end:
            if now >= kill_at:
                self.kill()
                kill_at = time.monotonic() + self.random.uniform(1, 2 * SECONDS[-1])
            elif self.random.random() < 0.08:
                self.fault(self.random.choice(FAULTS), self.random.uniform(0.2, 1))
            time.sleep(self.random.uniform(0, 0.1))
        for _ in range(3):  # a resume that met a fault as it started may itself have failed
            if self.process.wait(90) == 0:
                break
            self.launch("resume")
        self.process.wait(90)
        for reader in self.readers:
            reader.join()

    def judge(self) -> None:
        stored = self.stored_values()
        values = Counter(value for _, _, value in stored)
        self.tally["lost"] += len(self.acknowledged - values.keys())
        self.tally["doubled"] += sum(count - 1 for count in values.values())
        for station, taken_at, value in stored:
            self.tally["invented"] += not _was_sent(
                self.lab.cables[f"probe{station}"].device, value, from_iso(taken_at)
            )
        with EventLog(self.folder / "lab.db") as log:
            self.tally["unsound"] += not all(found.ok for found in audit(log))
            self.tally["unaccounted"] += len(log.unfinished())
            for test in log.summaries():
                rows = log.query(
                    "SELECT * FROM readings WHERE test_id = ? ORDER BY number", test.test_id
                )
                self.tally["unaccounted"] += [row[1] for row in rows] != list(
                    range(1, len(SECONDS) + 1)
                )
                for _, _, scheduled, elapsed, taken_at, status, *_ in rows:
                    self.tally[status] += 1
                    if status != "missed":
                        true_min = (from_iso(taken_at) - from_iso(test.started_at or "")) / 60
                        on_time = status == "late" or elapsed - scheduled <= 0.5 / 60
                        self.tally["invented"] += not (
                            abs(elapsed - true_min) < 0.002 and elapsed >= scheduled and on_time
                        )
        self.tally["values"] += len(stored)
        self.tally["acknowledged"] += len(self.acknowledged)


def _was_sent(device: Device, value: float, at: float) -> bool:
    """And within one timeout before the time stored, so that a late reply would show."""
    return any(
        sent.value == value and -0.1 < at - sent.at < TIMEOUT_S + 0.1 for sent in device.sent
    )


def one_run(seed: int) -> Counter[str]:
    with scratch() as folder, Lab(time.monotonic, noise=0) as lab:
        run = Run(seed, folder, lab)
        try:
            run.play()
        finally:
            run.process.kill()
        run.judge()
    return run.tally


def main() -> None:
    with ThreadPoolExecutor(4) as pool:
        tallies = list(pool.map(one_run, range(RUNS)))
    total = sum(tallies, Counter[str]())
    report(f"{RUNS} runs", f"{total['kills']} kills, {total['faults']} other faults")
    report(
        "Scheduled readings",
        ", ".join(f"{total[status]} {status}" for status in ("ok", "late", "missed")),
    )
    report(
        "Values stored, with the trace",
        f"{total['values']}, of which {total['acknowledged']} seen before the end",
    )
    for failure in FAILURES:
        seeds = [seed for seed, tally in enumerate(tallies) if tally[failure]]
        report(failure, f"{total[failure]}{f' in seeds {seeds}' if seeds else ''}", "0")
