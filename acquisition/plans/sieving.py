"""Guided sieving: a plan, its weighings in order, and the [sieve] section that they make."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from core.base.errors import InputError
from core.base.model import BadKey, Model, Name, NotNegative, Positive
from core.base.numbers import tidy
from core.sheet import sieves
from core.sheet.specimen import Opening

Masses = Mapping[str, float]  # by step key
EMPTY_SIEVE_G = 0.2  # an empty sieve may weigh this much under its stored tare


class StagePlan(Model):
    opening_mm: Annotated[list[Opening], Field(min_length=1, max_length=40)]
    weigh: Literal["net", "gross"] = "net"
    sieve_set: Name | None = None
    tares_g: list[NotNegative] | None = None  # coarsest first, then the pan; None: weigh them
    washed: bool = False
    water_content_percent: NotNegative = 0.0
    frame_mm: Positive = 200.0

    @model_validator(mode="after")
    def _fits(self) -> Self:
        self.distinct("opening_mm")
        if self.tares_g is not None and len(self.tares_g) != len(self.opening_mm) + 1:
            raise BadKey("tares_g", "needs one tare for each sieve and one for the pan")
        return self

    @property
    def trays(self) -> list[tuple[str, str]]:
        """(key, label) for each sieve from the top, and the pan."""
        sizes = sorted(self.opening_mm, reverse=True)
        labels = [sieves.metric_name(size) for size in sizes]
        if names := sieves.astm_names(sizes):
            labels = [f"{name} ({label})" for name, label in zip(names, labels, strict=True)]
        return [*zip((f"{size:g}" for size in sizes), labels, strict=True), ("pan", "Pan")]


class Step(NamedTuple):
    key: str
    label: str
    instruction: str
    stage: int = 0
    is_soil: bool = False  # a sieve's or the pan's share of the specimen


class Balance(NamedTuple):
    """One stage's running mass balance."""

    sieved_g: float | None
    recovered_g: float
    complete: bool

    @property
    def loss_percent(self) -> float | None:
        if not self.sieved_g:
            return None
        return tidy(100 * (self.sieved_g - self.recovered_g) / self.sieved_g)


