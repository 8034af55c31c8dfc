"""One alarm for each cause, and an all-clear when it has passed."""

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event

log = logging.getLogger("soilbench")


class Alarm(NamedTuple):
    cause: str  # such as "instrument-lost:bath"; the part before the colon is stable
    message: str
    at: str


def open_alarms(event_log: EventLog, bench: str | None = None) -> list[Alarm]:
    """Those of one bench, or of all, oldest first."""
    rows = event_log.query(
        "SELECT json_extract(data, '$.cause') AS cause, json_extract(data, '$.message'), at, kind, max(id)"
        " FROM events WHERE kind IN ('alarm_raised', 'alarm_cleared') AND coalesce(?1, bench) = bench"
        " GROUP BY bench, cause ORDER BY max(id)",
        bench,
    )
    return [Alarm(*row[:3]) for row in rows if row[3] == "alarm_raised"]


def still_open(stored: list[Alarm], uncommitted: Sequence[Event]) -> set[str]:
    last = {
        event.data["cause"]: event.kind for event in uncommitted if event.kind.startswith("alarm_")
    }
    kinds = dict.fromkeys((alarm.cause for alarm in stored), "alarm_raised") | last
    return {cause for cause, kind in kinds.items() if kind == "alarm_raised"}


class ActiveAlarms:
    """People are told at once, not after the commit: the trouble may be the disk itself."""

    def __init__(
        self,
        already_open: set[str],
        record: Callable[..., None],
        send: Callable[[str, str], None],
    ) -> None:
        self.open = already_open
        self._record, self._send = record, send
        self.listeners: list[Callable[[str], None]] = []

    def sound(self, cause: str, message: str) -> None:
        if cause not in self.open:
            self.open.add(cause)
            self._tell("ALARM", message, logging.WARNING)
            self._record("alarm_raised", cause=cause, message=message)

    def clear(self, cause: str, message: str) -> None:
        if cause in self.open:
            self.open.remove(cause)
            self._tell("All clear", message, logging.INFO)
            self._record("alarm_cleared", cause=cause, message=message)

    def announce(self, title: str, message: str) -> None:
        self._tell(title, message, logging.INFO)

    def _tell(self, title: str, message: str, level: int) -> None:
        log.log(level, "%s: %s", title, message)
        self._send(title, message)
        for listener in self.listeners:
            listener(f"{title}: {message}")
