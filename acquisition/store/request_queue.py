"""The `requests` table: requests on their way to the recorder, and its replies on their way back."""

import sqlite3
import time
from pathlib import Path
from typing import NamedTuple

from acquisition.store import database

KEPT = 100  # answered requests; their senders have long had the reply


class QueuedRequest(NamedTuple):
    number: int
    kind: str
    data: str  # JSON
    made_at: float


class RequestQueue:
    """A request is "new", then "taken", then "done". Only a new one can be withdrawn.

    Its methods block.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._connection = database.connect_unsynced(path)

    def _execute(self, sql: str, *values: object) -> sqlite3.Cursor:
        with database.explained(self._path):
            return self._connection.execute(sql, values)

    def post(self, kind: str, data: str) -> int:
        sql = "INSERT INTO requests (kind, data, made_at, state) VALUES (?, ?, ?, 'new')"
        number = self._execute(sql, kind, data, time.time()).lastrowid
        assert number is not None
        return number

    def answer_to(self, number: int) -> str | None:
        sql = "SELECT answer FROM requests WHERE id = ? AND state = 'done'"
        rows = self._execute(sql, number).fetchall()
        return str(rows[0][0]) if rows else None

    def withdraw(self, number: int) -> bool:
        """True if the recorder has not taken the request, and now never will."""
        still_new = "FROM requests WHERE id = ? AND state = 'new'"
        try:
            if not self._execute(f"SELECT 1 {still_new}", number).fetchall():
                return False
            return self._execute(f"DELETE {still_new}", number).rowcount == 1
        except database.DatabaseUnavailable:  # it may yet be taken
            return False

    def take(self) -> list[QueuedRequest]:
        """The new requests, oldest first, which are now marked as taken."""
        if not self._execute("SELECT 1 FROM requests WHERE state = 'new' LIMIT 1").fetchall():
            return []
        with database.explained(self._path), database.transaction(self._connection):
            sql = "SELECT id, kind, data, made_at FROM requests WHERE state = 'new' ORDER BY id"
            rows = self._execute(sql).fetchall()
            # An import's data is large, and is not needed again.
            self._execute("UPDATE requests SET state = 'taken', data = '{}' WHERE state = 'new'")
        return [QueuedRequest._make(row) for row in rows]

    def answer(self, number: int, answer: str) -> None:
        self._execute("UPDATE requests SET state = 'done', answer = ? WHERE id = ?", answer, number)
        self._execute("DELETE FROM requests WHERE id < ?", number - KEPT)

    def close(self) -> None:
        self._connection.close()
