"""One test's events as a .jsonl file, which replays or imports on another machine."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from acquisition.records.replay import Player
from acquisition.records.results import result_of
from acquisition.records.state import fold
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from core.base.errors import InputError, SoilbenchError
from core.base.version import VERSION
from exchange.files.text import decode, read_bytes

FORMAT, FORMAT_VERSION = "soilbench-recording", 1


def _own(events: Sequence[Event]) -> list[Event]:
    """Without the marks of its travels."""
    return [event for event in events if event.kind != "recording_imported"]


def _digest(test_id: str | None, lines: list[str]) -> str:
    """Of the content, so that a file saved again with other spacing or key order still opens."""
    plain = (json.dumps(json.loads(line), sort_keys=True, separators=(",", ":")) for line in lines)
    try:
        return hashlib.sha256("\n".join([test_id or "", *plain]).encode()).hexdigest()
    except (ValueError, RecursionError):
        return "not JSON"


def recording_bytes(events: Sequence[Event]) -> bytes:
    test_id = (events[0].test_id or "").partition("@")[0]  # less a hub's mark
    lines = [
        json.dumps({"kind": e.kind, "at": e.at, "data": e.data}, separators=(",", ":"))
        for e in _own(events)
    ]
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "version": VERSION,
        "test_id": test_id,
    }
    head |= {"events": len(lines), "sha256": _digest(test_id, lines)}
    return "\n".join([json.dumps(head), *lines, ""]).encode()


def read_recording(path: Path) -> list[Event]:
    first, *lines = [
        line.strip() for line in decode(read_bytes(path), path)[0].split("\n") if line.strip()
    ] or [""]
    try:
        head = json.loads(first)
        if head["format"] != FORMAT:
            raise ValueError
        newer, count, test_id, digest = (
            head["format_version"] > FORMAT_VERSION,
            head["events"],
            head["test_id"],
            head["sha256"],
        )
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(f"{path}: is not a soilbench recording") from None
    if newer:
        raise InputError(f"{path}: was written by a newer soilbench; upgrade to open it")
    if len(lines) != count:
        raise InputError(f"{path}: holds {len(lines)} of its {count} events; it was cut or edited")
    if not isinstance(test_id, str) or "@" in test_id or _digest(test_id, lines) != digest:
        raise InputError(f"{path}: was altered or damaged after it was exported")
    try:
        events = [
            Event(row["kind"], test_id, row["at"], row["data"]) for row in map(json.loads, lines)
        ]
        Player(events)
        json.dumps([result_of(fold(events)).to_dict(), events], allow_nan=False)
    except Exception as error:  # nothing that cannot be shown may get into a database
        raise InputError(f"{path}: holds an event that cannot be used ({error})") from None
    return events


def store_recording(log: EventLog, events: Sequence[Event], source: Path, at: str) -> bool:
    """False if it adds nothing. A later copy of a test imported unfinished adds the rest."""
    test_id = events[0].test_id or ""
    stored = log.events(test_id)
    known = _own(stored)
    if known[: len(events)] == list(events):
        return False
    if known and (known != events[: len(known)] or len(known) == len(stored)):
        raise SoilbenchError(f"{source}: test {test_id} is here already, with another history")
    log.append(
        [*events[len(known) :], Event("recording_imported", test_id, at, {"file": source.name})]
    )
    return True
