"""One alarm for each cause, and an all-clear when it has passed."""

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple

from acquisition.host.clock import Clock, iso
from acquisition.store.event_log import EventLog
from acquisition.store.events import AlarmCleared, AlarmRaised, Event

logger = logging.getLogger("soilbench")


class Alarm(NamedTuple):
    cause: str  # such as "instrument-lost:bath"; the part before the colon is stable
    message: str
    at: str


def open_alarms(event_log: EventLog, bench: str | None = None) -> list[Alarm]:
    """Those of one bench, or of all, oldest first."""
    # Beside max(), SQLite takes the other columns from that same row: each cause's last event.
    rows = event_log.query(
        "SELECT json_extract(data, '$.cause') AS cause, json_extract(data, '$.message'), at, kind, max(id)"
        " FROM events WHERE kind IN ('alarm_raised', 'alarm_cleared') AND coalesce(?1, bench) = bench"
        " GROUP BY bench, cause ORDER BY max(id)",
        bench,
    )
    return [
        Alarm(cause, message, at)
        for cause, message, at, kind, _ in rows
        if kind == AlarmRaised.kind
    ]


def still_open(event_log: EventLog, uncommitted: Sequence[Event]) -> set[str]:
    """The causes of this bench's open alarms, counting events that are not stored yet."""
    causes = {alarm.cause for alarm in open_alarms(event_log, event_log.bench)}
    for event in uncommitted:
        if isinstance(event, AlarmRaised):
            causes.add(event.cause)
        elif isinstance(event, AlarmCleared):
            causes.discard(event.cause)
    return causes


class ActiveAlarms:
    """The recorder's open alarms. Sounding one that is open, or clearing one that is not, does nothing.

    People are told at once, not after the commit: the trouble may be the disk itself.
    """

    def __init__(
        self,
        already_open: set[str],
        clock: Clock,
        submit: Callable[[Event], None],
        send: Callable[[str, str], None],
    ) -> None:
        self.open = already_open
        self._clock = clock
        self._submit = submit
        self._send = send
        self.listeners: list[Callable[[str], None]] = []

    def sound(self, cause: str, message: str) -> None:
        if cause not in self.open:
            self.open.add(cause)
            self._tell("ALARM", message, logging.WARNING)
            self._submit(AlarmRaised(at=iso(self._clock.wall()), cause=cause, message=message))

    def clear(self, cause: str, message: str) -> None:
        if cause in self.open:
            self.open.remove(cause)
            self._tell("All clear", message, logging.INFO)
            self._submit(AlarmCleared(at=iso(self._clock.wall()), cause=cause, message=message))

    def announce(self, title: str, message: str) -> None:
        self._tell(title, message, logging.INFO)

    def _tell(self, title: str, message: str, level: int) -> None:
        logger.log(level, "%s: %s", title, message)
        self._send(title, message)
        for listener in self.listeners:
            listener(f"{title}: {message}")
