"""Entering a sample."""

from acquisition.gate.requests import CreateTest
from acquisition.store.events import TestCreated
from core.sheet.sample import Sample
from core.sheet.sheet import Sheet
from tui.sample.fields import sample_fields
from tui.shared.fields import Field, Values, given
from tui.shared.form import Form


class NewSampleForm(Form[Sheet, str]):
    """Stores a new test that has only its sample, and hands back the test's id."""

    heading = "New sample"
    HELP = """Only the sample's name is needed now. Project, location and operator are kept from the
    last sample. Enter or ↓ goes to the next field. Numbers may have a point or a comma."""

    def fields(self) -> list[Field]:
        created = self.bench.remembered(TestCreated)
        last = created.sheet.sample.to_dict() if created else {}
        return sample_fields(given(last, "project", "location", "operator"))

    def build(self, values: Values) -> Sheet:
        return Sheet(sample=Sample.parse(values))

    async def save(self, built: Sheet) -> str:
        reply = await self.bench.client.ask(CreateTest(sheet=built))
        return reply.test_id
