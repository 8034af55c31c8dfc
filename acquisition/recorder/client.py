"""A window on the recorder: it follows the log, and asks the recorder for what it wants done."""

import asyncio
import contextlib
import uuid
from collections import OrderedDict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from acquisition.host import system
from acquisition.host.clock import Clock
from acquisition.recorder.resume import time_zero
from acquisition.records.state import State, fold
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from acquisition.store.lock import recorder_running
from acquisition.store.request_queue import Json, RequestQueue
from core.base.errors import InputError, SoilbenchError

TAKE_TIMEOUT_S = 10.0
ANSWER_TIMEOUT_S = 130.0
SILENT_RECORDER_S = 8.0
KEPT_STATES = 10


class RecorderClient:
    def __init__(
        self,
        db: Path,
        clock: Clock | None = None,
        launch: Callable[[], None] | None = None,
        read_only: bool = False,
    ) -> None:
        """`launch` starts a recorder; it is called when a request finds none."""
        self.db, self.clock, self.launch = db, clock or Clock(), launch
        self._queue = None if read_only else RequestQueue(db)
        self.log = EventLog(db)
        self.remote: dict[str, Json] = {}  # on a hub: the bench of each running test
        self.log.query("BEGIN")  # both from one snapshot
        self.settling, self._seen = self.log.unfinished(), self.log.last_number()
        self.log.query("COMMIT")
        self._states: OrderedDict[str, State] = OrderedDict()
        self._briefs: dict[str, State] = {}
        self._key = f"window:{uuid.uuid4().hex[:8]}"
        self.watch: dict[str, Json | None] = {}
        self.live: Json = {}
        self._left_over: Json = {}
        self.recorder_running = recorder_running(db)

    @property
    def read_only(self) -> bool:
        return self._queue is None

    @property
    def recorder_silent(self) -> bool:
        """Running, but frozen or unable to write."""
        return bool(self.live) and abs(system.steady_s() - self.live["at"]) > SILENT_RECORDER_S

    def state(self, test_id: str) -> State:
        """The whole test. Only the last few are kept in memory."""
        if test_id not in self._states:
            self._states[test_id] = fold(self.log.stream(test_id, self._seen))
            if len(self._states) > KEPT_STATES:
                self._states.popitem(last=False)
        self._states.move_to_end(test_id)
        return self._states[test_id]

    def brief(self, test_id: str) -> State:
        """The test without its trace, which is enough for a glance."""
        if test_id not in self._briefs:
            self._briefs[test_id] = fold(self.log.outline(test_id, self._seen), keep_trace=False)
        return self._briefs[test_id]

    def cylinders(self) -> list[State]:
        """The unfinished tests that stand on a bench, and did not come from a file."""
        return [state for state in map(self.brief, self.settling) if not state.imported]

    def is_recording(self, state: State) -> bool:
        online = self.remote.get(state.test_id, {}).get("online") is not False
        watched = self.log.is_hub or (self.recorder_running and not self.recorder_silent)
        return watched and online and not state.imported

    @property
    def hub_is_cut_off(self) -> bool:
        return self.log.is_hub and not (
            self.recorder_running and self.log.live("hub").get("connected")
        )

    def live_instrument(self, name: str) -> Json:
        """Its latest value or error, with the value's age as of now."""
        shown: Json = dict(self.live.get("instruments", {}).get(name, {}))
        if "age_s" in shown:
            shown["age_s"] += system.steady_s() - self.live["at"]
        return shown

    def elapsed_s(self, state: State) -> float | None:
        if not state.last_timed:
            return None
        if state.ended:
            return float(60 * state.ended.data["elapsed_min"])
        return self.clock.now() - time_zero(state, self.clock)[0]

    def refresh(self) -> list[Event]:
        """Fold in what has been committed since the last call, and return it."""
        events = []
        for number, event in self.log.since(self._seen):
            self._seen = number
            events.append(event)
            for folded in (self._states, self._briefs):
                if state := folded.get(event.test_id or ""):
                    state.apply(event)
            if event.kind == "sedimentation_started" and event.test_id not in self.settling:
                self.settling.append(event.test_id or "")
            elif event.kind == "sedimentation_ended" and event.test_id in self.settling:
                self.settling.remove(event.test_id)
                self._briefs.pop(event.test_id, None)
        self.recorder_running = recorder_running(self.db)
        if self.log.is_hub:
            benches = {bench["bench"]: bench for bench in self.log.live("hub").get("benches", ())}
            self.remote = {
                test: benches.get(bench, {}) for test, bench in self.log.standing().items()
            }
        pulse = self.log.live("recorder")
        if not self.recorder_running:
            self.live, self._left_over = {}, pulse
        elif pulse != self._left_over:  # a new recorder is not judged by the last one's pulse
            self.live = pulse
        return events

    def preference(self, name: str) -> Any:
        return self.log.live(f"preference:{name}").get("value")

    async def prefer(self, name: str, value: Any) -> None:
        if self._queue:
            with contextlib.suppress(SoilbenchError):
                await self._queue.put(f"preference:{name}", {"value": value})

    async def show_presence(self) -> None:
        """Call every two seconds or so: the recorder then stays, and reads what is in `watch`."""
        if self._queue:
            with contextlib.suppress(SoilbenchError):
                await self._queue.put(self._key, {"at": system.steady_s(), "watch": self.watch})

    async def ask(self, request: str, **data: Any) -> Json:
        """Call a method of the recorder's Desk."""
        if self._queue is None:
            raise InputError("This window is read-only.")
        number = await self._queue.post(request, data)
        if self.launch and not recorder_running(self.db):
            self.launch()
        began, taken = system.steady_s(), False
        while (answer := await self._queue.answer_to(number)) is None:
            waited_s = system.steady_s() - began
            if waited_s > TAKE_TIMEOUT_S and not taken:
                if await self._queue.withdraw(number):
                    raise SoilbenchError("The recorder did not answer, so nothing was done.")
                taken = True
            if waited_s > ANSWER_TIMEOUT_S or (taken and not recorder_running(self.db)):
                raise SoilbenchError(
                    "The recorder stopped before it answered; check what was stored."
                )
            await asyncio.sleep(0.02)
        if "error" in answer:
            raise (InputError if answer["bad_input"] else SoilbenchError)(answer["error"])
        return answer

    async def close(self) -> None:
        if self._queue:
            with contextlib.suppress(SoilbenchError):
                await self._queue.put(self._key, None)
            await self._queue.close()
        self.log.close()
