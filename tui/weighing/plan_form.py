"""Choosing the sieves, and how they will be weighed."""

import re
from typing import Any

from acquisition.plans.sieving import SievePlan
from acquisition.records.sieve_sets import sieve_sets
from core.base.errors import InputError
from core.base.numbers import parse_typed
from core.sheet import sieves
from tui.shared.form import YES_NO, Field, Form, Values

_WEIGH = (("soil alone", "net"), ("sieve with soil", "gross"))


def _openings(key: str, text: str) -> list[float]:
    """Sizes in mm parted by spaces, or names parted by semicolons."""
    try:
        words = [word.strip() for word in (text.split(";") if ";" in text else text.split())]
        return [
            parse_typed(word.rstrip(","))
            if re.fullmatch(r"[\d.,]+", word)
            else sieves.opening_mm(word)
            for word in words
            if word
        ]
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


class SievePlanForm(Form[bool]):
    heading = "Sieves"
    save_label = "Start weighing"
    HELP = """Choose a ready stack, one of your own sets with its stored tares, or type the openings.

    "Sieve with soil" weighs each sieve empty first. Give the set a name and those tares are kept,
    so that next time only the full sieves are weighed.

    For a split, weigh everything that passed the sieve you split on as the pan, then a small part
    of it as the next specimen."""

    def __init__(self, test_id: str) -> None:
        super().__init__()
        self._test_id = test_id

    def fields(self) -> list[Field]:
        self._sets = sieve_sets(self.bench_app.window.log)
        last = (self.bench_app.remembered("sieving_planned").get("plan") or {"stages": [{}]})[
            "stages"
        ]
        sizes = [size for stage in last for size in stage.get("opening_mm", ())]
        stacks: list[tuple[str, Any]] = [
            (f"{name} (tares kept)", ("set", name)) for name in self._sets
        ]
        stacks += [(name, ("ready", name)) for name in sieves.STACKS_MM] + [
            ("other", ("typed", ""))
        ]
        used = next((value for _, value in stacks if sizes and self._sizes(value) == sizes), None)
        if last[0].get("sieve_set") in self._sets:
            used = ("set", last[0]["sieve_set"])
        typed = " ".join(f"{size:g}" for size in sizes)
        return [
            Field(
                "stack",
                "Stack",
                stacks,
                used or (("typed", "") if sizes else ("ready", "astm-sand")),
            ),
            Field(
                "opening_mm",
                "Openings, mm",
                "text",
                typed,
                "Like 4.75 2 0.425 0.075, or #4 #10 #40 #200",
            ),
            Field("weigh", "Weigh", _WEIGH, last[0].get("weigh")),
            Field("retare", "Weigh tares again", YES_NO),
            Field("sieve_set", "Keep tares as", hint="A name for this set of sieves; optional."),
            Field(
                "washed",
                "Washed",
                YES_NO,
                last[-1].get("washed"),
                "Washed on the finest sieve before sieving.",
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
                last[0].get("frame_mm", 200),
                "For the overload check.",
            ),
        ]

    def _sizes(self, stack: tuple[str, str]) -> list[float]:
        source, name = stack
        return list(
            self._sets[name].opening_mm if source == "set" else sieves.STACKS_MM.get(name, ())
        )

    def wanted(self, key: str, values: Values) -> bool:
        source: str = values["stack"][0]
        applies: dict[str, bool] = {
            "opening_mm": source == "typed",
            "weigh": source != "set",
            "retare": source == "set",
            "sieve_set": source != "set" and values["weigh"] == "gross",
        }
        return applies.get(key, True)

    def build(self, values: Values) -> SievePlan:
        source, name = values["stack"]
        sizes = self._sizes(values["stack"]) or _openings(
            "opening_mm", values.get("opening_mm", "")
        )
        splits = _openings("splits", values.get("splits", ""))
        if not sizes:
            raise InputError("opening_mm: is missing")
        if len(splits) > 2 or not set(splits) <= set(sorted(sizes)[1:]):
            raise InputError(
                "splits: must be one or two of the stack's openings, and not its finest"
            )
        stored = self._sets[name] if source == "set" and not values["retare"] else None
        return SievePlan.of(
            sizes,
            splits,
            weigh=values.get("weigh", "gross"),
            washed=values["washed"],
            water_content_percent=values.get("water_content_percent", 0.0),
            frame_mm=values.get("frame_mm", 200.0),
            sieve_set=name if source == "set" else values.get("sieve_set"),
            tares_g=stored.tares_g if stored else None,
        )

    def summary(self, built: SievePlan) -> str:
        stages = (" ".join(f"{size:g}" for size in stage.opening_mm) for stage in built.stages)
        return f"{'  | split |  '.join(stages)} mm: {len(built.steps)} weighings"

    async def save(self, built: SievePlan) -> bool:
        await self.bench_app.window.ask("plan_sieving", test_id=self._test_id, plan=built.to_dict())
        return True
