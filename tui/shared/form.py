"""A form: declared as a list of fields, checked as it is typed by the model that it builds."""

from typing import Any, Generic, TypeVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.events import DescendantBlur, DescendantFocus
from textual.widgets import Button, Input

from core.base.errors import InputError, SoilbenchError
from tui.shared.field_errors import messages_by_field
from tui.shared.fields import Field, Values
from tui.shared.live_bench import LiveBench
from tui.shared.page import LivePage, Outcome
from tui.widgets.inputs import Choice
from tui.widgets.line import Line

Built = TypeVar("Built")  # what a form's values make
_MOST_ROOMY_FIELDS = 12  # with more, there is no gap between the lines


class Form(LivePage[Outcome], Generic[Built, Outcome]):
    """A page of fields that is checked at every key, and cannot be saved while it is wrong.

    A subclass gives `fields`, `build` and `save`. A field's problem is shown once the user has
    left that field or tried to save. The form is dismissed with what `save` returns, or with
    None if it is cancelled.
    """

    BINDINGS = [
        Binding("ctrl+s", "save", "Save", priority=True),
        Binding("escape", "dismiss", "Cancel"),
        Binding("down", "app.focus_next", show=False, priority=True),
        Binding("up", "app.focus_previous", show=False, priority=True),
        Binding("f1", "help", "Help"),
    ]
    AUTO_FOCUS = "#fields Input, #fields Choice"
    save_label = "Save"

    def __init__(self, bench: LiveBench) -> None:
        super().__init__(bench)
        self.inputs: dict[str, Input | Choice] = {}
        self._fields: dict[str, Field] = {}
        self._labels: dict[str, Line] = {}
        self._visited: set[str] = set()
        self._saving = False

    def fields(self) -> list[Field]:
        raise NotImplementedError

    def build(self, values: Values) -> Built:
        """Make what will be saved, from the fields that apply and are not empty.

        Raise a FieldError to blame one field. A model's errors go to the fields with its keys.
        """
        raise NotImplementedError

    async def save(self, built: Built) -> Outcome:
        """Store what was built. If this raises a SoilbenchError, the form stays and shows it."""
        raise NotImplementedError

    def applies(self, key: str, entered: Values) -> bool:
        """Whether to show a field, given what all the fields hold, not yet parsed."""
        return True

    def summary(self, built: Built) -> str:
        """What to say below the fields while they are right."""
        return ""

    def show_summary(self, built: Built | None) -> None:
        self.summary_line.show("" if built is None else self.summary(built))

    def body(self) -> ComposeResult:
        self._fields = {field.key: field for field in self.fields()}
        spacing = "roomy" if len(self._fields) <= _MOST_ROOMY_FIELDS else "dense"
        with VerticalScroll(id="fields", can_focus=False, classes=spacing):
            for key, field in self._fields.items():
                self._labels[key] = Line(f"  {field.label}", classes="label")
                self.inputs[key] = field.make_input()
                yield from (self._labels[key], self.inputs[key])
        self.summary_line = Line(id="outline")
        self.message_line = Line(id="message")
        yield from (self.summary_line, self.message_line)
        button = Button(self.save_label, "primary", id="save", compact=True)
        self.beside_button = Line(id="scale")
        yield Horizontal(button, self.beside_button, classes="buttons")

    def on_mount(self) -> None:
        self.check()

    def entered(self, key: str) -> Any:
        """What a field holds now, not yet parsed."""
        return self.inputs[key].value

    @property
    def focused_field(self) -> Field | None:
        for key, widget in self.inputs.items():
            if widget is self.focused:
                return self._fields[key]
        return None

    def check(self, final: bool = False) -> Built | None:
        """Build from the fields as they stand, and show what is wrong. Return None if anything is.

        A `final` check also blames the fields that were not yet visited, and goes to the first.
        """
        self._show_fields_that_apply()
        built = None
        problems: dict[str, str] = {}
        try:
            built = self.build(self._values())
        except InputError as error:
            problems = self._messages_for(error)
        if final:
            self._go_to_first(problems)
        else:
            problems = {key: text for key, text in problems.items() if key in self._visited}
        self._show_labels(problems)
        self._show_message(problems)
        self.show_summary(built)
        return built

    def _all_entered(self) -> Values:
        return {key: widget.value for key, widget in self.inputs.items()}

    def _show_fields_that_apply(self) -> None:
        entered = self._all_entered()
        shown = 0
        for key, widget in self.inputs.items():
            applies = self.applies(key, entered)
            widget.display = applies
            self._labels[key].display = applies
            line = shown // 2  # there are two fields to a line
            widget.set_class(line % 2 == 1, "odd")  # so that lines with no gap can be told apart
            if applies:
                shown += 1

    def _values(self) -> Values:
        entered = self._all_entered()
        parsed = {
            key: field.parse(entered[key])
            for key, field in self._fields.items()
            if self.applies(key, entered)
        }
        return {key: value for key, value in parsed.items() if value is not None}

    def _messages_for(self, error: SoilbenchError) -> dict[str, str]:
        return messages_by_field(error, {key: field.label for key, field in self._fields.items()})

    def _go_to_first(self, problems: dict[str, str]) -> None:
        first = next(iter(problems), "")
        if first in self.inputs:
            self._visited |= problems.keys()
            self.inputs[first].focus()

    def _show_labels(self, problems: dict[str, str]) -> None:
        focused = self.focused_field
        for key, field in self._fields.items():
            label = self._labels[key]
            if key in problems:
                label.show(f"✗ {field.label}", "bad")
            else:
                label.show(f"  {field.label}")
            label.set_class(field is focused, "current")

    def _show_message(self, problems: dict[str, str]) -> None:
        field = self.focused_field
        key = field.key if field else ""
        if key in problems:
            self.message_line.show(problems[key], "bad")
        elif problems:
            self.message_line.show(next(iter(problems.values())), "bad")
        elif not self._saving:
            self.message_line.show(self._hint())

    def _hint(self) -> str:
        if isinstance(self.focused, Choice) and self.focused.is_cut_short:
            return self.focused.title
        field = self.focused_field
        return field.hint if field else ""

    @on(Input.Changed)
    @on(Choice.Changed)
    @on(DescendantFocus)
    def _changed(self) -> None:
        self.check()

    def on_descendant_blur(self, event: DescendantBlur) -> None:
        self._visited |= {key for key, widget in self.inputs.items() if widget is event.widget}
        self.check()

    def on_input_submitted(self) -> None:
        self.focus_next()

    @on(Button.Pressed, "#save")
    def action_save(self) -> None:
        if self._saving:
            return
        built = self.check(final=True)
        if built is not None:
            self._saving = True
            self.message_line.show("One moment…")
            self._save_and_dismiss(built)

    @work()
    async def _save_and_dismiss(self, built: Built) -> None:
        try:
            outcome = await self.save(built)
        except SoilbenchError as error:
            self.message_line.show(" ".join(self._messages_for(error).values()), "bad")
        else:
            if self.is_active:
                self.dismiss(outcome)
        finally:
            self._saving = False
