"""The recorder's pen: commits on a thread, in order, and holds events while the disk refuses them."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from acquisition.store.held_file import HeldFile
from core.base.errors import SoilbenchError

T = TypeVar("T")
RETRY_S = 0.5


class EventWriter:
    def __init__(self, log: EventLog) -> None:
        self._log = log
        self._thread = ThreadPoolExecutor(1, "events")
        self._held: list[Event] = []
        self._held_file = HeldFile(log.path)
        self._writer: asyncio.Task[None] | None = None
        self._written = self._submitted = 0
        self._progress = asyncio.Condition()
        self.trouble: str | None = None
        self.on_trouble: Callable[[str | None], None] = lambda _: None
        self.listeners: list[Callable[[Event], None]] = []  # told only after the commit

    def submit(self, *events: Event) -> None:
        """Never waits, so that a slow disk cannot delay the next reading."""
        if not events:
            return
        self._held += events
        self._submitted += len(events)
        if not self._writer or self._writer.done():
            self._writer = asyncio.create_task(self._write())

    async def recover(self) -> list[Event]:
        """Events that the last recorder was holding when it died. Submit them before any other."""
        return await self.read(self._held_file.recover)

    async def _keep_held(self) -> None:
        held = list(self._held)
        await self.read(lambda _: self._held_file.keep(held))

    async def flush(self) -> None:
        """Wait until all that has been submitted so far is on the disk."""
        target = self._submitted
        async with self._progress:
            await self._progress.wait_for(lambda: self._written >= target)

    async def read(self, look_up: Callable[[EventLog], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, look_up, self._log)

    async def _write(self) -> None:
        while batch := list(self._held):
            try:
                await self.read(lambda log: log.append(batch))
            except SoilbenchError as error:
                self._report(str(error))
                await self._keep_held()
                await asyncio.sleep(RETRY_S)
                continue
            del self._held[: len(batch)]
            self._written += len(batch)
            if self._held_file.count or self.trouble:
                await self.read(lambda _: self._held_file.discard())
            self._report(None)
            for event in batch:
                for listener in self.listeners:
                    try:
                        listener(event)
                    except Exception:  # whatever a listener does, writing must go on
                        logging.getLogger("soilbench").exception("Unexpected error after a commit")
            async with self._progress:
                self._progress.notify_all()

    def _report(self, trouble: str | None) -> None:
        changed = (trouble is None) != (self.trouble is None)
        self.trouble = trouble
        if changed:
            self.on_trouble(trouble)

    async def close(self) -> None:
        """Raises SoilbenchError if events are still held."""
        while self._writer and not self._writer.done() and not self.trouble:
            await asyncio.wait([self._writer], timeout=0.05)
        if self._writer and not self._writer.done():
            await asyncio.wait([self._writer], timeout=3)
            self._writer.cancel()
            await asyncio.gather(self._writer, return_exceptions=True)
        if self._held:
            await self._keep_held()
        await self.read(EventLog.close)
        self._thread.shutdown()
        if self._held:
            kept = self._held_file.count == len(self._held)
            fate = (
                f"They wait in {self._held_file.path} for `soilbench resume`."
                if kept
                else "They are lost."
            )
            raise SoilbenchError(f"{self.trouble} {len(self._held)} events were not stored. {fate}")
