"""Units on the wire, converted to g, C, g/cm3 or (for a 152H read-out) g/L."""

from dataclasses import replace
from typing import Literal

from core.physics import water
from drivers.reading import InstrumentError, Reading

Quantity = Literal["mass", "temperature", "density"]

# unit: (our unit, factor, what is added first)
UNITS: dict[str, tuple[str, float, float]] = {
    "g": ("g", 1, 0),
    "kg": ("g", 1000, 0),
    "mg": ("g", 0.001, 0),
    "ct": ("g", 0.2, 0),
    "lb": ("g", 453.59237, 0),
    "oz": ("g", 28.349523125, 0),
    "ozt": ("g", 31.1034768, 0),
    "dwt": ("g", 1.55517384, 0),
    "GN": ("g", 0.06479891, 0),
    "C": ("C", 1, 0),
    "F": ("C", 5 / 9, -32),
    "K": ("C", 1, -273.15),
    "g/cm3": ("g/cm3", 1, 0),
    "g/mL": ("g/cm3", 1, 0),
    "kg/m3": ("g/cm3", 0.001, 0),
    "SG": ("g/cm3", water.DENSITY_20C, 0),  # 20/20 °C
    "g/L": ("g/L", 1, 0),  # grams of soil per litre, as on a 152H
}
_QUANTITIES: dict[str, Quantity] = {"g": "mass", "C": "temperature"}


def quantity(unit: str) -> Quantity:
    return _QUANTITIES.get(UNITS[unit][0], "density")


def mass_unit(text: str) -> str:
    """A balance's unit, checked. Pieces, percent and the like are not masses."""
    if text not in UNITS or quantity(text) != "mass":
        raise InstrumentError("unit", f"The balance shows {text!a}; set it to grams")
    return text


def celsius(value: float, unit: str) -> float:
    return converted(Reading(value, unit)).value


def converted(reading: Reading) -> Reading:
    if reading.unit is None:
        return reading
    unit, factor, added = UNITS[reading.unit]
    return replace(
        reading,
        value=round((reading.value + added) * factor, 9),
        unit=unit,
        step=reading.step and round(reading.step * factor, 12),
    )
