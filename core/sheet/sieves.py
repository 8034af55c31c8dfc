"""Sieves by name, and ready stacks. Only openings are stored: mesh numbers differ by country."""

import re
import unicodedata
from fractions import Fraction

from core.base.errors import InputError

# fmt: off
ASTM_NUMBERS_MM = {
    3.5: 5.6, 4: 4.75, 5: 4.0, 6: 3.35, 7: 2.8, 8: 2.36, 10: 2.0, 12: 1.7, 14: 1.4, 16: 1.18,
    18: 1.0, 20: 0.85, 25: 0.71, 30: 0.6, 35: 0.5, 40: 0.425, 45: 0.355, 50: 0.3, 60: 0.25,
    70: 0.212, 80: 0.18, 100: 0.15, 120: 0.125, 140: 0.106, 170: 0.09, 200: 0.075, 230: 0.063,
    270: 0.053, 325: 0.045, 400: 0.038, 450: 0.032, 500: 0.025, 635: 0.02,
}
ASTM_INCHES_MM = {
    "5": 125.0, "4.24": 106.0, "4": 100.0, "3 1/2": 90.0, "3": 75.0, "2 1/2": 63.0, "2.12": 53.0,
    "2": 50.0, "1 3/4": 45.0, "1 1/2": 37.5, "1 1/4": 31.5, "1.06": 26.5, "1": 25.0, "7/8": 22.4,
    "3/4": 19.0, "5/8": 16.0, "0.530": 13.2, "1/2": 12.5, "7/16": 11.2, "3/8": 9.5, "5/16": 8.0,
    "0.265": 6.7, "1/4": 6.3,
}
STACKS_MM = {
    "astm-sand": (4.75, 2.0, 0.85, 0.425, 0.25, 0.15, 0.106, 0.075),
    "astm": (75.0, 50.0, 37.5, 25.0, 19.0, 9.5, 4.75, 2.0, 0.85, 0.425, 0.25, 0.15, 0.106, 0.075),
    "iso-sand": (4.0, 2.0, 1.0, 0.5, 0.25, 0.125, 0.063),
    "iso": (63.0, 31.5, 16.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.25, 0.125, 0.063),
    "bs": (75.0, 37.5, 20.0, 10.0, 5.0, 3.35, 2.0, 1.18, 0.6, 0.425, 0.3, 0.212, 0.15, 0.063),
    "is": (80.0, 40.0, 20.0, 10.0, 4.75, 2.36, 2.0, 1.18, 1.0, 0.6, 0.425, 0.3, 0.212, 0.15, 0.075),
}
# fmt: on

_AMOUNT = r"(\d+[ -]+\d+/\d+|\d+/\d+|\d*[.,]?\d+)"
_SERIES = r"(?:(?:astm|iso|bs|is|us|e11|sieve)[ .]*)*"
_METRIC = re.compile(rf"{_SERIES}{_AMOUNT}[ -]*(mm|μm?|um|mic|microns?)(?: (?:is |bs )?sieve)?")
_INCH = re.compile(rf"{_SERIES}{_AMOUNT}[ -]*(?:in\.?|inch(?:es)?|\"|''|”|′′|pulg\.?)")
_NUMBER = re.compile(rf"(?:(?:astm|us|e11|sieve) *)*(?:#|n[or°]?\.?°?|number|mesh) *{_AMOUNT}")


def _amount(text: str) -> float:
    """The value of "2", "3,35", "3/8" or "1 1/2"."""
    return float(sum(Fraction(part) for part in re.split(r"[ -]+", text.replace(",", "."))))


_BY_INCHES = {_amount(name): mm for name, mm in ASTM_INCHES_MM.items()}
_NAMES = {mm: f"No. {number:g}" for number, mm in ASTM_NUMBERS_MM.items()}
_NAMES |= {mm: f"{name} in" for name, mm in ASTM_INCHES_MM.items()}


def _opening_of(text: str) -> float | None:
    if match := _METRIC.fullmatch(text):
        amount, unit = match.groups()
        units_per_mm = 1 if unit == "mm" else 1000
        return _amount(amount) / units_per_mm if _amount(amount) > 0 else None
    if match := _INCH.fullmatch(text):
        inches = _amount(match[1])
        return _BY_INCHES.get(inches, round(inches * 25.4, 4)) if inches > 0 else None
    if match := _NUMBER.fullmatch(text):
        return ASTM_NUMBERS_MM.get(_amount(match[1]))
    return None


def opening_mm(name: str) -> float:
    """The opening of "No. 200", "#4", "3/8 in", "425 µm" or "2 mm". Numbers are ASTM E11's."""
    # "1½" must become "1 1/2", not "11/2".
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", name)
    plain = unicodedata.normalize("NFKC", spaced).replace("⁄", "/").lower()
    try:
        opening = _opening_of(" ".join(plain.split()))
    except (ZeroDivisionError, OverflowError):
        opening = None
    if opening is None:
        raise InputError(
            f'{name!r:.60} is not a known sieve. Write an ASTM E11 name ("No. 200", "3/8 in") '
            'or an opening with its unit ("425 µm", "2 mm").'
        )
    return opening


def astm_name(opening_mm: float) -> str | None:
    return _NAMES.get(opening_mm)


def metric_name(opening_mm: float) -> str:
    return f"{opening_mm:g} mm" if opening_mm >= 1 else f"{opening_mm * 1000:g} µm"


def astm_names(openings_mm: list[float]) -> list[str] | None:
    """ASTM names, if the stack looks like an ASTM one; "No. 230" would puzzle an ISO laboratory."""
    names = [name for opening in openings_mm if (name := astm_name(opening))]
    if len(names) < len(openings_mm) or 0.063 in openings_mm:
        return None
    return names
