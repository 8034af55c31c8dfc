"""One value, as an instrument or a person gave it."""

from typing import TypedDict

from acquisition.plans.stored_model import StoredModel


class Measurement(StoredModel):
    """A value before any calibration. One that was typed has nothing but its `value`."""

    value: float
    unit: str | None = None
    step: float | None = None  # the last digit shown
    stable: bool | None = None
    rule: str | None = None  # how stability was judged, when not by the instrument's flag
    frames: list[str] | None = None  # the bytes that gave the value
    age_s: float | None = None  # of a temperature that was not read together with its reading
    cell_c: float | None = None  # the temperature at which a density meter measured

    @property
    def was_typed(self) -> bool:
        return self.unit is None


class Measurements(TypedDict, total=False):
    """What a station gave at one time, by the role of each instrument that answered."""

    hydrometer: Measurement
    thermometer: Measurement
    companion: Measurement
