"""Which events are worth waking someone for."""

import logging
from collections.abc import Iterable

from acquisition.alarms.active import ActiveAlarms
from acquisition.records.narration import narrate, summary
from acquisition.records.sedimentation_state import SedimentationState
from acquisition.records.state import State
from acquisition.store import events
from core.sheet.sheet import method_of

logger = logging.getLogger("soilbench")
CALMED = 0.8  # of the limit; a temperature on the limit must not ring all night


def react(
    event: events.Event,
    state: State,
    sedimentation: SedimentationState,
    running: Iterable[SedimentationState],
    alarms: ActiveAlarms,
) -> None:
    """Log a committed event of a running test, and raise or clear its alarms.

    `running` are the bench's cylinders that have not ended.
    """
    who = f"{state.sheet.sample.id} at station {sedimentation.setup.station_name}"
    line = narrate(event, state)
    if line:
        logger.info("%s (%s): %s", who, state.test_id, line)
    match event:
        case events.ReadingMissed():
            alarms.sound(f"reading-missed:{state.test_id}", f"{who}, {line}")
        case events.ReadingTaken():
            alarms.clear(f"reading-missed:{state.test_id}", f"{who} is being read again.")
        case events.InstrumentLost():
            message = f"Lost {event.instrument}. {event.message}"
            alarms.sound(f"instrument-lost:{event.instrument}", message)
        case events.InstrumentBack():
            alarms.clear(f"instrument-lost:{event.instrument}", f"{event.instrument} is back.")
        case events.SedimentationResumed():
            alarms.announce("Resumed", f"{who}, {line}.")
        case events.SedimentationEnded():
            _clear_after_end(who, state.test_id, running, alarms)
            alarms.announce("Finished", f"{who}. {' '.join(summary(state))}")
    has_temperature = isinstance(event, events.ValuesRead) and event.thermometer is not None
    if has_temperature and not sedimentation.ended:
        _watch_drift(who, state, sedimentation.temperatures, alarms)


def _clear_after_end(
    who: str, test_id: str, running: Iterable[SedimentationState], alarms: ActiveAlarms
) -> None:
    still_lost = {name for other in running for name in other.lost}
    for cause in sorted(alarms.open):
        kind, _, subject = cause.partition(":")
        unused = kind == "instrument-lost" and subject not in still_lost
        if subject == test_id or unused:
            alarms.clear(cause, f"{who} has ended, so {kind} no longer applies.")


def _watch_drift(
    who: str, state: State, temperatures: events.Temperatures | None, alarms: ActiveAlarms
) -> None:
    if temperatures is None:
        return
    cause = f"temperature-drift:{state.test_id}"
    limit_c = method_of(state.sheet).drift_c
    drift_c = abs(temperatures.last - temperatures.first)
    if drift_c > limit_c:
        span = f"from {temperatures.first:.1f} to {temperatures.last:.1f} °C"
        alarms.sound(cause, f"{who} has drifted {span}; the limit is {limit_c:g}.")
    elif drift_c < CALMED * limit_c:
        alarms.clear(cause, f"{who} is back at {temperatures.last:.1f} °C.")
