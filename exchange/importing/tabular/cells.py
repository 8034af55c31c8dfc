"""Cells as text and as numbers, with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

from core.base.errors import InputError
from exchange.importing.options import Options
from exchange.importing.tabular.grids import Grid

_EMPTY = {"", "-", "--", "—", "–", "n/a", "na", "n.a.", "nan", "null", "none", "k.a."}
_NUMBER = re.compile(r"([+-]?) ?([0-9][0-9.,' ]*|[.,][0-9]+)((?:e[+-]?[0-9]+)?) ?([^0-9]*3?)")
_PLAIN = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # 1.234 is a little or a lot
_DECIMAL = re.compile(r"[0-9]*([.,])[0-9]+|[1-9][0-9]{0,2}(?:[.,' ][0-9]{3})+([.,])[0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")


def text_of(cell: Any) -> str:
    if isinstance(cell, str) and cell.isalnum():
        return cell
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = " ".join(str(cell).replace("\u200b", "").replace("\ufeff", "").split())
    # What spreadsheets wrap text in, to keep it text.
    if text.startswith("'") and re.match(r"'[=+\-@0-9]", text):
        return text[1:]
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, with no accents, and µ as u."""
    plain = unicodedata.normalize("NFKD", text.replace("º", "°").replace("ß", "ss")).casefold()
    plain = "".join(character for character in plain if not unicodedata.combining(character))
    return plain.replace("μ", "u").replace("−", "-").replace("φ", " phi ").replace("⁄", "/").strip()


def is_empty(cell: Any) -> bool:
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return not cell or (len(cell) < 12 and text_of(cell).lower() in _EMPTY) or cell.isspace()


def at(row: list[Any], column: int) -> Any:
    return row[column] if column < len(row) else ""


def looks_numeric(cell: Any) -> bool:
    if isinstance(cell, str):
        return _NUMBER.fullmatch(folded(text_of(cell))) is not None
    return type(cell) in (int, float)


class Numbers:
    """The numbers of one grid, whose plain cases settle how a case like 1.234 is meant."""

    def __init__(self, grid: Grid, options: Options) -> None:
        self._grid, self._chosen = grid, options.decimal

    @cached_property
    def _decimal_mark(self) -> str | None:
        if self._chosen:
            return "." if self._chosen == "point" else ","
        marks = set()
        for row in self._grid.rows[:2000]:
            for cell in row:
                match = isinstance(cell, str) and _NUMBER.fullmatch(folded(text_of(cell)))
                digits = match[2].strip() if match else ""
                if not _GROUPED.fullmatch(digits) and (plain := _DECIMAL.fullmatch(digits)):
                    marks.add(plain[1] or plain[2])
        if not marks and self._grid.decimal:
            return "."
        return marks.pop() if len(marks) == 1 else None

    def read(self, cell: Any) -> tuple[float, str]:
        """The number, and the unit written after it."""
        if type(cell) in (int, float) and math.isfinite(cell):
            return float(cell), ""
        plain = isinstance(cell, str) and _PLAIN.fullmatch(cell)
        if plain and (
            cell[-4:-3] != "." or self._decimal_mark == "."
        ):  # most cells, so done quickly
            return float(cell), ""
        match = _NUMBER.fullmatch(folded(text_of(cell))) if isinstance(cell, str) else None
        value = (
            float(match[1] + self._digits(match[2].strip(), cell) + match[3]) if match else math.nan
        )
        if not match or not math.isfinite(value):
            raise InputError(f"{text_of(cell)!r:.40} is not a number")
        return value, match[4].strip(" ()[]")

    def _digits(self, digits: str, cell: str) -> str:
        if digits.isdigit() or (digits[:-1].isdigit() and digits[-1] in ".,"):
            return digits.rstrip(".,")
        if _EITHER_WAY.fullmatch(digits):
            if self._decimal_mark is None:
                raise InputError(
                    f"{cell!r} could be a decimal or thousands; add --decimal point or comma"
                )
            return (
                digits.replace(self._decimal_mark, "d")
                .replace(",", "")
                .replace(".", "")
                .replace("d", ".")
            )
        if _GROUPED.fullmatch(digits):
            return re.sub(r"\D", "", digits)
        if match := _DECIMAL.fullmatch(digits):
            whole, _, part = digits.rpartition(mark := match[1] or match[2])
            if mark not in whole:
                return re.sub(r"\D", "", whole) + "." + part
        raise InputError(f"{cell!r:.40} is not a number")

    def in_unit(self, cell: Any, factors: Mapping[str, float], heading_unit: str = "") -> float:
        value, unit = self.read(cell)
        if (unit or heading_unit) not in factors:
            raise InputError(
                f"{text_of(cell)!r:.40} has the unit {unit or heading_unit!r}, which does not fit here"
            )
        return value * factors[unit or heading_unit]


GRAMS = {
    "": 1,
    "g": 1,
    "gr": 1,
    "grs": 1,
    "gm": 1,
    "gms": 1,
    "grams": 1,
    "kg": 1000,
    "mg": 0.001,
    "lb": 453.59237,
}
PERCENT = {"": 1.0, "%": 1.0}
