"""The dishes of a pipette test. Each is weighed empty, and again once its sample has dried."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.base.numbers import tidy


@dataclass(frozen=True)
class DishStep:
    """One of a dish's two weighings."""

    position: int | None  # of its sample in the schedule; None for the blank's dish
    dried: bool

    def __str__(self) -> str:
        """As it is stored, such as "pipette/0/dried"."""
        dish = "blank" if self.position is None else self.position
        contents = "dried" if self.dried else "empty"
        return f"pipette/{dish}/{contents}"

    @classmethod
    def parse(cls, text: str) -> "DishStep":
        match text.split("/"):
            case ["pipette", "blank", "empty" | "dried" as contents]:
                return cls(None, dried=contents == "dried")
            case ["pipette", position, "empty" | "dried" as contents] if position.isdecimal():
                return cls(int(position), dried=contents == "dried")
        raise ValueError(f"{text!r} is no weighing of a dish")


DishMasses = Mapping[DishStep, float]


def dish_steps(samples: int) -> list[DishStep]:
    """Every weighing of a test that draws so many samples, with the blank's last."""
    positions = [*range(samples), None]
    return [DishStep(position, dried) for position in positions for dried in (False, True)]


def residue_g(masses: DishMasses, position: int | None) -> float | None:
    """What dried in a dish, or None until both of its weighings are in."""
    empty_g = masses.get(DishStep(position, dried=False))
    dried_g = masses.get(DishStep(position, dried=True))
    if empty_g is None or dried_g is None:
        return None
    return tidy(dried_g - empty_g)
