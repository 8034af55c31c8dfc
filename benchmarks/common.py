"""What several benchmarks need."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomlkit


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="soilbench-bench-") as folder:
        yield Path(folder)


def write_bench(folder: Path, bench: dict[str, Any], **recording: float) -> None:
    (folder / "bench.toml").write_text(
        tomlkit.dumps(bench | {"recording": {"keep_awake": False, **recording}})
    )


def write_sheet(folder: Path, station: str, seconds: Sequence[float]) -> Path:
    section = {
        "dry_mass_g": 50.0,
        "station": station,
        "schedule_min": [time / 60 for time in seconds],
    }
    path = folder / f"{station}.toml"
    path.write_text(
        tomlkit.dumps(
            {"sample": {"id": f"S{station}", "specific_gravity": 2.7}, "hydrometer": section}
        )
    )
    return path


def command(folder: Path, *arguments: object) -> list[str]:
    files = ["--db", str(folder / "lab.db"), "--bench", str(folder / "bench.toml")]
    return [sys.executable, "-m", "soilbench", *map(str, arguments), *files]


def start(folder: Path, *arguments: object, **options: Any) -> subprocess.Popen[str]:
    quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    return subprocess.Popen(command(folder, *arguments), encoding="utf-8", **quiet | options)


def report(what: str, figure: str, target: str = "") -> None:
    print(f"{what:<58} {figure}{f'   (target: {target})' if target else ''}", flush=True)
