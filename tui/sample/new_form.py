"""Entering a sample."""

from typing import Any

from core.sheet import Sheet
from core.sheet.sample import Sample
from tui.shared.form import YES_NO, Field, Form, Values


def sample_fields(known: dict[str, Any]) -> list[Field]:
    fields = [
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
        Field("non_plastic", "Non-plastic", YES_NO, hint="Yes only if it was tested and found so."),
        Field(
            "liquid_limit",
            "Liquid limit, %",
            "number",
            hint="Leave both limits empty if not tested.",
        ),
        Field("plastic_limit", "Plastic limit, %", "number"),
    ]
    return [field._replace(default=known.get(field.key)) for field in fields]


class SampleForm(Form[str]):
    heading = "New sample"
    HELP = """Only the sample's name is needed now. Project, location and operator are kept from the
    last sample. Enter or ↓ goes to the next field. Numbers may have a point or a comma."""

    def fields(self) -> list[Field]:
        last = self.bench_app.remembered("test_created").get("sheet", {}).get("sample", {})
        return sample_fields({key: last.get(key) for key in ("project", "location", "operator")})

    def build(self, values: Values) -> Sheet:
        return Sheet(sample=Sample.parse(values))

    async def save(self, built: Sheet) -> str:
        return str((await self.bench_app.window.ask("create", sheet=built.to_dict()))["test_id"])
