"""[sample]: where the soil came from, and what other tests found."""

from typing import Annotated

from pydantic import Field, model_validator

from core.base.model import BadKey, Model, Name, Number, Positive, Text
from core.sheet.methods import ASSUMED_GS

Limit = Annotated[float, Field(ge=0, le=1000)]


class Sample(Model):
    """Where the soil came from, and what other tests found.

    The Atterberg limits come as a pair or as `non_plastic`. Having neither means "not tested".
    """

    id: Name
    project: Text | None = None
    location: Text | None = None
    depth_m: Number | None = None
    reference: Text | None = None
    type: Text | None = None
    specimen: Text | None = None
    description: Text | None = None
    operator: Text | None = None
    tested_on: Text | None = None
    remarks: Text | None = None

    specific_gravity: Annotated[float, Field(ge=1.1, le=8)] | None = None
    liquid_limit: Limit | None = None
    plastic_limit: Limit | None = None
    non_plastic: bool = False
    liquid_limit_oven_dried: Limit | None = None
    organic: bool = False
    peat: bool = False
    cobbles: bool = False
    boulders: bool = False
    void_ratio: Positive | None = None

    @model_validator(mode="after")
    def _limits(self) -> "Sample":
        if self.non_plastic and self.plastic_limit is not None:
            raise BadKey("plastic_limit", "cannot stand beside non_plastic = true")
        if not self.non_plastic:
            self.together("liquid_limit", "plastic_limit")
        if self.liquid_limit_oven_dried is not None and not self.liquid_limit:
            raise BadKey("liquid_limit", "is needed with liquid_limit_oven_dried")
        return self

    @property
    def gs(self) -> float:
        """The specific gravity of the solids, as given or else as assumed."""
        return self.specific_gravity or ASSUMED_GS
