"""Weighing a pipette test's dishes, empty and with their dried residues."""

from typing import NamedTuple

from acquisition.plans.sieving import dish_step
from acquisition.records.state import State
from tui.shared.balance_form import BalanceForm
from tui.shared.field_errors import FieldError
from tui.shared.fields import Field, Values
from tui.shared.live_bench import LiveBench


class _Dish(NamedTuple):
    """The dish of one drawn sample, or the blank's, which has no position."""

    position: int | None
    name: str

    def key(self, stage: str) -> str:
        """The key of its field for the stage "empty" or "dried"."""
        return f"{stage}-{'blank' if self.position is None else self.position}"


class DishesForm(BalanceForm[Values, None]):
    """Has two masses for each dish, any of which may wait. It stores those that are new."""

    heading = "Pipette dishes"
    HELP = """Weigh each dish empty, and again once its sample has dried. Fill in what you have now and
    the rest later. The blank is a pipetteful of dispersant solution with no soil."""

    def __init__(self, bench: LiveBench, state: State) -> None:
        super().__init__(bench)
        self._state = state
        pipette = state.sheet.pipette
        assert pipette and pipette.diameter_mm
        self._dishes = [_Dish(n, f"{size:g} mm") for n, size in enumerate(pipette.diameter_mm)]
        self._dishes.append(_Dish(None, "Blank"))
        self._steps = {
            dish.key(stage): dish_step(dish.position, stage == "dried")
            for dish in self._dishes
            for stage in ("empty", "dried")
        }

    def _stored_g(self, key: str) -> float | None:
        return self._state.masses.get(self._steps[key])

    def fields(self) -> list[Field]:
        fields = []
        for dish in self._dishes:
            for stage in ("empty", "dried"):
                key = dish.key(stage)
                label = f"{dish.name} {stage}, g"
                fields.append(Field(key, label, "mass", default=self._stored_g(key)))
        return fields

    def stored_as(self, key: str) -> dict[str, str]:
        return {"test_id": self._state.test_id, "step": self._steps[key]}

    def build(self, values: Values) -> Values:
        for dish in self._dishes:
            least_g = 0.0
            for stage in ("empty", "dried"):
                grams = values.get(dish.key(stage), least_g)
                if grams < least_g:
                    raise FieldError(dish.key(stage), "is less than the empty dish")
                least_g = grams
        return values

    async def save(self, built: Values) -> None:
        self.bench.redraw()  # so that the state has what Ctrl+G has already stored
        for key, grams in built.items():
            if grams != self._stored_g(key):
                await self.bench.client.ask("weigh", typed_g=grams, **self.stored_as(key))
