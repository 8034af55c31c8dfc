"""Events in plain words, for the terminal, the log file and the account of a night."""

from acquisition.host.clock import duration
from acquisition.records.state import State
from acquisition.store.events import Event
from core.base.numbers import fixed
from core.sheet.methods import SCALES


def reading_text(state: State, reading: float | None) -> str:
    section = state.sheet.hydrometer
    if section is None or reading is None:
        return "drawn" if reading is None else f"{reading:.4f} g"
    scale = SCALES[section.scale_name]
    return f"{fixed(reading, scale.decimals)} {scale.unit}"


def narrate(event: Event, state: State) -> str | None:
    """None for what is not worth a line. `state` must have reached the event."""
    data = event.data
    match event.kind:
        case "test_created":
            return f"entered as test {state.test_id}"
        case "mass_weighed":
            labels = {step.key: step.label for step in state.plan.steps} if state.plan else {}
            return f"{labels.get(data['step'], data['step'])}: {data['mass_g']:g} g"
        case "sieving_finished":
            return "sieving finished"
        case "sedimentation_started":
            return f"time zero at station {data['setup']['station_name']}"
        case "reading_taken":
            seen = state.observation(event)
            late = f" (late, at {seen.elapsed_min:.4g} min)" if seen.status == "late" else ""
            warmth = (
                "no temperature" if seen.temperature_c is None else f"{seen.temperature_c:.1f} °C"
            )
            return (
                f"{seen.scheduled_min:.4g} min: {reading_text(state, seen.reading)}, {warmth}{late}"
            )
        case "sample_measured":
            return f"sample {data['position'] + 1} measured: {data['hydrometer']['value']:g} g/cm³"
        case "reading_missed":
            return f"{data['scheduled_min']:.4g} min: MISSED. {data['message']}"
        case "instrument_lost":
            return f"lost {data['instrument']}. {data['message']}"
        case "instrument_back":
            return f"{data['instrument']} is back"
        case "sedimentation_resumed":
            gap = data["elapsed_min"] - data["since_min"]
            return f"resumed at {data['elapsed_min']:.4g} min, {gap:.3g} min after the last record"
        case "clock_stepped":
            return f"the computer's clock moved by {data['step_s']:+.0f} s; the schedule did not"
        case "recorder_paused":
            return f"the computer slept or stalled, and woke {duration(data['late_s'])} late"
        case "sheet_changed" | "reading_corrected" | "reading_excluded" | "reading_restored":
            what = "; ".join(f"{c['what']} from {c['was']} to {c['now']}" for c in data["changes"])
            return f"{data['operator']} changed {what}: {data['reason']}"
        case "sedimentation_ended":
            return ". ".join(filter(None, [f"sedimentation {data['status']}", data.get("reason")]))
    return None
