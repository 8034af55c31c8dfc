"""The hub: it listens to every bench, and asks again for what it lacks."""

import asyncio
import contextlib
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from acquisition.network.connection import keep_connected
from acquisition.network.merger import Merger, Remote
from acquisition.network.messages import EVENTS, MOST_RESENT, RESEND, STATUS, topic
from acquisition.store.lock import take_lock
from acquisition.store.writable_log import WritableLog
from core.base.errors import SoilbenchError
from drivers.broker import Broker
from drivers.reading import InstrumentError

if TYPE_CHECKING:
    from aiomqtt import Client

TICK_S = 0.25
ASK_AGAIN_S = 3.0
MOST_QUEUED = 2000  # messages; what is dropped shows as a gap


class _Asked(NamedTuple):
    """The last request to a bench for events again."""

    up_to_seq: int = 0
    at: float = 0.0


class Hub:
    """Collects every bench's events into one database, which nothing else may write."""

    def __init__(self, db: Path, broker: Broker, say: Callable[[str], None]) -> None:
        self._db = db
        self._broker = broker
        self._say = say
        self._connected: bool | None = None
        self._ever_connected = False
        self._asked: dict[str, _Asked] = {}  # by bench
        self.report: dict[str, Any] = {}

    async def run(self) -> None:
        """Until it is cancelled. A broker that refuses it at the start raises SoilbenchError."""
        with contextlib.ExitStack() as exits:
            exits.callback(take_lock(self._db).release)
            self._log = exits.enter_context(WritableLog(self._db))
            self._merger = Merger(self._log, self._say)
            exits.callback(self._save)
            await keep_connected(
                self._broker,
                self._session,
                self._note,
                identifier=f"soilbench-hub-{self._log.bench}",
                clean_session=False,  # the broker keeps what comes while the hub is away
                max_queued_incoming_messages=MOST_QUEUED,
            )

    async def _note(self, error: InstrumentError | None) -> None:
        if error and error.code == "refused" and not self._ever_connected:
            raise error
        if self._connected != (error is None):
            where = f"{self._broker.host}:{self._broker.port_number}"
            self._say(
                f"{error} Trying again." if error else f"Collecting from {where} into {self._db}."
            )
        self._connected = error is None
        self._ever_connected |= self._connected
        self._save()

    def _save(self) -> None:
        report = {"connected": bool(self._connected), **self._merger.report()}
        if report != self.report:
            with contextlib.suppress(SoilbenchError):
                self._log.query("REPLACE INTO live VALUES ('hub', ?)", json.dumps(report))
                self.report = report

    async def _session(self, client: "Client") -> None:
        await client.subscribe([(topic("+", STATUS), 1), (topic("+", EVENTS), 1)])
        async with asyncio.TaskGroup() as group:
            group.create_task(self._fill_gaps(client))
            async for message in client.messages:
                try:
                    self._merger.receive(message.topic.value, bytes(message.payload))
                except SoilbenchError as error:  # a full disk, say; the gap is filled later
                    self._say(str(error))
                    await asyncio.sleep(1)
                await asyncio.sleep(0)

    async def _fill_gaps(self, client: "Client") -> None:
        while True:
            await asyncio.sleep(TICK_S)
            self._save()
            for bench, remote in list(self._merger.benches.items()):
                if self._should_ask(bench, remote):
                    count = _gap_length(remote)
                    self._asked[bench] = _Asked(remote.stored + count, time.monotonic())
                    wanted = json.dumps({"after": remote.stored, "count": count})
                    await client.publish(topic(bench, RESEND), wanted, qos=1)

    def _should_ask(self, bench: str, remote: Remote) -> bool:
        if remote.known <= remote.stored or remote.online is False:
            return False
        asked = self._asked.get(bench, _Asked())
        return remote.stored >= asked.up_to_seq or time.monotonic() - asked.at > ASK_AGAIN_S


def _gap_length(remote: Remote) -> int:
    """How many events to ask for, from the last that is stored."""
    end = min(remote.known, remote.stored + MOST_RESENT)
    if remote.waiting:
        end = min(end, min(remote.waiting) - 1)
    return max(1, end - remote.stored)
