"""Which events are worth waking someone for."""

import logging
from collections.abc import Iterable

from acquisition.alarms.active import ActiveAlarms
from acquisition.records.narration import narrate
from acquisition.records.state import State
from acquisition.records.summary import summary
from acquisition.store.events import Event
from core.sheet import method_of

log = logging.getLogger("soilbench")
CALMED = 0.8  # of the limit; a temperature on the limit must not ring all night


def watch(event: Event, state: State, running: Iterable[State], alarms: ActiveAlarms) -> None:
    """`running` are the tests that have not ended."""
    assert state.setup
    who, test, data = (
        f"{state.sheet.sample.id} at station {state.setup.station_name}",
        state.test_id,
        event.data,
    )
    if line := narrate(event, state):
        log.info("%s (%s): %s", who, test, line)
    match event.kind:
        case "reading_missed":
            alarms.sound(f"reading-missed:{test}", f"{who}, {line}")
        case "reading_taken":
            alarms.clear(f"reading-missed:{test}", f"{who} is being read again.")
        case "instrument_lost":
            alarms.sound(
                f"instrument-lost:{data['instrument']}",
                f"Lost {data['instrument']}. {data['message']}",
            )
        case "instrument_back":
            alarms.clear(f"instrument-lost:{data['instrument']}", f"{data['instrument']} is back.")
        case "sedimentation_resumed":
            alarms.announce("Resumed", f"{who}, {line}.")
        case "sedimentation_ended":
            still_lost = {name for other in running for name in other.lost}
            for cause in sorted(alarms.open):
                kind, _, subject = cause.partition(":")
                unused = kind == "instrument-lost" and subject not in still_lost
                if subject == test or unused:
                    alarms.clear(cause, f"{who} has ended, so {kind} no longer applies.")
            alarms.announce("Finished", f"{who}. {' '.join(summary(state))}")
    if "thermometer" in data and not state.ended:
        _watch_temperature(who, state, alarms)


def _watch_temperature(who: str, state: State, alarms: ActiveAlarms) -> None:
    if state.warmth is None:
        return
    first, last, limit = state.warmth.first, state.warmth.last, method_of(state.sheet).drift_c
    cause = f"temperature-drift:{state.test_id}"
    if abs(last - first) > limit:
        alarms.sound(
            cause, f"{who} has drifted from {first:.1f} to {last:.1f} °C; the limit is {limit:g}."
        )
    elif abs(last - first) < CALMED * limit:
        alarms.clear(cause, f"{who} is back at {last:.1f} °C.")
