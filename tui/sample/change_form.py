"""Changing a sample's details or one of its masses afterwards."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from acquisition.gate.requests import Correct
from acquisition.records.state import State
from tui.sample.fields import sample_fields
from tui.shared.correction_form import CorrectionForm, signature_fields
from tui.shared.fields import Field, Values, as_typed
from tui.shared.live_bench import LiveBench


class _SheetValue(NamedTuple):
    """A value that may be changed, with its dotted path in the sheet. It is None if absent."""

    path: str
    label: str
    value: object


class ChangeSampleForm(CorrectionForm):
    """Shows the sample and the masses that its sheet has, and stores those that were changed."""

    heading = "Change the sample or a mass"

    def __init__(self, bench: LiveBench, state: State) -> None:
        super().__init__(bench, state)
        sheet = state.sheet.to_dict()
        fields = {f"sample.{field.key}": field for field in sample_fields(sheet["sample"])}
        for path, label, value in (*_cylinder_values(sheet), *_sieving_values(sheet)):
            if isinstance(value, float):
                fields[path] = Field(f"mass{len(fields)}", label, "number", default=value)
        self._fields_by_path = fields

    def fields(self) -> list[Field]:
        return [*self._fields_by_path.values(), *signature_fields(self.state)]

    def build(self, values: Values) -> Correct:
        changes = {
            path: values.get(field.key)
            for path, field in self._fields_by_path.items()
            if _differs(field.default, values.get(field.key))
        }
        return self.signed(values, changes)


def _cylinder_values(sheet: Mapping[str, Any]) -> Iterator[_SheetValue]:
    labels = {
        "dry_mass_g": "Cylinder, dry g",
        "moist_mass_g": "Cylinder, moist g",
        "blank": "Blank",
    }
    for name in ("hydrometer", "pipette"):
        section = sheet.get(name, {})
        for key, label in labels.items():
            yield _SheetValue(f"{name}.{key}", label, section.get(key))


def _sieving_values(sheet: Mapping[str, Any]) -> Iterator[_SheetValue]:
    sieve = sheet.get("sieve", {})
    yield from _stack_values(sieve, "sieve", "Sieved")
    for number, split in enumerate(sieve.get("split", ()), start=1):
        yield from _stack_values(split, f"sieve.split[{number}]", f"Split {number}")


def _stack_values(stack: Mapping[str, Any], path: str, name: str) -> Iterator[_SheetValue]:
    yield _SheetValue(f"{path}.dry_mass_g", f"{name}, dry g", stack.get("dry_mass_g"))
    sieves = zip(stack.get("opening_mm", ()), stack.get("retained_g", ()), strict=False)
    for number, (opening_mm, grams) in enumerate(sieves, start=1):
        yield _SheetValue(f"{path}.retained_g[{number}]", f"On {opening_mm:g} mm, g", grams)
    yield _SheetValue(f"{path}.pan_g", f"{name}, pan g", stack.get("pan_g"))


def _differs(was: object, now: object) -> bool:
    """Whether the user changed a field, which cannot always hold just what the sheet has."""
    if isinstance(was, float) and isinstance(now, float):
        return float(as_typed(was)) != now
    if was is None and now is False:  # a choice of yes or no cannot be left empty
        return False
    if was == "" and now is None:
        return False
    return was != now
