"""Guided sieving: a plan, its weighings in order, and the [sieve] section that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from core.base.errors import InputError
from core.base.model import BadKey, Model, Name, NotNegative, Positive
from core.base.numbers import tidy
from core.sheet import sieves
from core.sheet.specimen import Opening

EMPTY_SIEVE_G = 0.2  # an empty sieve may weigh this much under its stored tare
PAN = "pan"


@dataclass(frozen=True)
class SieveStep:
    """One weighing of a sieving."""

    stage: int  # 0 for the whole specimen, then one for each split
    load: Literal["tare", "specimen", "washed", "soil"]
    tray: str | None = None  # for a tare or soil: the opening in mm as text, or PAN

    def __str__(self) -> str:
        """As it is stored, such as "0/soil/4.75"."""
        if self.tray is None:
            return f"{self.stage}/{self.load}"
        return f"{self.stage}/{self.load}/{self.tray}"

    @classmethod
    def parse(cls, text: str) -> "SieveStep":
        match text.split("/"):
            case [stage, "specimen"]:
                return cls(int(stage), "specimen")
            case [stage, "washed"]:
                return cls(int(stage), "washed")
            case [stage, "tare", tray]:
                return cls(int(stage), "tare", tray)
            case [stage, "soil", tray]:
                return cls(int(stage), "soil", tray)
        raise ValueError(f"{text!r} is no weighing of a sieving")

    @property
    def is_soil(self) -> bool:
        """Whether this is a sieve's or the pan's share of the specimen."""
        return self.load == "soil"

    @property
    def opening_mm(self) -> float | None:
        if self.tray is None or self.tray == PAN:
            return None
        return float(self.tray)


SieveMasses = Mapping[SieveStep, float]


class Wording(NamedTuple):
    """How a step is put to the technician."""

    label: str
    instruction: str


class MassBalance(NamedTuple):
    """What went onto one stage's sieves, against what has come off them so far."""

    sieved_g: float | None
    recovered_g: float
    complete: bool

    @property
    def loss_percent(self) -> float | None:
        if not self.sieved_g:
            return None
        return tidy(100 * (self.sieved_g - self.recovered_g) / self.sieved_g)


def _trays(openings_mm: Sequence[float]) -> list[str]:
    sizes = sorted(openings_mm, reverse=True)
    return [*(f"{size:g}" for size in sizes), PAN]


class StagePlan(Model):
    """One shaking: a stack of sieves, and how the soil on them is weighed."""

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
    def weighs_tares(self) -> bool:
        return self.weigh == "gross" and self.tares_g is None

    @property
    def tray_labels(self) -> dict[str, str]:
        """Each sieve from the top, and then the pan."""
        sizes = sorted(self.opening_mm, reverse=True)
        labels = [sieves.metric_name(size) for size in sizes]
        if names := sieves.astm_names(sizes):
            labels = [f"{name} ({label})" for name, label in zip(names, labels, strict=True)]
        return dict(zip(_trays(sizes), [*labels, "Pan"], strict=True))

    def steps(self, number: int) -> dict[SieveStep, Wording]:
        steps = {}
        trays = self.tray_labels
        if self.weighs_tares:
            for tray, label in trays.items():
                wording = Wording(f"{label}, empty", f"Weigh the empty {label}")
                steps[SieveStep(number, "tare", tray)] = wording
        part = f"Split {number}" if number else "Specimen"
        condition = "moist" if self.water_content_percent else "dry"
        wording = Wording(part, f"Weigh the {condition} {part.lower()} alone")
        steps[SieveStep(number, "specimen")] = wording
        if self.washed:
            wording = Wording("After washing", "Wash and dry it, then weigh it alone")
            steps[SieveStep(number, "washed")] = wording
        for tray, label in trays.items():
            if self.weigh == "gross":
                instruction = f"Weigh {label} with its soil"
            else:
                instruction = f"Weigh the soil from {label}"
            steps[SieveStep(number, "soil", tray)] = Wording(label, instruction)
        return steps


