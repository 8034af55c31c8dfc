"""Putting benches' events into one database: each once, in order, and only if its chain holds."""

import re
import sqlite3
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from acquisition.network import messages
from acquisition.store.rows import ChainedEvent
from acquisition.store.writable_log import WritableLog
from core.base.errors import InputError

COUNTS = ("stored", "repeated", "malformed", "oversized", "conflicting")
MOST_WAITING_BYTES = 2**26  # of events that are ahead of a gap; more are asked for again later
MOST_BENCHES = 10_000
_TOPIC = re.compile(rf"{messages.ROOT}/([0-9a-f]{{12}})/({messages.EVENTS}|{messages.STATUS})")


@dataclass
class Remote:
    """What the hub knows of one bench. `waiting` are its events that came ahead of a gap."""

    stored: int
    known: int = 0  # the last event that the bench is known to have sent
    name: str = ""
    online: bool | None = None
    waiting: dict[int, ChainedEvent] = field(default_factory=dict)
    in_conflict: bool = False


def _weight(row: ChainedEvent) -> int:
    return len(row.data) + 500


class Merger:
    """Copies the benches' chains as they are. It decides nothing, and so needs no gate."""

    def __init__(self, log: WritableLog, say: Callable[[str], None]) -> None:
        if log.head(log.bench)[0]:
            raise InputError(f"{log.path} is a bench's database. Give the hub its own with --db.")
        log.query("INSERT OR IGNORE INTO meta VALUES ('role', 'hub')")
        self._log = log
        self._say = say
        self._waiting_bytes = 0
        before = log.live("hub")
        self.counts = Counter(dict.fromkeys(COUNTS, 0) | before.get("counts", {}))
        self.benches = {
            bench: Remote(seq) for bench, seq in log.query("SELECT bench, seq FROM chains")
        }
        for shown in before.get("benches", ()):
            remote = self.benches.setdefault(shown["bench"], Remote(0))
            remote.name = shown["name"]
            remote.online = shown["online"]
            remote.known = shown["events"] + shown["missing"]

    def receive(self, topic: str, payload: bytes) -> None:
        if len(payload) > messages.LARGEST_BYTES:
            self.counts["oversized"] += 1
            return
        try:
            parts = _TOPIC.fullmatch(topic)
            if not parts or parts[1] == self._log.bench:
                raise ValueError("not a bench's topic")
            bench, kind = parts.groups()
            if kind == messages.STATUS:
                self._heard(bench, messages.Status.model_validate_json(payload))
            else:
                rows = messages.events_in(bench, payload)
                self._merge(bench, self._remote(bench), rows)
        except ValueError:
            self.counts["malformed"] += 1

    def _remote(self, bench: str) -> Remote:
        if bench not in self.benches and len(self.benches) >= MOST_BENCHES:
            raise ValueError("too many benches")
        return self.benches.setdefault(bench, Remote(0))

    def _heard(self, bench: str, status: messages.Status) -> None:
        remote = self._remote(bench)
        if remote.online != status.online:
            self._say(
                f"Bench {bench} ({status.name}) is {'online' if status.online else 'offline'}."
            )
        remote.name = status.name
        remote.online = status.online
        if status.seq is not None:
            remote.known = status.seq

    def _merge(self, bench: str, remote: Remote, rows: list[ChainedEvent]) -> None:
        for row in rows:
            remote.known = max(remote.known, row.seq)
            if row.seq <= remote.stored:
                if next(self._log.chain(bench, row.seq - 1, 1)).hash == row.hash:
                    self.counts["repeated"] += 1
                else:
                    self._conflict(remote, row)
                continue
            if self._take(remote, row.seq):
                self.counts["repeated"] += 1
            is_due_soon = row.seq <= remote.stored + messages.MOST_RESENT
            if is_due_soon or self._waiting_bytes < MOST_WAITING_BYTES:
                remote.waiting[row.seq] = row
                self._waiting_bytes += _weight(row)
        if remote.stored + 1 in remote.waiting:
            with self._log.transaction():
                last = self._store(bench, remote)
            self.counts["stored"] += last - remote.stored
            remote.stored = last

    def _take(self, remote: Remote, seq: int) -> ChainedEvent | None:
        if row := remote.waiting.pop(seq, None):
            self._waiting_bytes -= _weight(row)
        return row

    def _store(self, bench: str, remote: Remote) -> int:
        seq, last_hash = self._log.head(bench)
        while row := self._take(remote, seq + 1):
            try:
                if row.digest(last_hash) != row.hash:
                    raise sqlite3.IntegrityError
                self._log.insert(self._kept_apart(row))
            except sqlite3.IntegrityError:
                self._conflict(remote, row)
                break
            seq = row.seq
            last_hash = row.hash
            remote.in_conflict = False
        return seq

    def _kept_apart(self, row: ChainedEvent) -> ChainedEvent:
        """Two benches may import one file. Neither may add to the other's test."""
        owner = self._log.query("SELECT bench FROM events WHERE test_id = ? LIMIT 1", row.test_id)
        if owner and owner[0][0] != row.bench:
            return row._replace(test_id=f"{row.test_id}@{row.bench}")
        return row

    def _conflict(self, remote: Remote, row: ChainedEvent) -> None:
        self.counts["conflicting"] += 1
        if not remote.in_conflict:
            self._say(
                f"Event {row.seq} of bench {row.bench} does not fit its history here, and was dropped. "
                "Was that bench's database restored from a backup, or copied to another bench?"
            )
        remote.in_conflict = True

    def report(self) -> dict[str, Any]:
        benches = [
            {
                "bench": bench,
                "name": remote.name,
                "online": remote.online,
                "events": remote.stored,
                "missing": max(0, remote.known - remote.stored),
            }
            for bench, remote in self.benches.items()
        ]
        return {"benches": benches, "counts": dict(self.counts)}
