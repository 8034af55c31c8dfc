"""Where windows and the recorder meet: requests one way, answers and live values the other."""

import asyncio
import json
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from acquisition.store import database

T = TypeVar("T")
Json = dict[str, Any]


class Request(NamedTuple):
    number: int
    kind: str
    data: Json
    made_at: float


class RequestQueue:
    """Nothing here is a record, so it is not synced to the disk. Every call runs on one thread."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._connection = database.connect(path, write=True)
        self._connection.execute("PRAGMA synchronous = NORMAL")
        self._thread = ThreadPoolExecutor(1, "mailbox")

    async def _run(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, work)

    def _sql(self, sql: str, *values: object) -> list[Any]:
        with database.explained(self._path):
            return self._connection.execute(sql, values).fetchall()

    async def _call(self, sql: str, *values: object) -> list[Any]:
        return await self._run(lambda: self._sql(sql, *values))

    async def post(self, kind: str, data: Json) -> int:
        sql = (
            "INSERT INTO requests (kind, data, made_at, state) VALUES (?, ?, ?, 'new') RETURNING id"
        )
        return int((await self._call(sql, kind, json.dumps(data), time.time()))[0][0])

    async def answer_to(self, number: int) -> Json | None:
        rows = await self._call(
            "SELECT answer FROM requests WHERE id = ? AND state = 'done'", number
        )
        return json.loads(rows[0][0]) if rows else None

    async def withdraw(self, number: int) -> bool:
        """True if the recorder has not taken the request, and now never will."""
        sql = "DELETE FROM requests WHERE id = ? AND state = 'new' RETURNING id"
        return bool(await self._call(sql, number))

    async def collect(self) -> tuple[list[Request], Json]:
        """New requests, now marked as taken, and what the open windows ask to watch."""

        def look() -> tuple[list[Request], Json]:
            rows = []
            if self._sql("SELECT 1 FROM requests WHERE state = 'new' LIMIT 1"):
                rows = self._sql(
                    "UPDATE requests SET state = 'taken' WHERE state = 'new'"
                    " RETURNING id, kind, data, made_at"
                )
            requests = [
                Request(n, kind, json.loads(data), at) for n, kind, data, at in sorted(rows)
            ]
            windows = self._sql("SELECT key, value FROM live WHERE key GLOB 'window:*'")
            return requests, {key: json.loads(value) for key, value in windows}

        return await self._run(look)

    async def answer(self, number: int, answer: Json) -> None:
        sql = "UPDATE requests SET state = 'done', answer = ? WHERE id = ?"
        await self._call(sql, json.dumps(answer), number)
        await self._call("DELETE FROM requests WHERE id < ?", number - 100)

    async def put(self, key: str, value: Json | None) -> None:
        if value is None:
            await self._call("DELETE FROM live WHERE key = ?", key)
        else:
            await self._call("REPLACE INTO live VALUES (?, ?)", key, json.dumps(value))

    async def close(self) -> None:
        await self._run(self._connection.close)
        self._thread.shutdown()
