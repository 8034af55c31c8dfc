"""Opening the bench screen, with a recorder behind it."""

import gc
import subprocess
import sys
from pathlib import Path

from acquisition.bench.settings import Bench
from acquisition.host import system
from acquisition.recorder.client import RecorderClient
from acquisition.store.event_log import EventLog
from core.base.errors import InputError
from exchange.files.toml_files import read_bench
from soilbench.output import print_results
from soilbench.places import Places
from soilbench.service import recorder_command
from tui.app.bench_app import BenchApp


class Launcher:
    """Starts a recorder that outlives this process, and ends when it has nothing to do."""

    def __init__(self, db: Path, bench: Path) -> None:
        self._output = Path(f"{db}.out")
        self._command = [*recorder_command(db, bench), "--until-idle"]
        self.process: subprocess.Popen[bytes] | None = None

    def __call__(self) -> None:
        if self.process is None or self.process.poll() is not None:
            self.process = system.start_detached(self._command, self._output)


def _is_hub(db: Path) -> bool:
    try:
        with EventLog(db) as log:
            return log.is_hub
    except InputError:  # there is no database yet
        return False


def open_bench(places: Places) -> None:
    if not sys.stdout.isatty():
        raise InputError(
            "The bench screen needs a terminal. See `soilbench --help` for the commands."
        )
    # Full collections over a night's trace paused the screen for over 100 ms each.
    gc.freeze()
    gc.set_threshold(20_000, 20, 100)
    if _is_hub(places.db):
        lab = read_bench(places.bench, missing_ok=True).lab
        BenchApp(
            RecorderClient(places.db, read_only=True), Bench.parse({"lab": lab.to_dict()})
        ).run()
        return
    while True:
        bench = read_bench(places.bench, missing_ok=True)
        window = RecorderClient(places.db, launch=Launcher(places.db, places.bench))
        if BenchApp(window, bench, places.bench).run() != "demo":
            return
        from soilbench.demo import play

        if result := play(None, on_screen=True):
            print_results([result], as_json=False)
