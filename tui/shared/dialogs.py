"""Small questions, and help."""

from collections.abc import Mapping
from inspect import cleandoc

from textual import on
from textual.app import ComposeResult
from textual.binding import ActiveBinding, Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button

from tui.widgets.line import Line


class Confirm(ModalScreen[bool]):
    """Only Y says yes, so that a stray Enter or space bar cannot."""

    AUTO_FOCUS = "#no"
    BINDINGS = [
        Binding("y", "dismiss(True)"),
        Binding("n,escape", "dismiss(False)"),
    ]

    def __init__(self, question: str, yes: str, no: str) -> None:
        super().__init__()
        self.question, self._yes, self._no = question, yes, no

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Line(self.question)
            with Horizontal(classes="buttons"):
                yield Button(f"N  {self._no}", id="no", compact=True)
                yield Button(f"Y  {self._yes}", id="yes", variant="error", compact=True)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.id == "yes")


class HelpDialog(ModalScreen[None]):
    BINDINGS = [Binding("escape,question_mark,f1,q,enter", "dismiss")]

    def __init__(self, text: str, keys: Mapping[str, ActiveBinding]) -> None:
        super().__init__()
        self._text = "\n\n".join(" ".join(part.split()) for part in cleandoc(text).split("\n\n"))
        self._keys = [active.binding for active in keys.values()]

    def compose(self) -> ComposeResult:
        named: dict[str, str] = {}
        for key in self._keys:
            if key.description and (key.show or key.tooltip):
                named.setdefault(key.tooltip or key.description, self.app.get_key_display(key))
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Help", "Esc closes"
            yield Line(self._text + "\n")
            yield Line("\n".join(f"{key:>7}  {does}" for does, key in named.items()))
