"""Events that the database refused, kept in a file beside it in case the recorder dies meanwhile."""

import contextlib
import json
import os
from collections.abc import Sequence
from pathlib import Path

from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from acquisition.store.rows import EventRow


class HeldFile:
    """`DB.held`. Its methods block. On a full disk it fails silently, and memory is the only copy."""

    def __init__(self, db: Path) -> None:
        self.path = Path(f"{db}.held")
        self.count = 0  # of the writer's held events, from the first, that are in the file

    def keep(self, held: Sequence[Event]) -> None:
        with contextlib.suppress(OSError), self.path.open("a", encoding="utf-8") as file:
            for event in held[self.count :]:
                # Each begins its own line, so that one cut short spoils no other.
                file.write(
                    "\n" + json.dumps([event.kind, event.test_id, event.at, event.to_dict()])
                )
            file.flush()
            os.fsync(file.fileno())
            self.count = len(held)

    def discard(self) -> None:
        self.count = 0
        with contextlib.suppress(OSError):
            self.path.unlink()

    def uncommitted(self, log: EventLog) -> list[EventRow]:
        """What an earlier recorder held and never committed."""
        if not self.path.exists():
            return []
        rows = []
        for line in dict.fromkeys(self.path.read_text("utf-8", "replace").splitlines()):
            with contextlib.suppress(ValueError, TypeError):  # a line that was cut short
                rows.append(EventRow.from_json(*json.loads(line)))
        sql = "SELECT 1 FROM events WHERE test_id IS ? AND kind = ? AND at = ?"
        return [row for row in rows if not log.query(sql, row.test_id, row.kind, row.at)]

    def recover(self, log: EventLog) -> list[Event]:
        """The uncommitted events, for a writer that will now hold them as its first."""
        events = [row.event() for row in self.uncommitted(log)]
        self.count = len(events)
        return events
