"""The append-only event log, and look-ups in it."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from acquisition.store import database
from acquisition.store.events import ChainedEvent, Event, Kind
from core.base.errors import InputError, SoilbenchError

_STORED = "bench, seq, test_id, kind, at, data, hash"


class ListedTest(NamedTuple):
    """A row of the `tests` view. It says "running" of any test that has started and not ended."""

    test_id: str
    sample_id: str
    project: str | None
    location: str | None
    depth_m: float | None
    status: str
    station: str | None
    created_at: str
    started_at: str | None
    ended_at: str | None
    bench: str


class EventLog:
    def __init__(self, path: Path, write: bool = False, check_pages: bool = False) -> None:
        self.path = path
        self.connection = database.connect(path, write, check_pages)
        self.connection.create_function("casefold", 1, _casefold, deterministic=True)
        meta = dict(self.query("SELECT key, value FROM meta"))
        self.bench: str = meta["bench"]
        self.is_hub = meta.get("role") == "hub"

    def close(self) -> None:
        self.connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def query(self, sql: str, *values: object) -> list[Any]:
        with database.explained(self.path):
            return self.connection.execute(sql, values).fetchall()

    def live(self, key: str) -> dict[str, Any]:
        """What a running process last noted about itself. It is no part of the record."""
        rows = self.query("SELECT value FROM live WHERE key = ?", key)
        return dict(json.loads(rows[0][0])) if rows else {}

    def check_own(self) -> None:
        if self.is_hub:
            raise InputError(f"{self.path} is a hub's copy, and is read-only. Do that at a bench.")

    def head(self, bench: str) -> tuple[int, str]:
        """The number and hash of a bench's last event."""
        rows = self.query("SELECT seq, hash FROM chains WHERE bench = ?", bench)
        return rows[0] if rows else (0, "")

    def append(self, events: Sequence[Event]) -> None:
        """All or none, and on the disk when this returns."""
        self.check_own()
        with database.explained(self.path), database.transaction(self.connection):
            seq, last_hash = self.head(self.bench)
            for event in events:
                row = ChainedEvent.chained(event, self.bench, seq + 1, last_hash)
                try:
                    self.insert(row)
                except sqlite3.IntegrityError as error:
                    # A commit reported as failed can still have reached the disk, and is retried.
                    if "one_outcome_per_reading" not in str(error):
                        raise
                else:
                    seq, last_hash = row.seq, row.hash

    def insert(self, row: ChainedEvent) -> None:
        """Add the next link of a chain, inside the caller's transaction."""
        self.connection.execute(f"INSERT INTO events ({_STORED}) VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        self.connection.execute(
            "REPLACE INTO chains VALUES (?, ?, ?)", (row.bench, row.seq, row.hash)
        )

    def chain(self, bench: str, after_seq: int = 0, limit: int = -1) -> Iterator[ChainedEvent]:
        sql = f"SELECT {_STORED} FROM events WHERE bench = ? AND seq > ? ORDER BY seq LIMIT ?"
        with database.explained(self.path):
            yield from map(
                ChainedEvent._make, self.connection.execute(sql, (bench, after_seq, limit))
            )

    def _stream(self, where: str, *values: object) -> Iterator[tuple[int, Event]]:
        sql = f"SELECT id, kind, test_id, at, data FROM events WHERE {where} ORDER BY id"
        try:
            with database.explained(self.path):
                for number, kind, test_id, at, data in self.connection.execute(sql, values):
                    yield number, Event(kind, test_id, at, json.loads(data))
        except (ValueError, TypeError):
            raise SoilbenchError(
                f"An event in {self.path} is damaged; run `soilbench verify`."
            ) from None

    def _events(self, where: str, *values: object) -> list[tuple[int, Event]]:
        return list(self._stream(where, *values))

    def stream(self, test_id: str, up_to: int = 2**62) -> Iterator[Event]:
        """One at a time, since a night's events take far more memory than their fold."""
        return (event for _, event in self._stream("test_id = ? AND id <= ?", test_id, up_to))

    def events(self, test_id: str) -> list[Event]:
        return list(self.stream(test_id))

    def outline(self, test_id: str, up_to: int = 2**62) -> list[Event]:
        """A test's events with only the last of its trace, which is quick however long the night."""
        last = (
            "(SELECT max(id) FROM events WHERE test_id = ?1 AND kind = 'trace_logged' AND id <= ?2)"
        )
        rest = "SELECT id FROM events WHERE test_id = ?1 AND kind != 'trace_logged' AND id <= ?2"
        return [
            event
            for _, event in self._events(f"id IN ({rest} UNION ALL SELECT {last})", test_id, up_to)
        ]

    def of_kinds(self, kinds: Iterable[Kind]) -> list[Event]:
        rows = self._events("kind IN (SELECT value FROM json_each(?))", json.dumps(list(kinds)))
        return [event for _, event in rows]

    def latest(self, kind: Kind) -> Event | None:
        rows = self._events("id = (SELECT max(id) FROM events WHERE kind = ?)", kind)
        return rows[0][1] if rows else None

    def since(self, number: int) -> list[tuple[int, Event]]:
        """Events with their row numbers, for following the log as it grows."""
        return self._events("id > ?", number)

    def last_number(self) -> int:
        return int(self.query("SELECT coalesce(max(id), 0) FROM events")[0][0])

    def has(self, test_id: str) -> bool:
        return bool(self.query("SELECT 1 FROM events WHERE test_id = ? LIMIT 1", test_id))

    def is_unfinished(self, test_id: str) -> bool:
        ends = "'sedimentation_started', 'sedimentation_ended'"
        return (
            len(self.query(f"SELECT 1 FROM events WHERE test_id = ? AND kind IN ({ends})", test_id))
            == 1
        )

    def unfinished(self) -> list[str]:
        """Tests whose sedimentation has started and not ended, oldest first."""
        rows = self.query(
            "SELECT test_id FROM events AS started WHERE kind = 'sedimentation_started' AND NOT"
            " EXISTS (SELECT 1 FROM events WHERE test_id = started.test_id"
            " AND kind = 'sedimentation_ended') ORDER BY id"
        )
        return [test_id for (test_id,) in rows]

    def standing(self) -> dict[str, str]:
        """Those of them that have a cylinder, and did not come from a file, each with its bench."""
        sql = (
            "SELECT min(bench), max(kind = 'recording_imported') FROM events"
            " WHERE test_id = ? AND kind IN ('sedimentation_started', 'recording_imported')"
        )
        found = ((test_id, *self.query(sql, test_id)[0]) for test_id in self.unfinished())
        return {test_id: bench for test_id, bench, imported in found if not imported}

    def own_unfinished(self) -> list[str]:
        return [test_id for test_id, bench in self.standing().items() if bench == self.bench]

    def summaries(
        self, search: str = "", project: str | None = None, limit: int = -1
    ) -> list[ListedTest]:
        """Newest first. Every word of `search` must be in the id, names, status or local date."""
        words = search.casefold().split()
        text = (
            "casefold(printf('%s %s %s %s %s %s', test_id, sample_id, project, location, status,"
            " date(coalesce(started_at, created_at), 'localtime')))"
        )
        terms = [f"instr({text}, ?)"] * len(words) + ["project = ?"] * (project is not None)
        rows = self.query(
            f"SELECT {', '.join(ListedTest._fields)} FROM tests WHERE {' AND '.join(terms) or 1}"
            " ORDER BY first_event DESC LIMIT ?",
            *words,
            *([] if project is None else [project]),
            limit,
        )
        return [ListedTest._make(row) for row in rows]

    def find(self, reference: str) -> str:
        """A test by its id, the end of its id, or its sample's id if that has only one test."""
        if self.has(reference):
            return reference
        rows = self.query(
            "SELECT test_id FROM tests WHERE sample_id = ?1"
            " OR (length(?1) >= 4 AND substr(test_id, -length(?1)) = ?1)",
            reference,
        )
        if not rows:
            raise InputError(
                f"There is no test {reference!r} in {self.path}; see `soilbench list`."
            )
        if len(rows) > 1:
            some = ", ".join(row[0] for row in rows[:8])
            raise InputError(f"{reference!r} fits {len(rows)} tests; name one of them: {some}")
        return str(rows[0][0])


def _casefold(text: str) -> str:
    return text.casefold()
