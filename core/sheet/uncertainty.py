"""[uncertainty]: one standard deviation of each input. What is left out takes a default."""

from typing import Annotated

from pydantic import Field

from core.base.model import Model

Small = Annotated[float, Field(ge=0, le=10)]


class UncertaintySection(Model):
    """The laboratory's own standard deviations, each of which replaces one default."""

    # These three are on the hydrometer's scale, or in grams of residue for a pipette.
    resolution: Small | None = None  # the smallest step, not a standard deviation
    reading: Small | None = None
    blank: Small | None = None
    temperature_c: Small | None = None
    specific_gravity: Annotated[float, Field(ge=0, le=1)] | None = None
    dry_mass_percent: Small | None = None
    depth_cm: Small | None = None
    time_s: Annotated[float, Field(ge=0, le=600)] | None = None
    sieve_points: Small | None = None
