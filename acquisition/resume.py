"""Finding time zero, and the instruments, again after the recorder has been away."""

from typing import Literal

from acquisition.bench import Bench
from acquisition.clock import Clock, from_iso
from acquisition.setup import Setup
from acquisition.state import State
from drivers.config import InstrumentConfig

# These say how to reach an instrument, not what its values mean, so they may be mended mid-test.
_CONNECTION = {"port", "baud", "framing", "timeout_s", "startup_s", "calibration"}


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
