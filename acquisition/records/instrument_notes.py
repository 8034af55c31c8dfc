"""The instruments behind a result, and what should be said of them."""

from acquisition.host.clock import from_iso, local
from acquisition.records.state import State
from core.base.notices import Notice
from core.physics import sinker
from core.result.record import InstrumentUsed
from core.sheet.methods import SCALES
from drivers import registry
from drivers.config import InstrumentConfig


def overdue(name: str, config: InstrumentConfig, wall: float) -> str | None:
    due = config.calibration.due if config.calibration else None
    return (
        f"The calibration of {name} was due on {due}."
        if due and due < local(wall, "%Y-%m-%d")
        else None
    )


def _used(state: State) -> dict[tuple[str, str], tuple[InstrumentConfig, str]]:
    """(role, name): its entry as stored, and when it was used."""
    used = {}
    for event in state.weighings.values():
        if balance := event.data.get("instrument"):
            used["balance", balance["name"]] = (balance["config"], event.at)
    found = {key: (InstrumentConfig.parse(entry), at) for key, (entry, at) in used.items()}
    if (setup := state.setup) and state.started:
        for role, name in setup.roles.items():
            found[role, name] = (setup.instruments[name], state.started.at)
    return found


def instruments_used(state: State) -> tuple[list[InstrumentUsed], list[Notice]]:
    instruments, notices = [], []
    for (role, name), (config, at) in _used(state).items():
        calibration = config.calibration.to_dict() if config.calibration else None
        instruments.append(
            InstrumentUsed(role, name, config.protocol, config.serial_number, calibration)
        )
        if message := overdue(name, config, from_iso(at)):
            notices.append(Notice("calibration-overdue", message))
        if role == "hydrometer" and registry.is_brewing_float(config):
            message = f"{name} is a brewing float: too coarse, and of no defined depth, for a reported result."
            notices.append(Notice("coarse-instrument", message))
    return instruments, list(dict.fromkeys(notices)) + _too_coarse(state)


def reading_step(state: State) -> float | None:
    """The instrument's last digit, on the sheet's scale."""
    setup = state.setup
    stored = (
        event.data.get("hydrometer", {})
        for event in (*state.outcomes.values(), *state.samples.values())
    )
    steps = [measured.get("step") for measured in stored if "unit" in measured]
    if not setup or not steps:
        return None
    # The finest, since a number in JSON loses its trailing zeros.
    step = setup.instruments[setup.station.hydrometer].resolution or min(
        filter(None, steps), default=None
    )
    return step and step / (setup.station.sinker_volume_cm3 or 1)


def _too_coarse(state: State) -> list[Notice]:
    section, step = state.sheet.hydrometer, reading_step(state)
    if not section or not step:
        return []
    strength = 1000 * section.solids_g / section.volume_ml
    points = sinker.resolution_points(
        step * SCALES[section.scale_name].g_cm3, strength, state.sheet.sample.gs
    )
    if points <= sinker.COARSEST_POINTS:
        return []
    message = f"The instrument is too coarse: its last digit is worth {points:.1f} points of percent finer."
    return [Notice("coarse-instrument", message)]
