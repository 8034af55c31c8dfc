"""A form that changes a test afterwards, signed and with a reason."""

from typing import Any, Literal

from acquisition.records.corrections import Signature, amendment
from acquisition.records.state import State
from tui.shared.field_errors import FieldError
from tui.shared.fields import Field, Values
from tui.shared.form import Form
from tui.shared.live_bench import LiveBench


class CorrectionForm(Form[dict[str, Any], None]):
    """A form that cannot be saved without a name and a reason.

    A subclass ends its fields with `signature_fields`, and builds with `signed`.
    """

    HELP = "The original is kept, and the report lists the change with your name and the reason."

    def __init__(self, bench: LiveBench, state: State) -> None:
        super().__init__(bench)
        self.state = state

    def signature_fields(self) -> list[Field]:
        return [
            Field("by", "Changed by", default=self.state.sheet.sample.operator),
            Field("reason", "Reason"),
        ]

    def signed(
        self,
        values: Values,
        changes: Values,
        position: int | None = None,
        use: Literal["included", "excluded"] | None = None,
    ) -> dict[str, Any]:
        """The request for a change to the sheet, or to the reading at `position`."""
        if "by" not in values:
            raise FieldError("by", "is missing")
        signature = Signature.of(values["by"], values.get("reason"))
        # This raises now, while the user types, whatever the recorder would raise later.
        amendment(self.state, signature, "", position, changes, use)
        return signature.to_dict() | {"position": position, "values": changes, "use": use}

    async def save(self, built: dict[str, Any]) -> None:
        await self.bench.client.ask("amend", test_id=self.state.test_id, **built)
