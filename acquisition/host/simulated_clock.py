"""A clock that hurries through the waits, and runs at the true rate while anything is happening."""

import asyncio
import math
import time
import uuid
from collections.abc import Callable, Coroutine
from typing import Any, NamedTuple, TypeVar

from acquisition.host.clock import Clock

T = TypeVar("T")


class _Pace(NamedTuple):
    """How time is passing. It is one value, so that another thread never sees half a change."""

    real_s: float  # on perf_counter, when the clock showed `start_s`
    start_s: float
    rate: float = 1.0
    limit_s: float = math.inf


class _Sleeper(NamedTuple):
    deadline: float
    task: asyncio.Task[Any] | None  # if it is one that holds the clock back while it is awake


class SimulatedClock(Clock):
    """Time skips only while every task started by `spawn` is inside `sleep_until`.

    So real ports and real timeouts work unchanged, and no deadline is jumped over.
    """

    def __init__(self, wall: float | None = None) -> None:
        self.boot = f"simulated-{uuid.uuid4()}"
        self.speed: Callable[[float], float] | None = None  # of the time now; None jumps at once
        self._epoch = time.time() if wall is None else wall
        self._pace = _Pace(time.perf_counter(), 0.0)
        self._awake: set[asyncio.Task[Any]] = set()
        self._sleepers: dict[asyncio.Future[None], _Sleeper] = {}
        self._timer: asyncio.TimerHandle | None = None

    def now(self) -> float:
        pace = self._pace
        return min(pace.limit_s, pace.start_s + (time.perf_counter() - pace.real_s) * pace.rate)

    def wall(self) -> float:
        return self._epoch + self.now()

    def step_wall(self, seconds: float) -> None:
        """As when someone sets the computer's clock."""
        self._epoch += seconds

    def suspend(self, seconds: float) -> None:
        """As when the lid is closed: time passes and nothing runs."""
        self._pace = _Pace(time.perf_counter(), self.now() + seconds)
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
        self._sleepers[alarm] = _Sleeper(deadline, keeper)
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
        woke_any = self._wake(now)
        if self._all_asleep and not woke_any and not self.speed:
            now = self._first_deadline
            self._wake(now)
        rate = self.speed(now) if self.speed and self._all_asleep else 1.0
        limit_s = self._first_deadline if rate > 1 else math.inf
        self._pace = _Pace(time.perf_counter(), now, rate, limit_s)
        if self._sleepers:
            wait_s = min((self._first_deadline - now) / rate, 0.25)
            self._timer = asyncio.get_running_loop().call_later(wait_s, self._retime)

    @property
    def _all_asleep(self) -> bool:
        return bool(self._sleepers) and not self._awake

    @property
    def _first_deadline(self) -> float:
        return min((sleeper.deadline for sleeper in self._sleepers.values()), default=math.inf)

    def _wake(self, now: float) -> bool:
        """Whether any sleeper was due."""
        due = [
            alarm
            for alarm, sleeper in self._sleepers.items()
            if sleeper.deadline <= now or alarm.done()
        ]
        for alarm in due:
            if keeper := self._sleepers.pop(alarm).task:
                self._awake.add(keeper)
            if not alarm.done():
                alarm.set_result(None)
        return bool(due)
