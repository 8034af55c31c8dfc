"""Sending a bench's events. The log is the outbox, and is only ever read here.

It has a thread and an event loop of its own, so no reading ever waits for the network.
"""

import asyncio
import contextlib
import json
import logging
import socket
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from acquisition.host import system
from acquisition.host.clock import iso
from acquisition.network import messages
from acquisition.network.connection import keep_connected
from acquisition.network.messages import EVENTS, RESEND, STATIONS, STATUS, topic
from acquisition.records.sedimentation_state import SedimentationState
from acquisition.records.state import State
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event, ReadingTaken, SedimentationEnded, TraceLogged
from acquisition.store.live_values import LiveValues
from core.base.errors import SoilbenchError
from drivers.broker import Broker
from drivers.reading import InstrumentError

if TYPE_CHECKING:
    from aiomqtt import Client

POLL_S = 0.25
HEARTBEAT_S = 5.0
FLUSH_S = 8.0  # the longest that an exit waits
PAGE = 500


class Publisher:
    """Publishes every event of the log, in order, from the moment that it is made until `close`."""

    def __init__(self, db: Path, broker: Broker, say: Callable[[str], None]) -> None:
        self._db = db
        self._broker = broker
        self._say = say
        self._closing = threading.Event()
        self._latest: dict[str, dict[str, Any]] = {}  # by station
        self._trouble: str | None = None
        self._sent = 0
        self._thread = threading.Thread(target=lambda: system.run(self._main()), daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Blocks while what is left is sent, if the broker will have it."""
        self._closing.set()
        self._thread.join(FLUSH_S)
        with contextlib.suppress(SoilbenchError), EventLog(self._db) as log:
            if (left := log.head(log.bench)[0] - self._sent) > 0:
                self._tell(
                    f"{left} events are not published yet. They go when a recorder next runs."
                )

    def show(self, event: Event, state: State, sedimentation: SedimentationState) -> None:
        """Note a station's latest value. Call once the event is on the disk."""
        if isinstance(event, ReadingTaken | TraceLogged):
            seen = sedimentation.observation(event)
            status = "running"
        elif isinstance(event, SedimentationEnded):
            seen = None
            status = event.status
        else:
            return
        setup = sedimentation.setup
        self._latest[setup.station_name] = {
            "station": setup.station_name,
            "test_id": state.test_id,
            "sample_id": state.sheet.sample.id,
            "status": status,
            "at": event.at,
            "elapsed_min": event.elapsed_min,
            "reading": seen.reading if seen else None,
            "scale": setup.scale,
            "temperature_c": seen.temperature_c if seen else None,
            "simulated": state.simulated,
        }

    def _tell(self, message: str) -> None:
        logging.getLogger("soilbench").warning(message)
        self._say(message)

    async def _main(self) -> None:
        import aiomqtt

        self._live = LiveValues(self._db)
        with EventLog(self._db) as self._log:
            bench = self._log.bench
            self._sent = min(self._log.live("published").get("seq", 0), self._log.head(bench)[0])
            # A last will is written in advance, so it can give no time or number.
            gone = json.dumps({"online": False, "name": socket.gethostname()})
            will = aiomqtt.Will(topic(bench, STATUS), gone, qos=1, retain=True)
            options = {
                "identifier": f"soilbench-{bench}",
                "will": will,
                "max_queued_incoming_messages": 8,
            }
            await keep_connected(self._broker, self._session, self._note, self._closing, **options)
            await self._save()
        await self._live.close()

    async def _note(self, error: InstrumentError | None) -> None:
        had_trouble = self._trouble is not None
        self._trouble = str(error) if error else None
        if had_trouble != (error is not None):
            self._tell(f"Not publishing. {error} Readings go on." if error else "Publishing again.")
            await self._save()

    async def _save(self) -> None:
        """If this is lost, some events are only sent twice."""
        with contextlib.suppress(SoilbenchError):
            await self._live.put("published", {"seq": self._sent, "trouble": self._trouble})

    async def _publish_status(self, client: "Client", online: bool) -> None:
        status = {
            "online": online,
            "name": socket.gethostname(),
            "seq": self._sent,
            "at": iso(time.time()),
        }
        await client.publish(topic(self._log.bench, STATUS), json.dumps(status), qos=1, retain=True)

    async def _session(self, client: "Client") -> None:
        await client.subscribe(topic(self._log.bench, RESEND), qos=1)
        async with asyncio.TaskGroup() as group:
            answering = group.create_task(self._answer(client))
            await self._follow(client)
            answering.cancel()

    async def _follow(self, client: "Client") -> None:
        bench = self._log.bench
        beat_at = -HEARTBEAT_S
        saved = self._sent
        shown: dict[str, dict[str, Any]] = {}
        while True:
            last_round = self._closing.is_set()
            if time.monotonic() - beat_at > HEARTBEAT_S:
                beat_at = time.monotonic()
                await self._publish_status(client, online=True)
                if saved != self._sent:
                    saved = self._sent
                    await self._save()
            rows = list(self._log.chain(bench, self._sent, PAGE))
            for last, payload in messages.batches(rows):
                await client.publish(topic(bench, EVENTS), payload, qos=1)
                self._sent = last
            for station, value in dict(self._latest).items():
                if shown.get(station) is not value:
                    await client.publish(
                        topic(bench, STATIONS, station), json.dumps(value), retain=True
                    )
                    shown[station] = value
            if len(rows) < PAGE:
                if last_round:
                    await self._publish_status(client, online=False)
                    return
                await asyncio.sleep(POLL_S)

    async def _answer(self, client: "Client") -> None:
        """The one thing that a bench hears, and all that it can do is repeat the log."""
        async for message in client.messages:
            try:
                wanted = messages.Resend.model_validate_json(message.payload[:1000])
            except ValueError:
                continue
            count = min(wanted.count, messages.MOST_RESENT)
            rows = list(self._log.chain(self._log.bench, wanted.after, count))
            for _, payload in messages.batches(rows):
                await client.publish(topic(self._log.bench, EVENTS), payload, qos=1)
            await asyncio.sleep(0.05)  # a flood of requests must not take the recorder's processor
