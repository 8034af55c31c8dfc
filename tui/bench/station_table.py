"""The bench screen's table: what stands at each station, and what is still in hand."""

from typing import NamedTuple

from acquisition.bench.settings import Bench
from acquisition.host.clock import duration, local
from acquisition.recorder.client import RecorderClient
from acquisition.records.narration import reading_text
from acquisition.records.next_action import NextAction, next_action
from acquisition.records.state import State
from acquisition.store.event_log import ListedTest
from core.base.numbers import MISSING, fixed
from tui.widgets.grid import clipped

RECENT = 200  # tests looked at for what is in hand, or last stood at a station
HEADINGS = ("Stn", "Sample", "Elapsed", "Next", "Last", "°C", "State")


class Place(NamedTuple):
    station: str | None
    test_id: str | None
    idle: ListedTest | None = None  # for a test that is not settling


def find_places(window: RecorderClient, bench: Bench) -> list[Place]:
    recent = window.log.summaries(limit=RECENT)
    at: dict[str, Place] = {name: Place(name, None) for name in bench.stations}
    for test in sorted(recent, key=lambda test: test.started_at or ""):
        if test.station in at and test.ended_at:
            at[test.station] = Place(test.station, test.test_id, test)
    elsewhere = []
    for state in window.cylinders():
        name = state.setup.station_name if state.setup else ""
        if name in at and (at[name].idle or not at[name].test_id):
            at[name] = Place(name, state.test_id)
        else:
            host = window.remote.get(state.test_id, {}).get("name")
            elsewhere.append(Place(f"{name} {host}" if host else name, state.test_id))
    in_hand = [Place(None, test.test_id, test) for test in recent if test.status == "open"]
    return [*at.values(), *elsewhere, *in_hand]


def table(
    places: list[Place], window: RecorderClient, width: int
) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    rows = [_row(place, window, width) for place in places]
    if width < 140:
        return HEADINGS, rows
    return (*HEADINGS, "Project", "Readings", "Ends"), [
        row + _more(p, window) for row, p in zip(rows, places, strict=True)
    ]


def _more(place: Place, window: RecorderClient) -> tuple[str, ...]:
    if place.test_id is None or place.idle:
        return (clipped(place.idle.project or "", 24) if place.idle else "", "", "")
    state = window.brief(place.test_id)
    assert state.setup
    slots, marks = state.setup.slots, {"reading_taken": "●", "reading_missed": "✗"}
    progress = [
        marks[state.outcomes[s.position].kind] if s.position in state.outcomes else "·"
        for s in slots
    ]
    end = window.clock.wall() - (window.elapsed_s(state) or 0) + slots[-1].due_s
    return (
        clipped(state.sheet.sample.project or "", 24),
        clipped(" ".join(progress), 32),
        local(end + 0.5),
    )


def _row(place: Place, window: RecorderClient, width: int) -> tuple[str, ...]:
    wide = width >= 120
    station, room = (
        clipped(place.station or MISSING, 12 if wide else 4),
        30 if wide else max(8, width - 64),
    )
    if place.test_id is None:
        return (station, "", "", "", "", "", "free")
    if place.idle:
        word = {"open": "in hand", "complete": "✓ done, free"}.get(
            place.idle.status, "aborted, free"
        )
        return (station, clipped(place.idle.sample_id, room), "", "", "", "", word)
    state = window.brief(place.test_id)
    sample, elapsed_s = clipped(state.sheet.sample.id, room), window.elapsed_s(state)
    start = (station, sample, duration(elapsed_s or 0))
    if not window.is_recording(state):
        return (*start, MISSING, MISSING, MISSING, "✗ interrupted")
    due = next_action(state, elapsed_s)
    return (
        *start,
        due.countdown if due else "",
        *_latest(state),
        clipped(_health(state, due), 24 if wide else 14),
    )


def _latest(state: State) -> tuple[str, str]:
    """The last reading and temperature. Those of a lost instrument are not shown."""
    assert state.setup
    station, event = state.setup.station, state.last_reading
    reading = (
        state.observation(event).reading if event and station.hydrometer not in state.lost else None
    )
    warmth = state.warmth.last if state.warmth and station.thermometer not in state.lost else None
    return MISSING if reading is None else reading_text(state, reading).split()[0], fixed(warmth)


def _health(state: State, due: NextAction | None) -> str:
    if state.lost:
        return f"✗ lost {', '.join(state.lost)}"
    if due and due.phase != "wait":
        return f"▶ {due.text.partition(':')[0]}"
    missed = sum(event.kind == "reading_missed" for event in state.outcomes.values())
    return f"! {missed} missed" if missed else "● running"
