"""Events that the database refused, kept in a file beside it in case the recorder dies meanwhile."""

import contextlib
import json
import os
from collections.abc import Sequence
from pathlib import Path

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event


class HeldFile:
    """Its methods block. On a full disk it fails silently, and memory is the only copy."""

    def __init__(self, db: Path) -> None:
        self.path = Path(f"{db}.held")
        self.count = 0  # of the event writer's held events, from the first, that are in the file

    def keep(self, held: Sequence[Event]) -> None:
        with contextlib.suppress(OSError), self.path.open("a", encoding="utf-8") as file:
            # Each begins its own line, so that one cut short spoils no other.
            file.writelines(f"\n{json.dumps(event)}" for event in held[self.count :])
            file.flush()
            os.fsync(file.fileno())
            self.count = len(held)

    def discard(self) -> None:
        self.count = 0
        with contextlib.suppress(OSError):
            self.path.unlink()

    def recover(self, log: EventLog) -> list[Event]:
        """What an earlier recorder held and never committed."""
        lines = self.path.read_text("utf-8", "replace").splitlines() if self.path.exists() else []
        events = []
        for line in dict.fromkeys(lines):
            with contextlib.suppress(ValueError, TypeError):
                events.append(Event(*json.loads(line)))
        sql = "SELECT 1 FROM events WHERE test_id IS ? AND kind = ? AND at = ?"
        events = [
            event for event in events if not log.query(sql, event.test_id, event.kind, event.at)
        ]
        self.count = len(events)
        return events
