"""The base of the values that soilbench writes for itself, as opposed to those that users write."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class StoredModel(BaseModel):
    """A typed, unchangeable value with a JSON form.

    Keys that it does not know are ignored, because a later release may add some.
    """

    model_config = ConfigDict(
        frozen=True,
        strict=True,
        allow_inf_nan=False,
        defer_build=True,
        validate_by_name=True,
        serialize_by_alias=True,
    )

    def to_dict(self) -> dict[str, Any]:
        """The fields that were given and are not None."""
        return self.model_dump(exclude_unset=True, exclude_none=True)
