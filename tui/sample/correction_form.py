"""Changing a reading or the sheet afterwards, signed and with a reason."""

from typing import Any

from acquisition.records.corrections import Signature, amendment
from acquisition.records.observations import observations
from acquisition.records.state import State
from core.base.errors import InputError
from exchange.presentation.table import minutes
from tui.sample.new_form import sample_fields
from tui.shared.form import Field, Form, Values


class _Amendment(Form[bool]):
    HELP = "The original is kept, and the report lists the change with your name and the reason."

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state

    def signature_fields(self) -> list[Field]:
        return [
            Field("by", "Changed by", "text", self.state.sheet.sample.operator),
            Field("reason", "Reason"),
        ]

    def checked(self, values: Values, /, **change: Any) -> dict[str, Any]:
        if "by" not in values:
            raise InputError("by: is missing")
        by = Signature.of(values["by"], values.get("reason"))
        amendment(
            self.state, by, "", change.get("position"), change.get("values", {}), change.get("use")
        )
        return by.to_dict() | change

    async def save(self, built: dict[str, Any]) -> bool:
        await self.bench_app.window.ask("amend", test_id=self.state.test_id, **built)
        return True


class ReadingForm(_Amendment):
    heading = "Correct or exclude a reading"

    def fields(self) -> list[Field]:
        readings = [
            (
                f"{minutes(seen.scheduled_min or seen.elapsed_min)} min: {seen.reading or ''}",
                seen.position,
            )
            for seen in observations(self.state)
            if seen.status != "missed"
        ]
        actions = (
            ("correct it", None),
            ("exclude it", "excluded"),
            ("include it again", "included"),
        )
        return [
            Field("position", "Which", readings),
            Field("use", "What to do", actions),
            Field("reading", "True reading", "number", hint="Empty keeps it."),
            Field("temperature_c", "True °C", "number", hint="Empty keeps it."),
            Field("elapsed_min", "True time, min", "number", hint="Empty keeps it."),
            *self.signature_fields(),
        ]

    def wanted(self, key: str, values: Values) -> bool:
        return values["use"] is None or key in ("position", "use", "by", "reason")

    def build(self, values: Values) -> dict[str, Any]:
        new: Values = {
            key: values[key] for key in ("reading", "temperature_c", "elapsed_min") if key in values
        }
        return self.checked(values, position=values["position"], values=new, use=values.get("use"))


class SheetForm(_Amendment):
    heading = "Change the sample or a mass"

    def fields(self) -> list[Field]:
        sheet = self.state.sheet.to_dict()
        fields = sample_fields(sheet["sample"])
        self._paths = {field.key: f"sample.{field.key}" for field in fields}

        def add(path: str, label: str, value: object) -> None:
            if isinstance(value, float):
                self._paths[key := f"mass{len(fields)}"] = path
                fields.append(Field(key, label, "number", value))

        for name in ("hydrometer", "pipette"):
            for key, label in (
                ("dry_mass_g", "Cylinder, dry g"),
                ("moist_mass_g", "Cylinder, moist g"),
                ("blank", "Blank"),
            ):
                add(f"{name}.{key}", label, sheet.get(name, {}).get(key))
        top = sheet.get("sieve", {})
        for number, stack in enumerate([top, *top.get("split", ())]):
            path, part = (
                (f"sieve.split[{number}]", f"Split {number}") if number else ("sieve", "Sieved")
            )
            add(f"{path}.dry_mass_g", f"{part}, dry g", stack.get("dry_mass_g"))
            for n, (size, grams) in enumerate(
                zip(stack.get("opening_mm", ()), stack.get("retained_g", ()), strict=False)
            ):
                add(f"{path}.retained_g[{n + 1}]", f"On {size:g} mm, g", grams)
            add(f"{path}.pan_g", f"{part}, pan g", stack.get("pan_g"))
        self._was = {field.key: field.default for field in fields}
        return fields + self.signature_fields()

    def build(self, values: Values) -> dict[str, Any]:
        changed = {
            path: values.get(key)
            for key, path in self._paths.items()
            if _differs(self._was[key], values.get(key))
        }
        return self.checked(values, values=changed)


def _differs(was: object, now: object) -> bool:
    if isinstance(was, float) and isinstance(now, float):
        return float(f"{was:.10g}") != now  # as the field showed it
    return was != now and (was, now) not in ((None, False), ("", None))
