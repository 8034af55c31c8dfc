"""The fields that describe a sample. Their keys are those of the sheet's [sample] section."""

from dataclasses import replace

from tui.shared.fields import YES_NO, Field, Values

_FIELDS = (
    Field("id", "Sample", hint="The name on the bag."),
    Field("project", "Project"),
    Field("location", "Location", hint="The borehole or trial pit."),
    Field("depth_m", "Depth, m", "number"),
    Field("operator", "Operator"),
    Field("description", "Description"),
    Field(
        "specific_gravity",
        "Gs",
        "number",
        hint="Left empty, 2.65 is assumed, and the report says so.",
    ),
    Field(
        "non_plastic", "Non-plastic", choices=YES_NO, hint="Yes only if it was tested and found so."
    ),
    Field(
        "liquid_limit", "Liquid limit, %", "number", hint="Leave both limits empty if not tested."
    ),
    Field("plastic_limit", "Plastic limit, %", "number"),
)


def sample_fields(known: Values) -> list[Field]:
    """The fields, filled in with what is known."""
    return [replace(field, default=known.get(field.key)) for field in _FIELDS]
