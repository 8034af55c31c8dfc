"""Sets of sieves whose tares are kept, so that they need not be weighed empty every time."""

from collections.abc import Mapping
from typing import NamedTuple

from acquisition.plans.sieving import Masses, SievePlan
from acquisition.store.event_log import EventLog


class SieveSet(NamedTuple):
    name: str
    opening_mm: list[float]
    tares_g: Mapping[str, float]  # by opening as text, and "pan"


def sieve_sets(log: EventLog) -> dict[str, SieveSet]:
    return {e.data["name"]: SieveSet(**e.data) for e in log.of_kinds(["sieve_set_saved"])}


def newly_tared(plan: SievePlan, masses: Masses) -> SieveSet | None:
    """The set that a finished sieving has weighed empty, if it was given a name."""
    first = plan.stages[0]
    if first.sieve_set is None or first.weigh == "net" or first.tares_g is not None:
        return None
    tares = {
        key.rpartition("/")[2]: mass
        for key, mass in masses.items()
        if "/tare/" in key and key[0].isdigit()
    }
    return SieveSet(
        first.sieve_set, [size for stage in plan.stages for size in stage.opening_mm], tares
    )
