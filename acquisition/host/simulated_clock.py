"""A clock that hurries through the waits, and runs at the true rate while anything is happening."""

import asyncio
import math
import time
import uuid
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

from acquisition.host.clock import Clock

T = TypeVar("T")


class SimulatedClock(Clock):
    """Time skips only while every task started by `spawn` is inside `sleep_until`.

    So real ports and real timeouts work unchanged, and no deadline is jumped over.
    """

    def __init__(self, wall: float | None = None) -> None:
        self.boot = f"warp-{uuid.uuid4()}"
        self.speed: Callable[[float], float] | None = None  # of the time now; None jumps at once
        self._epoch = time.time() if wall is None else wall
        # One tuple, so that the simulators' thread never sees half a change.
        self._line = (time.perf_counter(), 0.0, 1.0, math.inf)
        self._awake: set[asyncio.Task[Any]] = set()
        self._sleepers: dict[asyncio.Future[None], tuple[float, asyncio.Task[Any] | None]] = {}
        self._timer: asyncio.TimerHandle | None = None

    def now(self) -> float:
        since, start, rate, limit = self._line
        return min(limit, start + (time.perf_counter() - since) * rate)

    def wall(self) -> float:
        return self._epoch + self.now()

    def step_wall(self, seconds: float) -> None:
        """As when someone sets the computer's clock."""
        self._epoch += seconds

    def suspend(self, seconds: float) -> None:
        """As when the lid is closed: time passes and nothing runs."""
        self._line = (time.perf_counter(), self.now() + seconds, 1.0, math.inf)
        self._retime()

    def spawn(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._awake.add(task)
        task.add_done_callback(self._finished)
        self._retime()
        return task

    def _finished(self, task: asyncio.Task[Any]) -> None:
        self._awake.discard(task)
        self._retime()

    async def sleep_until(self, deadline: float) -> None:
        task = asyncio.current_task()
        keeper = task if task in self._awake else None
        alarm = asyncio.get_running_loop().create_future()
        self._sleepers[alarm] = (deadline, keeper)
        if keeper:
            self._awake.discard(keeper)
        self._retime()
        try:
            await alarm
        finally:
            self._sleepers.pop(alarm, None)
            if keeper:
                self._awake.add(keeper)

    def _retime(self) -> None:
        if self._timer:
            self._timer.cancel()
        now = self.now()
        if self._sleepers and not self._wake(now) and not self._awake and not self.speed:
            now = min(deadline for deadline, _ in self._sleepers.values())
            self._wake(now)
        first = min((deadline for deadline, _ in self._sleepers.values()), default=math.inf)
        hurry = self.speed(now) if self.speed and self._sleepers and not self._awake else 1.0
        self._line = (time.perf_counter(), now, hurry, first if hurry > 1 else math.inf)
        if self._sleepers:
            wait_s = min((first - now) / hurry, 0.25)
            self._timer = asyncio.get_running_loop().call_later(wait_s, self._retime)

    def _wake(self, now: float) -> bool:
        due = [a for a, (deadline, _) in self._sleepers.items() if deadline <= now or a.done()]
        for alarm in due:
            if keeper := self._sleepers.pop(alarm)[1]:
                self._awake.add(keeper)
            if not alarm.done():
                alarm.set_result(None)
        return bool(due)