class SievePlan(Model):
    """A whole sieving. Each stage after the first sieves a split of what passed the one before."""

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
            sizes = [size for size in openings_mm if separating <= size < above]
            stage = {key: value for key, value in shared.items() if value is not None}
            if tares_g:
                stage["tares_g"] = [tares_g[tray] for tray in _trays(sizes)]
            stage["opening_mm"] = sorted(sizes, reverse=True)
            stage["washed"] = washed and separating == 0
            stage["water_content_percent"] = water_content_percent
            stages.append(stage)
        return cls.parse({"stages": stages})

    @property
    def steps(self) -> dict[SieveStep, Wording]:
        """Every weighing, in the order in which it is made."""
        steps = {}
        for number, stage in enumerate(self.stages):
            steps.update(stage.steps(number))
        return steps

    def tare_g(self, step: SieveStep, masses: SieveMasses) -> float | None:
        """None while the empty sieve has still to be weighed."""
        stage = self.stages[step.stage]
        if not step.is_soil or stage.weigh == "net":
            return 0.0
        if stage.tares_g is None:
            return masses.get(SieveStep(step.stage, "tare", step.tray))
        tares_g = dict(zip(_trays(stage.opening_mm), stage.tares_g, strict=True))
        return tares_g[step.tray or PAN]

    def net_g(self, step: SieveStep, masses: SieveMasses) -> float | None:
        mass_g = masses.get(step)
        tare_g = self.tare_g(step, masses)
        if mass_g is None or tare_g is None:
            return None
        net_g = tidy(mass_g - tare_g)
        if step.is_soil and -EMPTY_SIEVE_G <= net_g < 0:
            return 0.0
        return net_g

    def check(self, step: SieveStep, mass_g: float, masses: SieveMasses) -> None:
        """Raises InputError if `step` cannot weigh that much."""
        if step not in self.steps:
            raise InputError("That weighing is not among the sieves that were chosen.")
        net_g = self.net_g(step, {**masses, step: mass_g})
        may_be_nothing = step.load in ("soil", "washed")
        if net_g is None or net_g > 0 or (net_g == 0 and may_be_nothing):
            return
        weighed = f"{self.steps[step].label}: {mass_g:g} g"
        if tare_g := self.tare_g(step, masses):
            raise InputError(
                f"{weighed} is less than its tare of {tare_g:g} g. Is it the right sieve?"
            )
        raise InputError(f"{weighed} is no mass.")

    def mass_balance(self, number: int, masses: SieveMasses) -> MassBalance:
        """The mass balance of one stage, as weighed, before any drying by calculation."""
        nets_g = self._nets_g(number, masses)
        sieved = SieveStep(number, "washed" if self.stages[number].washed else "specimen")
        return MassBalance(
            sieved_g=masses.get(sieved),
            recovered_g=tidy(sum(net_g or 0 for net_g in nets_g)),
            complete=None not in nets_g,
        )

    def _nets_g(self, number: int, masses: SieveMasses) -> list[float | None]:
        trays = _trays(self.stages[number].opening_mm)
        return [self.net_g(SieveStep(number, "soil", tray), masses) for tray in trays]

    def section(self, masses: SieveMasses) -> dict[str, Any]:
        """The sheet's [sieve] section. Raises InputError if a weighing is missing."""
        missing = [wording.label for step, wording in self.steps.items() if step not in masses]
        if missing:
            raise InputError(f"Still to be weighed: {', '.join(missing)}.")
        section, *splits = [self._stack(number, masses) for number in range(len(self.stages))]
        if splits:
            section["split"] = splits
        return section

    def _stack(self, number: int, masses: SieveMasses) -> dict[str, Any]:
        """Unwashed soil is weighed as moist as it came; gravel above a split counts as dry."""
        stage = self.stages[number]
        *retained_g, pan_g = (net_g or 0.0 for net_g in self._nets_g(number, masses))
        specimen_g = masses[SieveStep(number, "specimen")]
        stack: dict[str, Any] = {
            "opening_mm": sorted(stage.opening_mm, reverse=True),
            "retained_g": retained_g,
            "pan_g": pan_g,
            "frame_mm": stage.frame_mm,
        }
        if stage.washed:
            stack["washed"] = True
            stack["washed_mass_g"] = masses[SieveStep(number, "washed")]
        moist_over_dry = 1 + stage.water_content_percent / 100
        if not stage.water_content_percent:
            stack["dry_mass_g"] = specimen_g
        elif number < len(self.stages) - 1:
            coarse_g = min(sum(retained_g), specimen_g)
            stack["dry_mass_g"] = tidy(coarse_g + (specimen_g - coarse_g) / moist_over_dry)
            stack["pan_water_content_percent"] = stage.water_content_percent
        else:
            stack["moist_mass_g"] = specimen_g
            stack["water_content_percent"] = stage.water_content_percent
            if not stage.washed:
                stack["retained_g"] = [tidy(grams / moist_over_dry) for grams in retained_g]
                stack["pan_g"] = tidy(pan_g / moist_over_dry)
        return stack