class SievePlan(Model):
    stages: Annotated[list[StagePlan], Field(min_length=1, max_length=3)]

    @model_validator(mode="after")
    def _descends(self) -> Self:
        for above, below in pairwise(self.stages):
            if max(below.opening_mm) >= min(above.opening_mm):
                raise BadKey("stages", "each split's sieves must be finer than those before it")
        return self

    @classmethod
    def of(
        cls,
        openings_mm: Sequence[float],
        splits_mm: Sequence[float] = (),
        *,
        washed: bool = False,
        water_content_percent: float = 0.0,
        tares_g: Mapping[str, float] | None = None,
        **shared: Any,
    ) -> Self:
        """One stack cut at its splits. Washing and moisture belong to the finest part."""
        edges = [math.inf, *sorted(set(splits_mm), reverse=True), 0]
        stages = []
        for above, separating in pairwise(edges):
            sizes = sorted((s for s in openings_mm if separating <= s < above), reverse=True)
            stage = {key: value for key, value in shared.items() if value is not None}
            if tares_g:
                stage["tares_g"] = [tares_g[key] for key in (*(f"{s:g}" for s in sizes), "pan")]
            stage |= {"opening_mm": sizes, "washed": washed and separating == 0}
            stages.append(stage | {"water_content_percent": water_content_percent})
        return cls.parse({"stages": stages})

    @property
    def steps(self) -> list[Step]:
        steps = []
        for n, stage in enumerate(self.stages):
            what = f"Split {n}" if n else "Specimen"
            if stage.weigh == "gross" and stage.tares_g is None:
                steps += [
                    Step(f"{n}/tare/{key}", f"{label}, empty", f"Weigh the empty {label}", n)
                    for key, label in stage.trays
                ]
            state = "moist" if stage.water_content_percent else "dry"
            steps.append(Step(f"{n}/specimen", what, f"Weigh the {state} {what.lower()} alone", n))
            if stage.washed:
                instruction = "Wash and dry it, then weigh it alone"
                steps.append(Step(f"{n}/washed", "After washing", instruction, n))
            how = "Weigh {} with its soil" if stage.weigh == "gross" else "Weigh the soil from {}"
            steps += [
                Step(f"{n}/soil/{key}", label, how.format(label), n, True)
                for key, label in stage.trays
            ]
        return steps

    def tare_g(self, step: Step, masses: Masses) -> float | None:
        stage = self.stages[step.stage]
        if not step.is_soil or stage.weigh == "net":
            return 0.0
        if stage.tares_g is None:
            return masses.get(step.key.replace("/soil/", "/tare/"))
        keys = [key for key, _ in stage.trays]
        return stage.tares_g[keys.index(step.key.rpartition("/")[2])]

    def net_g(self, step: Step, masses: Masses) -> float | None:
        mass, tare = masses.get(step.key), self.tare_g(step, masses)
        if mass is None or tare is None:
            return None
        net = tidy(mass - tare)
        return 0.0 if step.is_soil and -EMPTY_SIEVE_G <= net < 0 else net

    def check(self, step: Step, mass_g: float, masses: Masses) -> None:
        net = self.net_g(step, {**masses, step.key: mass_g})
        if net is not None and (
            net < 0 or (net == 0 and not step.is_soil and "washed" not in step.key)
        ):
            tare = self.tare_g(step, masses)
            cause = (
                f"is less than its tare of {tare:g} g. Is it the right sieve?"
                if tare
                else "is no mass."
            )
            raise InputError(f"{step.label}: {mass_g:g} g {cause}")

    def balance(self, number: int, masses: Masses) -> Balance:
        """As weighed: what went onto the sieves against what has come off them so far."""
        nets = self._nets_g(number, masses)
        sieved = masses.get(f"{number}/{'washed' if self.stages[number].washed else 'specimen'}")
        return Balance(sieved, tidy(sum(net or 0 for net in nets)), None not in nets)

    def _nets_g(self, number: int, masses: Masses) -> list[float | None]:
        return [self.net_g(s, masses) for s in self.steps if s.stage == number and s.is_soil]

    def section(self, masses: Masses) -> dict[str, Any]:
        if missing := [step.label for step in self.steps if step.key not in masses]:
            raise InputError(f"Still to be weighed: {', '.join(missing)}.")
        first, *splits = [self._stack(number, masses) for number in range(len(self.stages))]
        return first | ({"split": splits} if splits else {})

    def _stack(self, number: int, masses: Masses) -> dict[str, Any]:
        """Unwashed soil is weighed as moist as it came; gravel above a split counts as dry."""
        stage = self.stages[number]
        *retained, pan = (net or 0.0 for net in self._nets_g(number, masses))
        specimen, water = masses[f"{number}/specimen"], stage.water_content_percent
        stack: dict[str, Any] = {"opening_mm": sorted(stage.opening_mm, reverse=True)}
        stack |= {"retained_g": retained, "pan_g": pan, "frame_mm": stage.frame_mm}
        if stage.washed:
            stack |= {"washed": True, "washed_mass_g": masses[f"{number}/washed"]}
        if not water:
            return stack | {"dry_mass_g": specimen}
        drying = 1 + water / 100
        if number < len(self.stages) - 1:
            coarse = min(sum(retained), specimen)
            dry = tidy(coarse + (specimen - coarse) / drying)
            return stack | {"dry_mass_g": dry, "pan_water_content_percent": water}
        if not stage.washed:
            stack |= {
                "retained_g": [tidy(g / drying) for g in retained],
                "pan_g": tidy(pan / drying),
            }
        return stack | {"moist_mass_g": specimen, "water_content_percent": water}


def dish_step(position: int | None, full: bool) -> str:
    """The key of a pipette dish's weighing. With no position, it is the blank's dish."""
    return f"pipette/{'blank' if position is None else position}/{'dried' if full else 'empty'}"


def residue_g(masses: Masses, position: int | None) -> float | None:
    empty, full = (masses.get(dish_step(position, full)) for full in (False, True))
    return None if empty is None or full is None else tidy(full - empty)
