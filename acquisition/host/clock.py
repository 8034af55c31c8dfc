"""The clock that deadlines are kept on. It is injected, so a 24-hour test can run in seconds."""

import asyncio
import time
from collections.abc import Coroutine
from datetime import UTC, datetime
from typing import Any, NamedTuple, TypeVar

from acquisition.host import system

T = TypeVar("T")
_SLICE_S = 1.0


class Moment(NamedTuple):
    """One instant on both of the computer's clocks."""

    steady: float  # for intervals
    wall: float  # Unix time, for people


def iso(wall: float) -> str:
    return datetime.fromtimestamp(wall, UTC).isoformat(timespec="microseconds")


def from_iso(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()


def local(wall: float, layout: str = "%a %H:%M") -> str:
    return datetime.fromtimestamp(wall, UTC).astimezone().strftime(layout)


def duration(seconds: float) -> str:
    """4:05, or 23:59:00."""
    minutes, second = divmod(max(0, int(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


class Clock:
    """The computer's real time. `now` never steps, and goes on through a suspend."""

    def __init__(self) -> None:
        self.boot = system.boot_id()

    def now(self) -> float:
        return system.steady_s()

    def wall(self) -> float:
        return time.time()

    def moment(self, ago_s: float = 0.0) -> Moment:
        return Moment(self.now() - ago_s, self.wall() - ago_s)

    async def sleep_until(self, deadline: float) -> None:
        # In slices, because the event loop's own timers stand still during a suspend.
        while (left := deadline - self.now()) > 0:
            await asyncio.sleep(min(left, _SLICE_S))

    def spawn(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Start a task that keeps time by this clock."""
        return asyncio.create_task(work)
