"""What a stored test knows beyond its sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from core.base.notices import Notice
from core.sedimentation.readings import Observation

TestStatus = Literal["open", "running", "interrupted", "complete", "aborted"]


class InstrumentUsed(NamedTuple):
    role: str
    name: str
    protocol: str
    serial_number: str | None
    calibration: dict[str, Any] | None


class Amendment(NamedTuple):
    at: str
    operator: str
    reason: str
    what: str
    was: Any
    now: Any


@dataclass(frozen=True)
class Record:
    test_id: str | None = None
    status: TestStatus = "complete"
    started_at: str | None = None
    observations: Sequence[Observation] | None = None  # None: the sheet's own readings
    trace: Sequence[Observation] = ()
    reading_step: float | None = None  # the instrument's last digit; None if read by eye
    notices: Sequence[Notice] = ()
    simulated: bool = False
    recorded_by: str | None = None  # the version
    amendments: Sequence[Amendment] = ()
    summary: Sequence[str] = ()  # of the night
    instruments: Sequence[InstrumentUsed] = ()
