"""The recorder's way into the log."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from acquisition.store.database import DatabaseUnavailable
from acquisition.store.decision import Decide, Decision
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from acquisition.store.held_file import HeldFile
from acquisition.store.worker import Worker
from acquisition.store.writable_log import WritableLog
from core.base.errors import SoilbenchError

T = TypeVar("T")
RETRY_S = 0.5
PATIENCE_S = 100.0  # for a change that somebody is waiting on, who then hears why it failed


class EventWriter:
    """Commits on a thread and in order, and tells its listeners only afterwards.

    What happens to a cylinder cannot be asked for again, so `submit` never waits and never refuses:
    it holds events while the disk refuses them. `commit` is for a change that somebody asks for.
    """

    def __init__(self, db: Path) -> None:
        self._log = WritableLog(db)
        self._log.check_own()
        self._worker = Worker("events")
        self._held: list[Event] = []
        self._held_file = HeldFile(db)
        self._writing: asyncio.Task[None] | None = None
        self._submitted = 0
        self._written = 0
        self._progress = asyncio.Condition()
        self.trouble: str | None = None
        self.on_trouble: Callable[[str | None], None] = lambda _: None
        self.listeners: list[Callable[[Event], None]] = []

    async def read(self, look_up: Callable[[EventLog], T]) -> T:
        return await self._worker.run(lambda: look_up(self._log))

    async def recover(self) -> list[Event]:
        """Events that the last recorder was holding when it died. Submit them before any other."""
        # A command that found no recorder may still be storing its change. An empty commit waits for it.
        with contextlib.suppress(DatabaseUnavailable):
            await self._worker.run(lambda: self._log.append([]))
        return await self.read(self._held_file.recover)

    def submit(self, *events: Event) -> None:
        if not events:
            return
        self._held += events
        self._submitted += len(events)
        if not self._writing or self._writing.done():
            self._writing = asyncio.create_task(self._write())

    async def flush(self) -> None:
        """Wait until all that has been submitted so far is on the disk."""
        target = self._submitted
        async with self._progress:
            await self._progress.wait_for(lambda: self._written >= target)

    async def commit(self, decide: Decide[T]) -> Decision[T]:
        """Store a change after all that has been submitted. The caller then calls `tell`."""
        give_up = asyncio.get_running_loop().time() + PATIENCE_S
        while True:
            try:
                async with asyncio.timeout_at(give_up):
                    await self.flush()
                return await self._worker.run(lambda: self._log.commit(decide))
            except TimeoutError:
                raise DatabaseUnavailable(f"{self.trouble} Nothing was changed.") from None
            except DatabaseUnavailable:
                if asyncio.get_running_loop().time() > give_up:
                    raise
                await asyncio.sleep(RETRY_S)

    def tell(self, committed: Iterable[Event]) -> None:
        for event in committed:
            for listener in self.listeners:
                try:
                    listener(event)
                except Exception:  # whatever a listener does, writing must go on
                    logging.getLogger("soilbench").exception("Unexpected error after a commit")

    async def _write(self) -> None:
        while batch := list(self._held):
            try:
                await self._worker.run(lambda: self._log.append(batch))
            except SoilbenchError as error:
                self._report(str(error))
                await self._keep_held()
                await asyncio.sleep(RETRY_S)
                continue
            del self._held[: len(batch)]
            self._written += len(batch)
            if self._held_file.count or self.trouble:
                await self._worker.run(self._held_file.discard)
            self._report(None)
            self.tell(batch)
            async with self._progress:
                self._progress.notify_all()

    async def _keep_held(self) -> None:
        held = list(self._held)
        await self._worker.run(lambda: self._held_file.keep(held))

    def _report(self, trouble: str | None) -> None:
        changed = (trouble is None) != (self.trouble is None)
        self.trouble = trouble
        if changed:
            self.on_trouble(trouble)

    async def close(self) -> None:
        """Raises SoilbenchError if events are still held."""
        while self._writing and not self._writing.done() and not self.trouble:
            await asyncio.wait([self._writing], timeout=0.05)
        if self._writing and not self._writing.done():
            await asyncio.wait([self._writing], timeout=3)
            self._writing.cancel()
            await asyncio.gather(self._writing, return_exceptions=True)
        if self._held:
            await self._keep_held()
        await self._worker.close(self._log.close)
        if not self._held:
            return
        fate = "They are lost."
        if self._held_file.count == len(self._held):
            fate = f"They wait in {self._held_file.path} for `soilbench resume`."
        raise SoilbenchError(f"{self.trouble} {len(self._held)} events were not stored. {fate}")
