"""A screen's side of the recorder."""

import asyncio
import contextlib
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from acquisition.gate.requests import R, Request
from acquisition.gate.sender import Gate
from acquisition.host import system
from acquisition.host.clock import Clock
from acquisition.records.follower import LogFollower
from acquisition.store.live_values import Json, LiveValues
from core.base.errors import InputError, SoilbenchError

SCREEN_KEY = "window:"  # of the live values; a recorder of the last release looks for the same
TRIAL = (
    "(trial)"  # the name of an instrument that is being set up, and is not yet in the bench file
)


class RecorderClient(LogFollower):
    """Follows the log, sends requests, and tells the recorder which instruments to show.

    Closing it, or its process, stops nothing.
    """

    def __init__(
        self,
        db: Path,
        clock: Clock | None = None,
        launch: Callable[[], None] | None = None,
        read_only: bool = False,
    ) -> None:
        """`launch` starts a recorder; it is called when a request needs one and finds none."""
        self._live = None if read_only else LiveValues(db)  # which makes a new database
        super().__init__(db, clock)
        self.launch = launch
        self.gate = Gate(db, self.clock, launch)
        self.watch: dict[str, Json | None] = {}  # by name: None, or the entry of a TRIAL
        self._key = SCREEN_KEY + uuid.uuid4().hex[:8]

    @property
    def read_only(self) -> bool:
        return self._live is None

    async def ask(self, request: Request[R]) -> R:
        """The reply, once all that the request stores is on the disk. A refusal is raised."""
        if self.read_only:
            raise InputError("This window is read-only.")
        return await asyncio.to_thread(self.gate.send, request)

    def preference(self, name: str) -> Any:
        return self.log.live(f"preference:{name}").get("value")

    async def prefer(self, name: str, value: Any) -> None:
        await self._note(f"preference:{name}", {"value": value})

    async def show_presence(self) -> None:
        """Call every two seconds or so: the recorder then stays, and reads what is in `watch`."""
        await self._note(self._key, {"at": system.steady_s(), "watch": self.watch})

    async def _note(self, key: str, value: Json) -> None:
        if self._live:
            with contextlib.suppress(SoilbenchError):
                await self._live.put(key, value)

    async def close(self) -> None:
        await asyncio.to_thread(self.gate.close)
        if self._live:
            with contextlib.suppress(SoilbenchError):
                await self._live.remove(self._key)
            await self._live.close()
        self.log.close()
