"""A recording's stored frames through today's drivers, to see whether they still say the same."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from acquisition.records.state import fold
from acquisition.store.events import Event
from drivers.config import InstrumentConfig
from drivers.reading import InstrumentError
from drivers.reparse import reparse


class Difference(NamedTuple):
    at: str
    instrument: str
    frame: str
    stored: float
    parsed: float | None
    error: str | None


def _values(
    events: Sequence[Event],
) -> Iterator[tuple[Event, str, InstrumentConfig, Mapping[str, Any]]]:
    setup = fold(events, keep_trace=False).setup
    names = setup.roles if setup else {}
    for event in events:
        if balance := event.data.get("balance"):
            used = event.data["instrument"]
            yield event, used["name"], InstrumentConfig.parse(used["config"]), balance
        for role, name in names.items():
            if setup and "frames" in (measured := event.data.get(role, {})):
                yield event, name, setup.instruments[name], measured


async def differences(events: Sequence[Event]) -> tuple[int, list[Difference]]:
    """How many values were parsed again, and those that differ."""
    count, found = 0, []
    for event, name, config, stored in _values(events):
        count += 1
        parsed, error = None, None
        try:
            reading = await reparse(config, stored["frames"])
            parsed = (
                reading.temperature_c if stored["unit"] == "C" != reading.unit else reading.value
            )
        except InstrumentError as failure:
            error = failure.code
        if parsed != stored["value"]:
            found.append(
                Difference(event.at, name, stored["frames"][0], stored["value"], parsed, error)
            )
    return count, found
