"""A form: declared as a list of fields, checked as it is typed by the model that it builds."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.events import DescendantBlur, DescendantFocus
from textual.widgets import Button, Input

from acquisition.store.events import Event
from acquisition.store.request_queue import Json
from core.base.errors import InputError, SoilbenchError
from core.base.numbers import parse_typed
from tui.shared.page import Page
from tui.widgets.inputs import Choice
from tui.widgets.line import Line

T = TypeVar("T")
Values = dict[str, Any]
YES_NO = (("no", False), ("yes", True))


class Field(NamedTuple):
    key: str
    label: str
    kind: Literal["text", "number", "whole", "mass"] | Sequence[tuple[str, Any]] = (
        "text"  # or its choices
    )
    default: Any = None
    hint: str = ""


class Form(Page[T]):
    BINDINGS = [
        Binding("ctrl+s", "save", "Save", priority=True),
        Binding("escape", "dismiss", "Cancel"),
        Binding("ctrl+g", "weigh", "Get from balance", priority=True),
        Binding("down", "app.focus_next", show=False, priority=True),
        Binding("up", "app.focus_previous", show=False, priority=True),
        Binding("f1", "help", "Help"),
    ]
    AUTO_FOCUS = "#fields Input, #fields Choice"
    save_label = "Save"

    def fields(self) -> list[Field]:
        raise NotImplementedError

    def build(self, values: Values) -> Any:
        """What the values make. Raises InputError with lines of `some.key: problem`."""
        raise NotImplementedError

    async def save(self, built: Any) -> T:
        raise NotImplementedError

    def wanted(self, key: str, values: Values) -> bool:
        """Whether a field applies, given the others."""
        return True

    def summary(self, built: Any) -> str:
        return ""

    def show_summary(self, built: Any) -> None:
        self.outline.show("" if built is None else self.summary(built))

    @property
    def balance(self) -> str | None:
        """The instrument that mass fields are filled from."""
        return self.bench_app.bench.sieving_balance

    def stored_as(self, key: str) -> dict[str, str]:
        """The test and step under which a field's weighing is logged, with its raw frame."""
        return {}

    def weighed(self, answer: dict[str, Any]) -> None:
        """Told of each mass that comes from the balance."""

    def raw(self, key: str) -> Any:
        return self._inputs[key].value

    @property
    def _weighing(self) -> str | None:
        key = self._focused_key()
        return key if key and self._fields[key].kind == "mass" and self.balance else None

    def watch_list(self) -> dict[str, Json | None]:
        return {self.balance: None} if self.balance and self._weighing else {}

    def update_view(self, events: Sequence[Event]) -> None:
        live = self.bench_app.live_instrument(self.balance) if self._weighing else {}
        if live.get("age_s", math.inf) < 3:
            self.scale.show(
                f"Balance: {live['value']:.10g} g  {'● STABLE' if live.get('stable') else '○ moving'}"
            )
        else:
            self.scale.show(f"✗ {live['error']}" if live.get("error") else "")

    def body(self) -> ComposeResult:
        self._fields = {field.key: field for field in self.fields()}
        self._inputs: dict[str, Input | Choice] = {}
        self._labels: dict[str, Line] = {}
        self._visited: set[str] = set()
        self._saving = False
        with VerticalScroll(
            id="fields", can_focus=False, classes="roomy" if len(self._fields) <= 12 else "dense"
        ):
            for key, field in self._fields.items():
                self._labels[key], self._inputs[key] = (
                    Line(f"  {field.label}", classes="label"),
                    _input(field),
                )
                yield from (self._labels[key], self._inputs[key])
        self.outline, self.message, self.scale = (
            Line(id="outline"),
            Line(id="message"),
            Line(id="scale"),
        )
        yield from (self.outline, self.message)
        yield Horizontal(
            Button(self.save_label, "primary", id="save", compact=True),
            self.scale,
            classes="buttons",
        )

    def on_mount(self) -> None:
        self.check()

    def _focused_key(self) -> str | None:
        return next((key for key, widget in self._inputs.items() if widget is self.focused), None)

    def _values(self) -> Values:
        raw = {key: widget.value for key, widget in self._inputs.items()}
        values: Values = {}
        shown = 0
        for key, widget in self._inputs.items():
            widget.display = self._labels[key].display = self.wanted(key, raw)
            widget.set_class(shown % 4 >= 2, "odd")  # so that lines with no gap can be told apart
            shown += widget.display
        for key, value in raw.items():
            value = value.strip() if isinstance(value, str) else value
            if self.wanted(key, raw) and value not in ("", None):
                values[key] = _parsed(self._fields[key], value)
        return values

    def check(self, final: bool = False) -> Any:
        built, problems = None, {}
        try:
            built = self.build(self._values())
        except InputError as error:
            problems = self._by_field(str(error))
        shown = {key: text for key, text in problems.items() if final or key in self._visited}
        for key, label in self._labels.items():
            label.show(
                f"{'✗' if key in shown else ' '} {self._fields[key].label}",
                "bad" if key in shown else "",
            )
        if final and (first := next(iter(problems), None)) in self._inputs:
            self._visited |= problems.keys()
            self._inputs[first or ""].focus()
        focused = self._focused_key()
        for key, label in self._labels.items():
            label.set_class(key == focused, "current")
        if shown:
            self.message.show(shown.get(focused or "") or next(iter(shown.values())), "bad")
        elif not self._saving:
            choice = self.focused
            cut_short = isinstance(choice, Choice) and len(choice.title) + 4 > choice.size.width > 0
            whole = choice.title if isinstance(choice, Choice) and cut_short else ""
            self.message.show(whole or (self._fields[focused].hint if focused else ""))
        self.show_summary(built)
        return built

    def _by_field(self, error: str) -> dict[str, str]:
        """A model's complaints, in the form's own words."""
        problems: dict[str, str] = {}
        for line in error.splitlines():
            path, _, problem = line.partition(": ")
            key = path.rpartition(".")[2].partition("[")[0]
            for other, field in self._fields.items():
                if "_" in other:
                    problem = problem.replace(other, field.label.partition(",")[0].lower())
            known = key in self._fields
            problems.setdefault(
                key if known else "",
                f"✗ {self._fields[key].label}: {problem}" if known else f"✗ {line}",
            )
        return problems

    @on(Input.Changed)
    @on(Choice.Changed)
    @on(DescendantFocus)
    def _changed(self) -> None:
        self.check()

    def on_descendant_blur(self, event: DescendantBlur) -> None:
        self._visited |= {key for key, widget in self._inputs.items() if widget is event.widget}
        self.check()

    def on_input_submitted(self) -> None:
        self.focus_next()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._weighing is not None if action == "weigh" else True

    @work(exclusive=True, group="weigh")
    async def action_weigh(self) -> None:
        key = self._weighing or ""
        target = self._inputs[key]
        self.message.show("Waiting for the balance to settle…")
        answer = await self.bench_app.ask("weigh", instrument=self.balance, **self.stored_as(key))
        if answer and isinstance(target, Input):
            self.weighed(answer)
            target.value = f"{answer['mass_g']:.10g}"
            self.focus_next()

    @on(Button.Pressed, "#save")
    def action_save(self) -> None:
        if not self._saving and (built := self.check(final=True)) is not None:
            self._saving = True
            self.message.show("One moment…")
            self._save(built)

    @work()
    async def _save(self, built: Any) -> None:
        try:
            outcome = await self.save(built)
        except SoilbenchError as error:
            self.message.show(" ".join(self._by_field(str(error)).values()), "bad")
        else:
            if self.is_active:
                self.dismiss(outcome)
        finally:
            self._saving = False


def _input(field: Field) -> Input | Choice:
    if not isinstance(field.kind, str):
        return Choice(field.kind, field.default, field.key)
    default = f"{field.default:.10g}" if isinstance(field.default, float) else field.default
    widget = Input("" if default is None else str(default), id=field.key, compact=True)
    widget.cursor_blink = False
    return widget


def _parsed(field: Field, value: Any) -> Any:
    if field.kind not in ("number", "whole", "mass"):
        return value
    try:
        number = parse_typed(value)
    except InputError as error:
        raise InputError(f"{field.key}: {error}") from None
    return int(number) if field.kind == "whole" and number.is_integer() else number
