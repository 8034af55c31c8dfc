"""Events: the only truth that is stored. docs/data.md lists what each kind holds."""

import hashlib
import json
import secrets
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from acquisition.host.clock import local

Kind = Literal[
    "test_created",
    "sheet_changed",
    "recording_imported",
    "sieving_planned",
    "mass_weighed",
    "sieving_finished",
    "sedimentation_started",
    "reading_taken",
    "reading_missed",
    "sample_measured",
    "trace_logged",
    "instrument_lost",
    "instrument_back",
    "clock_stepped",
    "recorder_paused",
    "sedimentation_resumed",
    "sedimentation_ended",
    "reading_corrected",
    "reading_excluded",
    "reading_restored",
    "alarm_raised",
    "alarm_cleared",
    "sieve_set_saved",
]
_ID_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"  # none that can be misread on a label


class Event(NamedTuple):
    kind: Kind
    test_id: str | None  # None for what concerns the whole bench
    at: str
    data: Mapping[str, Any]


class ChainedEvent(NamedTuple):
    """An event's row: its place in its bench's chain, and its data as the text that was hashed."""

    bench: str
    seq: int
    test_id: str | None
    kind: Kind
    at: str
    data: str
    hash: str

    @classmethod
    def chained(cls, event: Event, bench: str, seq: int, previous_hash: str) -> "ChainedEvent":
        text = json.dumps(event.data, separators=(",", ":"), allow_nan=False)
        row = cls(bench, seq, event.test_id, event.kind, event.at, text, "")
        return row._replace(hash=row.digest(previous_hash))

    def digest(self, previous_hash: str) -> str:
        fields = (
            previous_hash,
            self.bench,
            self.seq,
            (self.test_id or "").removesuffix(f"@{self.bench}"),  # a hub may add that
            self.kind,
            self.at,
            self.data,
        )
        return hashlib.sha256("\n".join(map(str, fields)).encode()).hexdigest()


def new_test_id(wall: float) -> str:
    """The day, and enough chance for benches never to collide."""
    return f"{local(wall, '%y%m%d')}-{''.join(secrets.choice(_ID_LETTERS) for _ in range(6))}"
