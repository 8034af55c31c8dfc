"""Weighing a pipette test's dishes, empty and with their dried residues."""

from acquisition.plans.sieving import dish_step
from acquisition.records.state import State
from core.base.errors import InputError
from tui.shared.form import Field, Form, Values


class ResidueForm(Form[bool]):
    heading = "Pipette dishes"
    HELP = """Weigh each dish empty, and again once its sample has dried. Fill in what you have now and
    the rest later. The blank is a pipetteful of dispersant solution with no soil."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state

    def fields(self) -> list[Field]:
        section = self._state.sheet.pipette
        assert section and section.diameter_mm
        dishes: list[tuple[int | None, str]] = [
            (n, f"{size:g} mm") for n, size in enumerate(section.diameter_mm)
        ]
        fields, self._steps = [], {}
        for position, name in [*dishes, (None, "Blank")]:
            for full in (False, True):
                key = f"{'dried' if full else 'empty'}-{'blank' if position is None else position}"
                step = self._steps[key] = dish_step(position, full)
                label = f"{name} {'dried' if full else 'empty'}, g"
                fields.append(Field(key, label, "mass", self._state.masses.get(step)))
        return fields

    def stored_as(self, key: str) -> dict[str, str]:
        return {"test_id": self._state.test_id, "step": self._steps[key]}

    def build(self, values: Values) -> Values:
        for key, grams in values.items():
            if grams < (
                values.get(key.replace("dried", "empty"), 0) if key.startswith("dried") else 0
            ):
                raise InputError(f"{key}: is less than the empty dish")
        return values

    async def save(self, built: Values) -> bool:
        self.bench_app.tick()
        for key, grams in built.items():
            if grams != self._state.masses.get(self._steps[key]):
                await self.bench_app.window.ask("weigh", typed_g=grams, **self.stored_as(key))
        return True
