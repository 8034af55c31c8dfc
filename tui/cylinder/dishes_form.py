"""Weighing a pipette test's dishes, empty and with their dried residues."""

from acquisition.gate.requests import DishMass, EnterDishes, Weigh
from acquisition.gate.weighings import dish_is_fixed, dish_label
from acquisition.plans.dishes import DishStep, dish_steps
from acquisition.records.state import State
from core.base.errors import InputError
from core.base.numbers import parse_typed
from tui.shared.balance_form import BalanceForm
from tui.shared.correction_form import signature_fields, signature_of
from tui.shared.field_errors import FieldError
from tui.shared.fields import Field, Values, as_typed
from tui.shared.live_bench import LiveBench


def _key(step: DishStep) -> str:
    contents = "dried" if step.dried else "empty"
    dish = "blank" if step.position is None else step.position
    return f"{contents}-{dish}"


class DishesForm(BalanceForm[EnterDishes, None]):
    """Has two masses for each dish, any of which may wait. It stores those that are new.

    It asks for a name and a reason as soon as a mass that is fixed has been changed.
    """

    heading = "Pipette dishes"
    HELP = """Weigh each dish empty, and again once its sample has dried. Fill in what you have now and
    the rest later. The blank is a pipetteful of dispersant solution with no soil.

    Changing a stored mass is a correction. The report lists it with your name and the reason."""

    def __init__(self, bench: LiveBench, state: State) -> None:
        super().__init__(bench)
        assert state.sedimentation
        self._state = state
        self._pipette = state.sedimentation
        samples = len(self._pipette.setup.schedule_min)
        self._steps = {_key(step): step for step in dish_steps(samples)}
        self._at_opening = self._pipette.dish_masses

    def fields(self) -> list[Field]:
        masses = [
            Field(
                key,
                f"{dish_label(self._state, step)}, g",
                "mass",
                default=self._at_opening.get(step),
            )
            for key, step in self._steps.items()
        ]
        return masses + signature_fields(self._state)

    def applies(self, key: str, entered: Values) -> bool:
        return key in self._steps or self._is_correction()

    def _is_new(self, key: str) -> bool:
        """Whether the user has given this field a mass that is not stored."""
        step = self._steps[key]
        known_g = (self._at_opening.get(step), self._pipette.dish_masses.get(step))
        known = [as_typed(grams) for grams in known_g if grams is not None]
        text = self.entered(key).strip()
        try:
            return as_typed(parse_typed(text)) not in known
        except InputError:  # it is empty, or half typed
            return False

    def _is_correction(self) -> bool:
        return any(
            dish_is_fixed(self._state, step) and self._is_new(key)
            for key, step in self._steps.items()
        )

    def weighing_for(self, key: str) -> Weigh:
        step = self._steps[key]
        if dish_is_fixed(self._state, step) or self._is_correction():
            # The mass waits in its field, to be stored with the signature.
            return super().weighing_for(key)
        return Weigh(instrument=self.balance, test_id=self._state.test_id, step=step)

    def build(self, values: Values) -> EnterDishes:
        masses = []
        for key, step in self._steps.items():
            if key not in values and step in self._at_opening:
                raise FieldError(key, "is stored, and can be changed but not removed")
            if key not in values:
                continue
            empty = _key(DishStep(step.position, dried=False))
            least_g = values.get(empty, 0) if step.dried else 0
            if values[key] < least_g:
                raise FieldError(key, "is less than the empty dish")
            if self._is_new(key):
                masses.append(DishMass(step=step, mass_g=values[key]))
        if not self._is_correction():
            return EnterDishes(test_id=self._state.test_id, masses=masses)
        by = signature_of(values)
        return EnterDishes(
            test_id=self._state.test_id, masses=masses, operator=by.operator, reason=by.reason
        )

    def summary(self, built: EnterDishes) -> str:
        return "The report will list this as a correction." if built.operator else ""

    async def save(self, built: EnterDishes) -> None:
        await self.bench.client.ask(built)
