"""The recorder's side of the request queue."""

import asyncio
import contextlib
import json
import logging
import time
from typing import Self

from acquisition.gate.requests import Refusal, Reply, parse_request
from acquisition.host import system
from acquisition.recorder.handlers import Handlers
from acquisition.recorder.monitor import Monitor
from acquisition.recorder.recorder import Recorder
from acquisition.store.request_queue import QueuedRequest, RequestQueue
from acquisition.store.worker import Worker
from core.base.errors import SoilbenchError

logger = logging.getLogger("soilbench")
BUSY_POLL_S = 0.04  # with a screen open, or soon after a request
IDLE_POLL_S = 0.25
BUSY_FOR_S = 1.0
STALE_REQUEST_S = 30.0
ANSWER_TRIES = 40  # on a locked database, for about as long as the sender waits
LAST_ANSWERS_S = 3.0  # the longest that an exit waits for the requests in hand


class RequestServer:
    """While it is entered, other processes can send the recorder requests and see its live values."""

    def __init__(self, recorder: Recorder) -> None:
        self._handlers = Handlers(recorder)
        self._monitor = Monitor(recorder)
        self._queue = RequestQueue(recorder.db)
        self._worker = Worker("requests")
        self._answering: set[asyncio.Task[None]] = set()
        self._stopping = asyncio.Event()
        self.last_visit = system.steady_s()  # of a screen or a request

    async def __aenter__(self) -> Self:
        self._serving = asyncio.create_task(self._serve())
        return self

    async def __aexit__(self, *_: object) -> None:
        # A request such as an abort can itself end the recorder. It still gets its reply.
        self._stopping.set()
        await asyncio.wait([self._serving], timeout=LAST_ANSWERS_S)
        if self._answering:
            await asyncio.wait(self._answering, timeout=LAST_ANSWERS_S)
        tasks = [self._serving, *self._answering]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        await self._monitor.close()
        await self._worker.close(self._queue.close)

    async def _serve(self) -> None:
        while not self._stopping.is_set():
            # A locked or full database is the event writer's to report; here it only means waiting.
            with contextlib.suppress(SoilbenchError):
                await self._look()
            busy = system.steady_s() - self.last_visit < BUSY_FOR_S
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(BUSY_POLL_S if busy else IDLE_POLL_S):
                    await self._stopping.wait()

    async def _look(self) -> None:
        taken = await self._worker.run(self._queue.take)
        for queued in taken:
            task = asyncio.create_task(self._answer(queued))
            self._answering.add(task)
            task.add_done_callback(self._answering.discard)
        screen_is_open = await self._monitor.update()
        if taken or screen_is_open:
            self.last_visit = system.steady_s()

    async def _answer(self, queued: QueuedRequest) -> None:
        answer: Reply | Refusal
        try:
            if abs(time.time() - queued.made_at) > STALE_REQUEST_S:
                raise SoilbenchError("The request was too old to act on.")
            answer = await self._handlers.handle(parse_request(queued.kind, queued.data))
        except SoilbenchError as error:
            answer = Refusal.of(error)
        except Exception as error:  # a bad request must not stop the night's readings
            logger.exception("Unexpected error in a %s request", queued.kind)
            answer = Refusal(error=f"The recorder could not do that: {error!r}")
        text = json.dumps(answer.model_dump())
        for _ in range(ANSWER_TRIES):
            with contextlib.suppress(SoilbenchError):
                await self._worker.run(lambda: self._queue.answer(queued.number, text))
                return
            await asyncio.sleep(1)
