"""A bare number from a configurable device, made a reading by the bench file's unit and scale."""

from dataclasses import replace

from drivers import units
from drivers.config import InstrumentConfig
from drivers.reading import InstrumentError, Reading

# What a DS18B20 and its Arduino library send in place of a temperature, in °C and °F.
_NO_PROBE = {-127.0, -196.6, -252.0, -253.0, -254.0}
_POWER_ON = {"C": 85.0, "F": 185.0}
LIQUID_G_CM3 = (0.6, 1.6)


def refuse_sentinels(value: float, unit: str) -> None:
    if value in _NO_PROBE:
        raise InstrumentError("no-probe")
    if value == _POWER_ON.get(unit):
        raise InstrumentError("power-on")


def configured(bare: Reading, config: InstrumentConfig, unit: str | None = None) -> Reading:
    """value = number × scale + offset, in the configured unit, which is never guessed."""
    unit = unit or config.unit
    if unit is None:
        raise InstrumentError("unit", "The value carries no unit; set unit")
    reading = replace(
        bare,
        value=round(bare.value * config.scale + config.offset, 9),
        unit=unit,
        step=bare.step and bare.step * abs(config.scale),
    )
    if not abs(reading.value) < 1e9:
        raise InstrumentError("implausible", "The value is beyond any instrument's range")
    if units.quantity(unit) == "temperature":
        refuse_sentinels(reading.value, unit)
    ours = units.converted(reading)
    if ours.unit == "g/cm3" and not LIQUID_G_CM3[0] <= ours.value <= LIQUID_G_CM3[1]:
        message = f"{reading.value:g} {unit} is no liquid's density; check unit (Plato is not SG)"
        raise InstrumentError("implausible", message)
    return reading


def second_temperature(value: float, unit: str) -> float | None:
    """A temperature sent beside a density. A failed one must not cost the density."""
    try:
        refuse_sentinels(value, unit)
    except InstrumentError:
        return None
    return units.celsius(value, unit) if abs(value) < 1e9 else None
