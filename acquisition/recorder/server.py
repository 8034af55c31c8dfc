"""The recorder's side of the mailbox: it answers requests and shows windows the live values."""

import asyncio
import contextlib
import inspect
import logging
import os
import time
from typing import Self

from acquisition.bench.settings import Entry
from acquisition.host import system
from acquisition.instruments.devices import Device
from acquisition.recorder.handlers import Handlers
from acquisition.recorder.recorder import Recorder
from acquisition.store.request_queue import Json, Request, RequestQueue
from core.base.errors import InputError, SoilbenchError
from drivers.reading import InstrumentError

log = logging.getLogger("soilbench")
POLL_S = (0.04, 0.25)  # with a window open, and with none
HEARTBEAT_S = 2.0
WINDOW_GONE_S = 6.0
STALE_REQUEST_S = 30.0
TRIAL = "(trial)"  # an instrument that is being set up and is not yet in the bench file


class RequestServer:
    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._handlers = Handlers(recorder)
        self._queue = RequestQueue(recorder.db)
        self._tasks: set[asyncio.Task[None]] = set()
        self._watchers: dict[Device, asyncio.Task[None]] = {}
        self.last_visit = system.steady_s()

    async def __aenter__(self) -> Self:
        self._tasks.add(asyncio.create_task(self._serve()))
        return self

    async def __aexit__(self, *_: object) -> None:
        tasks = [*self._tasks, *self._watchers.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        await self._queue.close()

    async def _serve(self) -> None:
        shown_at = -HEARTBEAT_S
        while True:
            visited = False
            # A locked or full database is the event writer's to report; here it only means waiting.
            with contextlib.suppress(SoilbenchError):
                requests, windows = await self._queue.collect()
                for request in requests:
                    task = asyncio.create_task(self._answer(request))
                    self._tasks.add(task)
                    task.add_done_callback(self._tasks.discard)
                now = system.steady_s()
                present = [w for w in windows.values() if 0 <= now - w["at"] < WINDOW_GONE_S]
                if visited := bool(present or requests):
                    self.last_visit = now
                await self._watch({k: v for window in present for k, v in window["watch"].items()})
                if now - shown_at >= (0.15 if self._watchers else HEARTBEAT_S):
                    shown_at = now
                    await self._queue.put("recorder", self._live(now))
            await asyncio.sleep(POLL_S[0] if visited else POLL_S[1])

    async def _answer(self, request: Request) -> None:
        answer: Json
        try:
            handler = getattr(self._handlers, request.kind, None)
            if request.kind.startswith("_") or not inspect.iscoroutinefunction(handler):
                raise SoilbenchError("The running recorder is another version; restart it.")
            if abs(time.time() - request.made_at) > STALE_REQUEST_S:
                raise SoilbenchError("The request was too old to act on.")
            answer = await handler(**request.data)
        except SoilbenchError as error:
            answer = {"error": str(error), "bad_input": isinstance(error, InputError)}
        except Exception as error:  # a bad request must not stop the night's readings
            log.exception("Unexpected error in a %s request", request.kind)
            answer = {"error": f"The recorder could not do that: {error!r}", "bad_input": False}
        with contextlib.suppress(SoilbenchError):
            await self._queue.answer(request.number, answer)

    async def _watch(self, wanted: dict[str, Json | None]) -> None:
        recorder = self._recorder
        if not wanted and not self._watchers:
            return
        devices, busy = [], recorder.busy_devices
        for name, trial in wanted.items():
            config = Entry.parse(trial) if trial else recorder.bench.instruments.get(name)
            # A running test's ports are left alone: watching must never delay a reading.
            if config and not any(config.port == device.instrument.config.port for device in busy):
                devices.append(recorder.device_pool.device(name, config))
        if devices == list(self._watchers):
            return
        for watcher in self._watchers.values():
            watcher.cancel()
        await asyncio.gather(*self._watchers.values(), return_exceptions=True)
        # A trial gives way to the saved entry for its port, and the other way round.
        ports = {device.instrument.config.port for device in devices}
        await recorder.device_pool.release(
            keep=lambda d: (
                d in devices
                or d in busy
                or (d.name != TRIAL and d.instrument.config.port not in ports)
            )
        )
        self._watchers = {device: asyncio.create_task(_keep_reading(device)) for device in devices}

    def _live(self, now: float) -> Json:
        recorder = self._recorder
        instruments = {}
        for device in recorder.device_pool.devices:
            shown: Json = {"error": str(device.error) if device.error else None}
            if device in self._watchers:
                shown |= {"prints": device.prints, "traffic": list(device.traffic)}
                shown["by_print_key"] = device.instrument.config.mode == "print-key"
                if device.last and not device.error:
                    reading, at = device.last
                    config = device.instrument.config
                    shown |= device.last.stored() | {"value": config.calibrated(reading.value)}
                    shown |= {"temperature_c": reading.temperature_c}
                    shown["age_s"] = recorder.clock.now() - at.steady
            if len(shown) > 1 or device.error:
                instruments[device.name] = shown
        return {"at": now, "pid": os.getpid(), "instruments": instruments}


async def _keep_reading(device: Device) -> None:
    device.instrument.on_traffic = device.traffic.append
    try:
        while True:
            try:
                if device.instrument.config.mode == "print-key":
                    await device.instrument.connect()
                    device.error = None
                else:
                    await device.read()
            except InstrumentError as error:
                device.error = error
                await asyncio.sleep(0.5)
            await asyncio.sleep(0.12)
    finally:
        device.instrument.on_traffic = None
