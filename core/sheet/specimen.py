"""A specimen's dry mass, as sieving, hydrometer and pipette sections all give it."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from core.base.model import BadKey, Model, NotNegative, Percent, Positive
from core.sheet import sieves


def _name_as_opening(value: object) -> object:
    return sieves.opening_mm(value) if isinstance(value, str) else value


# In mm, though a sheet may give a sieve's name instead.
Opening = Annotated[float, Field(ge=1e-6, le=10_000), BeforeValidator(_name_as_opening)]


def net_masses_g(tares_g: list[float], grosses_g: list[float]) -> list[float]:
    """What each vessel holds, free of the floating-point error of the subtraction."""
    return [round(gross - tare, 9) for tare, gross in zip(tares_g, grosses_g, strict=True)]


class Moisture(Model):
    """The three weighings of a water-content tin. The moist and dry masses include the tare."""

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
    """A portion of soil, weighed dry or else weighed moist with a known water content."""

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
    """A specimen in suspension, which always has a dry mass.

    `passing_mm` is the sieve that it was prepared on. `percent_passing` is how much of the sample
    passed that sieve, for a sheet whose own sieving does not say.
    """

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
