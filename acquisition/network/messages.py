"""The topics, and what may be said on them. Keys may be added, so unknown ones are ignored."""

import json
from collections.abc import Iterable, Iterator
from typing import Annotated, Any
from urllib.parse import quote

from pydantic import BaseModel, ConfigDict, Field

from acquisition.host.clock import from_iso
from acquisition.plans.setup import Setup
from acquisition.store.events import ChainedEvent, Kind
from core.base.errors import InputError
from core.sheet import Sheet

ROOT = "soilbench/v1"
EVENTS, STATUS, RESEND, STATIONS = "events", "status", "resend", "stations"
BATCH_BYTES, LARGEST_BYTES = 2**17, 2**24
MOST_RESENT = 2000  # for one request
Seq = Annotated[int, Field(ge=0, lt=2**53)]
_TIMED = {"elapsed_min": (int, float)}
_PLACED = _TIMED | {"position": (int,), "scheduled_min": (int, float)}
# What listings and the screen take for granted.
_NEEDED: dict[str, dict[str, tuple[type, ...]]] = {
    "test_created": {"sheet": (dict,)},
    "sheet_changed": {"sheet": (dict,)},
    "sieving_finished": {"sheet": (dict,)},
    "sedimentation_started": {**_TIMED, "sheet": (dict,), "setup": (dict,), "zero": (dict,)},
    "reading_taken": {**_PLACED, "status": (str,)},
    "reading_missed": {**_PLACED, "error": (str,), "message": (str,)},
    "trace_logged": {**_TIMED},
    "sedimentation_ended": {**_TIMED, "status": (str,)},
    "alarm_raised": {"cause": (str,), "message": (str,)},
    "alarm_cleared": {"cause": (str,)},
}


def topic(bench: str, kind: str, station: str | None = None) -> str:
    """A station's name is percent-encoded, so that / + and # in it stay text."""
    return f"{ROOT}/{bench}/{kind}" + ("" if station is None else f"/{quote(station, safe='')}")


class _Message(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, defer_build=True)


class Status(_Message):
    online: bool
    name: Annotated[str, Field(max_length=255)] = ""
    seq: Seq | None = None  # the last event sent


class Resend(_Message):
    after: Seq
    count: Annotated[int, Field(ge=1)]


class _Row(_Message):
    seq: Annotated[Seq, Field(ge=1)]
    test_id: Annotated[str, Field(min_length=1, max_length=200, pattern="^[^@]*$")] | None
    kind: Annotated[Kind | str, Field(union_mode="left_to_right")]  # a newer bench may know more
    at: str
    data: str  # as text, since that is what was hashed
    hash: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class _Events(_Message):
    events: list[_Row]


def batches(rows: Iterable[ChainedEvent]) -> Iterator[tuple[int, str]]:
    """(the last seq in it, payload)."""
    parts: list[str] = []
    size = last = 0
    for row in rows:
        text = json.dumps({key: value for key, value in row._asdict().items() if key != "bench"})
        if parts and size + len(text) > BATCH_BYTES:
            yield last, f'{{"events": [{", ".join(parts)}]}}'
            parts, size = [], 0
        parts.append(text)
        size, last = size + len(text), row.seq
    if parts:
        yield last, f'{{"events": [{", ".join(parts)}]}}'


def _no_constant(name: str) -> Any:
    raise ValueError(f"{name} is not JSON")


def _check(row: ChainedEvent) -> None:
    from_iso(row.at)
    data = json.loads(row.data, parse_constant=_no_constant)
    needed = _NEEDED.get(row.kind, {})
    if not isinstance(data, dict) or not all(isinstance(data.get(k), t) for k, t in needed.items()):
        raise ValueError(f"a {row.kind} event lacks a value")
    if needed and (row.test_id is None) != row.kind.startswith("alarm_"):
        raise ValueError(f"a {row.kind} event is of the wrong test")
    if "sheet" in data:
        Sheet.parse(data["sheet"])
    if "setup" in data:
        Setup.parse(data["setup"])


def events_in(bench: str, payload: bytes) -> list[ChainedEvent]:
    """Raises ValueError unless every event is fit to store."""
    rows = [
        ChainedEvent(bench, **row.model_dump())
        for row in _Events.model_validate_json(payload).events
    ]
    try:
        for row in rows:
            _check(row)
    except (InputError, RecursionError, OverflowError) as error:
        raise ValueError(str(error)) from None
    return rows
