"""Choosing the sieves, and how they will be weighed."""

import re
from typing import Any, Literal, NamedTuple

from acquisition.gate.requests import PlanSieving
from acquisition.plans.sieving import SievePlan
from acquisition.records.listing import sieve_sets
from acquisition.store.events import SievingPlanned
from core.base.errors import InputError
from core.base.numbers import parse_typed
from core.sheet import sieves
from tui.shared.field_errors import FieldError
from tui.shared.fields import YES_NO, Field, Values
from tui.shared.form import Form
from tui.shared.live_bench import LiveBench

_WEIGH = (("soil alone", "net"), ("sieve with soil", "gross"))
_USUAL_FRAME_MM = 200.0


class _Stack(NamedTuple):
    """Where the openings come from: the user's own set with its tares, a ready stack, or typing."""

    source: Literal["set", "ready", "typed"]
    name: str = ""


class SievePlanForm(Form[SievePlan, None]):
    """Stores the plan of a sieving. It starts with the choices of the last one."""

    heading = "Sieves"
    save_label = "Start weighing"
    HELP = """Choose a ready stack, one of your own sets with its stored tares, or type the openings.

    "Sieve with soil" weighs each sieve empty first. Give the set a name and those tares are kept,
    so that next time only the full sieves are weighed.

    For a split, weigh everything that passed the sieve you split on as the pan, then a small part
    of it as the next specimen."""

    def __init__(self, bench: LiveBench, test_id: str) -> None:
        super().__init__(bench)
        self._test_id = test_id
        self._sets = sieve_sets(bench.client.log)

    def fields(self) -> list[Field]:
        last = self.bench.remembered(SievingPlanned)
        stages: list[dict[str, Any]] = last.plan.to_dict()["stages"] if last else [{}]
        coarsest = stages[0]
        finest = stages[-1]
        last_mm = [size for stage in stages for size in stage.get("opening_mm", ())]
        return [
            Field(
                "stack",
                "Stack",
                choices=self._stack_choices(),
                default=self._last_stack(coarsest.get("sieve_set"), last_mm),
            ),
            Field(
                "opening_mm",
                "Openings, mm",
                default=_spaced(last_mm),
                hint="Like 4.75 2 0.425 0.075, or #4 #10 #40 #200",
            ),
            Field("weigh", "Weigh", choices=_WEIGH, default=coarsest.get("weigh")),
            Field("retare", "Weigh tares again", choices=YES_NO),
            Field("sieve_set", "Keep tares as", hint="A name for this set of sieves; optional."),
            Field(
                "washed",
                "Washed",
                choices=YES_NO,
                default=finest.get("washed"),
                hint="Washed on the finest sieve before sieving.",
            ),
            Field(
                "splits",
                "Split on, mm",
                hint="One or two of the openings. Empty if the specimen is sieved whole.",
            ),
            Field(
                "water_content_percent",
                "Water content, %",
                "number",
                hint="Of the fine part, if it is weighed moist.",
            ),
            Field(
                "frame_mm",
                "Frame, mm",
                "number",
                default=coarsest.get("frame_mm", _USUAL_FRAME_MM),
                hint="For the overload check.",
            ),
        ]

    def _stack_choices(self) -> list[tuple[str, _Stack]]:
        return [
            *((f"{name} (tares kept)", _Stack("set", name)) for name in self._sets),
            *((name, _Stack("ready", name)) for name in sieves.STACKS_MM),
            ("other", _Stack("typed")),
        ]

    def _last_stack(self, set_name: str | None, last_mm: list[float]) -> _Stack:
        if set_name and set_name in self._sets:
            return _Stack("set", set_name)
        if not last_mm:
            return _Stack("ready", "astm-sand")
        for _, stack in self._stack_choices():
            if self._openings_mm(stack) == last_mm:
                return stack
        return _Stack("typed")

    def _openings_mm(self, stack: _Stack, typed: str = "") -> list[float]:
        if stack.source == "set":
            return list(self._sets[stack.name].opening_mm)
        if stack.source == "ready":
            return list(sieves.STACKS_MM[stack.name])
        return _parse_openings("opening_mm", typed)

    def applies(self, key: str, entered: Values) -> bool:
        stack: _Stack = entered["stack"]
        conditions: dict[str, bool] = {
            "opening_mm": stack.source == "typed",
            "weigh": stack.source != "set",
            "retare": stack.source == "set",
            "sieve_set": stack.source != "set" and entered["weigh"] == "gross",
        }
        return conditions.get(key, True)

    def build(self, values: Values) -> SievePlan:
        stack: _Stack = values["stack"]
        openings_mm = self._openings_mm(stack, values.get("opening_mm", ""))
        splits_mm = _parse_openings("splits", values.get("splits", ""))
        if not openings_mm:
            raise FieldError("opening_mm", "is missing")
        all_but_finest = sorted(openings_mm)[1:]
        if len(splits_mm) > 2 or not set(splits_mm) <= set(all_but_finest):
            problem = "must be one or two of the stack's openings, and not its finest"
            raise FieldError("splits", problem)
        is_own_set = stack.source == "set"
        keeps_tares = is_own_set and not values["retare"]
        return SievePlan.of(
            openings_mm,
            splits_mm,
            weigh=values.get("weigh", "gross"),
            washed=values["washed"],
            water_content_percent=values.get("water_content_percent", 0.0),
            frame_mm=values.get("frame_mm", _USUAL_FRAME_MM),
            sieve_set=stack.name if is_own_set else values.get("sieve_set"),
            tares_g=self._sets[stack.name].tares_g if keeps_tares else None,
        )

    def summary(self, built: SievePlan) -> str:
        stages = "  | split |  ".join(_spaced(stage.opening_mm) for stage in built.stages)
        return f"{stages} mm: {len(built.steps)} weighings"

    async def save(self, built: SievePlan) -> None:
        await self.bench.client.ask(PlanSieving(test_id=self._test_id, plan=built))


def _spaced(openings_mm: list[float]) -> str:
    return " ".join(f"{size:g}" for size in openings_mm)


def _parse_openings(key: str, text: str) -> list[float]:
    """Sizes in mm parted by spaces, or names parted by semicolons."""
    words = text.split(";") if ";" in text else text.split()
    try:
        return [_parse_opening(word.strip()) for word in words if word.strip()]
    except InputError as error:
        raise FieldError(key, str(error)) from None


def _parse_opening(word: str) -> float:
    if re.fullmatch(r"[\d.,]+", word):
        return parse_typed(word.rstrip(","))
    return sieves.opening_mm(word)
