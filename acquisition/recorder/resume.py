"""Finding time zero, and the instruments, again after the recorder has been away."""

import logging
from collections.abc import Sequence
from typing import Literal

from acquisition.alarms.active import ActiveAlarms
from acquisition.bench.settings import Bench
from acquisition.host.clock import Clock, from_iso
from acquisition.plans.setup import Setup
from acquisition.recorder.cylinder import Cylinder
from acquisition.records.state import State, fold
from acquisition.store.event_log import EventLog
from acquisition.store.events import Event
from core.base.errors import SoilbenchError
from drivers.config import InstrumentConfig

# These say how to reach an instrument, not what its values mean, so they may be mended mid-test.
_CONNECTION = {"port", "baud", "framing", "timeout_s", "startup_s", "calibration"}


def interrupted(log: EventLog, held: Sequence[Event]) -> list[State]:
    """This bench's unfinished tests, with the events that were never committed."""
    begun = [event.test_id or "" for event in held if event.kind == "sedimentation_started"]
    states = []
    for test_id in dict.fromkeys([*log.own_unfinished(), *begun]):
        try:
            states.append(
                fold([*log.outline(test_id), *(e for e in held if e.test_id == test_id)], False)
            )
        except SoilbenchError as error:  # one damaged test must not cost the others their night
            logging.getLogger("soilbench").error("Cannot resume %s: %s", test_id, error)
    return [state for state in states if state.settling]


async def carry_on(cylinder: Cylinder, alarms: ActiveAlarms) -> None:
    """Record the gap. A clock that has gone back over a reboot is first waited on to be set."""
    state, clock, began = cylinder.state, cylinder.clock, cylinder.clock.now()
    assert state.last_timed
    since_min, cause = state.last_timed.data["elapsed_min"], f"clock-behind:{state.test_id}"
    zero_s, by = time_zero(state, clock)
    while began - zero_s < 60 * since_min - 1e-3:
        message = f"The clock is earlier than the last record of {state.sheet.sample.id}. Set it to go on."
        alarms.sound(cause, message)
        await clock.sleep_until(clock.now() + 2)
        zero_s, by = time_zero(state, clock)
    alarms.clear(cause, "The clock has been set.")
    cylinder.zero_s = zero_s
    cylinder.record(
        "sedimentation_resumed",
        since_min=since_min,
        by=by,
        zero={"boot": clock.boot, "steady": zero_s},
    )


def time_zero(state: State, clock: Clock) -> tuple[float, Literal["steady", "wall"]]:
    """Time zero on the present steady clock, and which clock it was carried over by.

    A reboot resets the steady clock. The wall clock then bridges only the gap since the last
    event, so a step in it earlier in the test does no harm.
    """
    assert state.zero and state.last_timed
    if clock.boot is not None and clock.boot == state.zero.boot:
        return state.zero.steady, "steady"
    now = clock.moment()
    away_s = now.wall - from_iso(state.last_timed.at)
    return now.steady - away_s - 60 * state.last_timed.data["elapsed_min"], "wall"


def present_instruments(setup: Setup, bench: Bench) -> dict[str, InstrumentConfig]:
    """The test's own instruments, on the ports that the bench file now gives for them."""
    configs = dict(setup.instruments)
    for name, stored in setup.instruments.items():
        now = bench.instruments.get(name)
        alike = now and now.model_dump(exclude=_CONNECTION) == stored.model_dump(
            exclude=_CONNECTION
        )
        if now and alike and bench.simulated == setup.simulated:
            configs[name] = now
    return configs
