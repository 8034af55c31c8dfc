"""From a test's state to its result: `core`, applied to the fold."""

from bisect import bisect_left
from collections.abc import Sequence

from acquisition.instrument_notes import instruments_used
from acquisition.state import State
from core import corrections
from core.analysis import Result, observations_on
from core.notices import Notice, listed
from core.record import Record
from core.sedimentation import Observation


def result_of(state: State, recorder_running: bool = False) -> Result:
    status = state.status(recorder_running)
    seen = observations(state)
    notices = []
    if state.simulated:
        notices.append(
            Notice("simulated", "These values come from simulated instruments, not soil.")
        )
    if status in ("running", "interrupted", "aborted") and state.setup:
        done = f"{len(state.outcomes)} of {len(state.setup.schedule_min)} readings"
        notices.append(Notice("unfinished", f"The test is {status}, after {done}."))
    if state.setup:
        seen = [_in_cylinder(state, one) for one in _fill_gaps(state, seen, notices)]
        notices += _old_temperatures(state)
        if state.setup.scale and (waiting := len(state.unmeasured)):
            notices.append(
                Notice("unfinished", f"Drawn samples with no result from the meter: {waiting}.")
            )
    instruments, cautions = instruments_used(state)
    record = Record(
        test_id=state.test_id,
        status=status,
        started_at=state.started.at if state.started else None,
        observations=seen,
        trace=list(state.trace),
        notices=notices + cautions,
        instruments=instruments,
        simulated=state.simulated,
    )
    return Result(state.sheet, record)


def observations(state: State) -> list[Observation]:
    if state.setup:
        return [state.observation(event) for _, event in sorted(state.outcomes.items())]
    return observations_on(state.sheet)


def _in_cylinder(state: State, seen: Observation) -> Observation:
    """A density meter measures at its cell's temperature, not the cylinder's."""
    sample, section = state.samples.get(seen.position), state.sheet.hydrometer
    if not sample or not section or seen.reading is None or seen.temperature_c is None:
        return seen
    cell_c = sample.data["hydrometer"]["cell_c"]
    return seen._replace(
        reading=corrections.carried(section, seen.reading, cell_c, seen.temperature_c)
    )


def _old_temperatures(state: State) -> list[Notice]:
    """From a thermometer that publishes when it likes, and not when asked."""
    times = [
        event.data["scheduled_min"]
        for event in state.outcomes.values()
        if event.data.get("thermometer", {}).get("age_s", 0)
        > min(30, 30 * event.data["elapsed_min"])
    ]
    message = "The temperature at {} min is the thermometer's last message, from well before."
    return [Notice("temperature-substituted", message.format(listed(times)))] if times else []


def _nearest(known: Sequence[Observation], elapsed_min: float) -> Observation | None:
    i = bisect_left(known, elapsed_min, key=lambda seen: seen.elapsed_min or 0)
    near = known[max(0, i - 1) : i + 1]
    return min(near, key=lambda seen: abs((seen.elapsed_min or 0) - elapsed_min), default=None)


def _fill_gaps(state: State, seen: list[Observation], notices: list[Notice]) -> list[Observation]:
    """A lost thermometer or companion does not cost the reading: its nearest value stands in."""
    setup, section = state.setup, state.sheet.hydrometer
    assert setup
    taken = [s for s in seen if s.status in ("ok", "late")]
    if all(
        s.temperature_c is not None and (s.blank is not None or not setup.companion) for s in taken
    ):
        return seen
    known = sorted(
        (s for s in (*state.trace, *taken) if s.temperature_c is not None),
        key=lambda s: s.elapsed_min or 0,
    )
    blanks = [s for s in known if s.blank is not None]
    specimen = section or state.sheet.pipette
    stated = specimen.temperature_c if specimen else None
    filled, borrowed, carried = [], [], []
    for one in seen:
        elapsed = one.elapsed_min or 0
        if one in taken and one.temperature_c is None:
            near = _nearest(known, elapsed)
            age = abs((near.elapsed_min or 0) - elapsed) if near else None
            if near and age is not None and age <= setup.temperature_age_min:
                note = f"Temperature from {age:.1f} min away"
                one = one._replace(temperature_c=near.temperature_c, note=note)
                borrowed.append(one.scheduled_min or elapsed)
            elif isinstance(stated, float):
                one = one._replace(temperature_c=stated, note="Temperature as stated on the sheet")
                borrowed.append(one.scheduled_min or elapsed)
        near = _nearest(blanks, elapsed)
        if section and near and one.blank is None and one.temperature_c is not None:
            assert near.blank is not None and near.temperature_c is not None
            blank = corrections.carried(section, near.blank, near.temperature_c, one.temperature_c)
            one = one._replace(blank=blank)
            carried.append(one.scheduled_min or elapsed)
        filled.append(one)
    if borrowed:
        message = (
            f"No temperature was read at {listed(borrowed)} min. The nearest within "
            f"{setup.temperature_age_min:g} min is used, or else the one on the sheet."
        )
        notices.append(Notice("temperature-substituted", message))
    if carried:
        message = f"The companion gave no blank at {listed(carried)} min; its nearest is used."
        notices.append(Notice("blank-substituted", message))
    return filled
