"""A test's readings as the calculation takes them: amended, and with stand-ins for lost helpers."""

from bisect import bisect_left
from collections.abc import Sequence

from acquisition.records.state import State
from core.base.notices import Notice, listed
from core.result.analysis import observations_on
from core.sedimentation import corrections
from core.sedimentation.readings import Observation


def observations(state: State) -> list[Observation]:
    """The readings, as amended."""
    if state.setup:
        seen = {n: state.observation(event) for n, event in sorted(state.outcomes.items())}
    else:
        seen = {one.position: one for one in observations_on(state.sheet)}
    excluded = set()
    for event in state.amendments:
        position = event.data.get("position")
        if event.kind == "reading_corrected" and position in seen:
            seen[position] = seen[position]._replace(**event.data["values"], note="Corrected")
        elif event.kind == "reading_excluded":
            excluded.add(position)
        elif event.kind == "reading_restored":
            excluded.discard(position)
    return [one._replace(status="excluded") if n in excluded else one for n, one in seen.items()]


def completed(state: State) -> tuple[list[Observation], list[Notice]]:
    seen = observations(state)
    if not state.setup:
        return seen, []
    notices = _old_temperatures(state)
    return [_in_cylinder(state, one) for one in _fill_gaps(state, seen, notices)], notices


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


def _with_temperature(state: State, taken: Sequence[Observation]) -> list[Observation]:
    known = (seen for seen in (*state.trace, *taken) if seen.temperature_c is not None)
    return sorted(known, key=lambda seen: seen.elapsed_min or 0)


def _stand_in_c(
    state: State, seen: Observation, known: Sequence[Observation]
) -> tuple[float | None, str]:
    """The nearest temperature if it is recent enough, or else the sheet's; and which."""
    assert state.setup
    if near := _nearest(known, seen.elapsed_min or 0):
        age_min = abs((near.elapsed_min or 0) - (seen.elapsed_min or 0))
        if age_min <= state.setup.temperature_age_min:
            return near.temperature_c, f"Temperature from {age_min:.1f} min away"
    specimen = state.sheet.hydrometer or state.sheet.pipette
    stated = specimen.temperature_c if specimen else None
    return (
        (stated, "Temperature from the sheet")
        if isinstance(stated, float)
        else (None, "No temperature")
    )


def _fill_gaps(state: State, seen: list[Observation], notices: list[Notice]) -> list[Observation]:
    """A lost thermometer or companion does not cost the reading: its nearest value stands in."""
    setup, section = state.setup, state.sheet.hydrometer
    assert setup
    taken = [one for one in seen if one.status in ("ok", "late")]
    if not any(
        one.temperature_c is None or (setup.companion and one.blank is None) for one in taken
    ):
        return seen
    known = _with_temperature(state, taken)
    blanks = [one for one in known if one.blank is not None]
    filled, borrowed, carried = [], [], []
    for one in seen:
        if one in taken and one.temperature_c is None:
            degrees, note = _stand_in_c(state, one, known)
            one = one._replace(temperature_c=degrees, note=note)
            borrowed += [] if degrees is None else [one.scheduled_min or 0]
        near = _nearest(blanks, one.elapsed_min or 0)
        if section and near and one.blank is None and one.temperature_c is not None:
            assert near.blank is not None and near.temperature_c is not None
            one = one._replace(
                blank=corrections.carried(
                    section, near.blank, near.temperature_c, one.temperature_c
                )
            )
            carried.append(one.scheduled_min or 0)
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
