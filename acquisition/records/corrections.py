"""Changes after the fact. Each is a new event with an operator and a reason; the original stays."""

import copy
import re
from collections.abc import Mapping
from typing import Any, Literal

from acquisition.records.observations import observations
from acquisition.records.state import State
from acquisition.store.events import Event, Kind
from core.base.errors import InputError
from core.base.model import Celsius, Model, Name, Number, Text
from core.sedimentation.readings import Observation
from core.sheet import Sheet
from core.sheet.hydrometer import Minutes
from core.sheet.methods import SCALES

# What the stored readings mean, or when they were taken, depends on these.
_FIXED_BY_START = (
    "hydrometer.scale",
    "hydrometer.schedule_min",
    "hydrometer.station",
    "pipette.station",
)
_RAW = ("reading", "elapsed_min", "residue_g", "gross_g")


class Signature(Model):
    operator: Name
    reason: Text

    @classmethod
    def of(cls, operator: str | None, reason: str | None) -> "Signature":
        given = {"operator": operator, "reason": reason}
        return cls.parse(
            {key: text.strip() for key, text in given.items() if text and text.strip()}
        )


class _Values(Model):
    reading: Number | None = None
    temperature_c: Celsius | None = None
    elapsed_min: Minutes | None = None


def position_at(state: State, minutes: float) -> int:
    """The reading that is scheduled for, or was taken at, so many minutes."""
    times = {
        seen.position: seen.scheduled_min or seen.elapsed_min or 0 for seen in observations(state)
    }
    for position, time in times.items():
        if abs(time - minutes) <= 0.002 * minutes:
            return position
    raise InputError(
        f"There is no reading at {minutes:g} min. There are: {', '.join(f'{t:.4g}' for t in times.values())}"
    )


def _existing(state: State, position: int) -> Observation:
    seen = next((seen for seen in observations(state) if seen.position == position), None)
    if seen is None or seen.status == "missed":
        raise InputError("That reading was never taken, and a missed one cannot be filled in.")
    return seen


def _name(seen: Observation) -> str:
    time = seen.scheduled_min or seen.elapsed_min
    return f"reading at {time:.4g} min" if time else f"reading {seen.position + 1}"


def amendment(
    state: State,
    by: Signature,
    at: str,
    position: int | None,
    values: Mapping[str, Any],
    use: Literal["included", "excluded"] | None = None,
) -> Event:
    """With a `position` it concerns that reading, and without one the sheet."""
    if use and (position is None or values):
        raise InputError("Excluding or including takes one reading, and no new values.")
    if position is None:
        return _change_sheet(state, values, by, at)
    return (
        _set_use(state, position, use, by, at)
        if use
        else _correct_reading(state, position, values, by, at)
    )


def _correct_reading(
    state: State, position: int, values: Mapping[str, Any], by: Signature, at: str
) -> Event:
    seen, new = _existing(state, position), _Values.parse(values).to_dict()
    section = state.sheet.hydrometer
    if "reading" in new and not (
        SCALES[section.scale_name].could_read(new["reading"]) if section else new["reading"] >= 0
    ):
        raise InputError(f"reading: {new['reading']:g} is not on this test's scale")
    new = {key: value for key, value in new.items() if value != getattr(seen, key)}
    changes = [
        {"what": f"{_name(seen)}: {key}", "was": getattr(seen, key), "now": now}
        for key, now in new.items()
    ]
    return _event("reading_corrected", state, by, at, changes, position=position, values=new)


def _set_use(
    state: State, position: int, to: Literal["excluded", "included"], by: Signature, at: str
) -> Event:
    seen = _existing(state, position)
    was = "excluded" if seen.status == "excluded" else "included"
    changes = [{"what": _name(seen), "was": was, "now": to}] if was != to else []
    return _event(
        "reading_excluded" if to == "excluded" else "reading_restored",
        state,
        by,
        at,
        changes,
        position=position,
    )


def _change_sheet(state: State, values: Mapping[str, Any], by: Signature, at: str) -> Event:
    """Keys are like `sample.specific_gravity` or `sieve.retained_g[2]`, from 1. None removes one."""
    data, changes = copy.deepcopy(state.sheet.to_dict()), []
    for key, now in values.items():
        if state.started and key in _FIXED_BY_START:
            raise InputError(f"{key}: cannot change once the cylinder has started")
        if "." not in key or (state.started and re.split(r"[.\[]", key)[1] in _RAW):
            raise InputError(
                f"{key}: name one key of a section; readings are corrected by their time"
            )
        if (was := _put(data, key, now)) != now:
            changes.append({"what": key, "was": was, "now": now})
    return _event("sheet_changed", state, by, at, changes, sheet=Sheet.parse(data).to_dict())


def _put(data: dict[str, Any], key: str, value: Any) -> Any:
    """Returns what was there."""
    *path, last = [
        int(part) - 1 if part.isdecimal() else part for part in re.findall(r"\w+", key)
    ] or [""]
    holder: Any = data
    try:
        for part in path:
            holder = holder.setdefault(part, {}) if isinstance(part, str) else holder[part]
        if -1 in (*path, last):
            raise IndexError
        if isinstance(last, int):
            was, holder[last] = holder[last], value
            return was
        was = holder.pop(last, None)
        holder.update({} if value is None else {last: value})
    except (LookupError, TypeError, AttributeError):
        raise InputError(f"{key}: the sheet has no such value") from None
    return was


def _event(
    kind: Kind, state: State, by: Signature, at: str, changes: list[dict[str, Any]], **data: Any
) -> Event:
    if not changes:
        raise InputError("That would change nothing.")
    return Event(kind, state.test_id, at, {**by.to_dict(), "changes": changes, **data})
