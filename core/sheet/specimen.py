"""A specimen's dry mass, as sieving, hydrometer and pipette sections all give it."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from core.base.model import BadKey, Model, NotNegative, Percent, Positive
from core.sheet import sieves

Opening = Annotated[
    float,
    Field(ge=1e-6, le=10_000),
    BeforeValidator(lambda value: sieves.opening_mm(value) if isinstance(value, str) else value),
]


class Moisture(Model):
    """A water-content tin."""

    tare_g: NotNegative = 0.0
    moist_g: Positive
    dry_g: Positive

    @model_validator(mode="after")
    def _dries(self) -> Self:
        if not self.tare_g < self.dry_g <= self.moist_g:
            raise BadKey("dry_g", "must be above tare_g and no more than moist_g")
        return self

    @property
    def percent(self) -> float:
        """w = 100 (moist − dry) / (dry − tare)."""
        return 100 * (self.moist_g - self.dry_g) / (self.dry_g - self.tare_g)


class Specimen(Model):
    dry_mass_g: Positive | None = None
    moist_mass_g: Positive | None = None
    water_content_percent: NotNegative | None = None
    moisture: Moisture | None = None

    @model_validator(mode="after")
    def _one_mass(self) -> Self:
        self.at_most_one("dry_mass_g", "moist_mass_g")
        self.at_most_one("water_content_percent", "moisture")
        water = self.given("water_content_percent", "moisture")
        if water and self.moist_mass_g is None:
            raise BadKey(water[0], "corrects moist_mass_g; a dry mass needs no correction")
        if self.moist_mass_g is not None and not water:
            raise BadKey("water_content_percent", "is needed with moist_mass_g")
        return self

    @property
    def water_percent(self) -> float | None:
        return self.moisture.percent if self.moisture else self.water_content_percent

    @property
    def oven_dry_g(self) -> float | None:
        """W = moist mass / (1 + w/100)."""
        if self.moist_mass_g is None:
            return self.dry_mass_g
        return self.moist_mass_g / (1 + (self.water_percent or 0) / 100)


class Dispersed(Specimen):
    """A specimen in suspension."""

    pretreatment_loss_percent: Annotated[float, Field(ge=0, le=99)] = 0.0
    passing_mm: Opening | None = None
    percent_passing: Percent | None = None

    @model_validator(mode="after")
    def _has_mass(self) -> Self:
        if self.oven_dry_g is None:
            raise BadKey("dry_mass_g", "is missing (or give moist_mass_g and a water content)")
        if self.percent_passing is not None and self.passing_mm is None:
            raise BadKey("passing_mm", "is needed with percent_passing")
        return self

    @property
    def solids_g(self) -> float:
        """The dry mass that reached the cylinder."""
        return (self.oven_dry_g or 0) * (1 - self.pretreatment_loss_percent / 100)
