"""How the bench is doing, seen from outside the recorder."""

from pathlib import Path
from typing import Any

from acquisition.alarms.active import open_alarms
from acquisition.host.clock import from_iso, iso
from acquisition.recorder.client import RecorderClient
from acquisition.records.next_action import next_action
from acquisition.records.state import State
from acquisition.records.summary import summary

RECENT_S = 72 * 3600  # a weekend


def recently_ended(window: RecorderClient, most: int = 200) -> list[str]:
    """Newest first."""
    sql = (
        "SELECT test_id, at FROM events WHERE kind = 'sedimentation_ended' ORDER BY id DESC LIMIT ?"
    )
    since = window.clock.wall() - RECENT_S
    return [test_id for test_id, at in window.log.query(sql, most) if from_iso(at) > since]


def _test(window: RecorderClient, state: State) -> dict[str, Any]:
    status = state.status(window.is_recording(state))
    due = next_action(state, window.elapsed_s(state)) if status == "running" else None
    return {
        "test_id": state.test_id,
        "sample_id": state.sheet.sample.id,
        "station": state.setup.station_name if state.setup else None,
        "status": status,
        "next_reading_at": iso(window.clock.wall() + due.left_s) if due else None,
        "summary": summary(state),
    }


def bench_status(db: Path) -> dict[str, Any]:
    window = RecorderClient(db, read_only=True)
    with window.log:
        window.refresh()
        tests = [
            _test(window, state)
            for state in (*window.cylinders(), *map(window.brief, recently_ended(window, 20)))
        ]
        alarms, log = open_alarms(window.log), window.log
        hub, published, cut_off = log.live("hub"), log.live("published"), window.hub_is_cut_off
        waiting = log.head(log.bench)[0] - published.get("seq", 0)
    recorder = (
        "not-writing"
        if window.recorder_silent
        else "running"
        if window.recorder_running
        else "stopped"
    )
    trouble = (
        alarms
        or cut_off
        or recorder == "not-writing"
        or any(test["status"] == "interrupted" for test in tests)
    )
    return {
        "ok": not trouble,
        "recorder": recorder,
        "tests": tests,
        "alarms": [a._asdict() for a in alarms],
        "publishing": {"waiting": waiting, "trouble": published["trouble"]} if published else None,
        "hub": hub | {"connected": not cut_off} if hub else None,
    }


def hub_lines(report: dict[str, Any]) -> list[str]:
    states = {True: "online", False: "offline", None: "not heard from"}
    lines = [
        f"Bench {b['bench']} ({b['name']}): {states[b['online']]}, {b['events']} events"
        + f", {b['missing']} still missing" * bool(b["missing"])
        for b in report["benches"]
    ]
    return [*lines, ", ".join(f"{count} {what}" for what, count in report["counts"].items()) + "."]
