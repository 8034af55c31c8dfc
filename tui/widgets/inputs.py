"""Inputs for wet hands: few keys, and letters still work as commands while a number is typed."""

from collections.abc import Sequence
from typing import Any

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input

from core.base.numbers import parse_typed
from exchange.files.text import printable

Options = Sequence[tuple[str, Any]]  # each option's title and its value
_NUMERIC = "0123456789.,-"


class NumberInput(Input):
    """A box for one number. It takes only the keys of a number, and leaves the rest to commands."""

    def __init__(self, value: str = "", placeholder: str = "", id: str | None = None) -> None:
        super().__init__(value, placeholder, id=id, compact=True, max_length=20)
        self.cursor_blink = False

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character is not None and character in _NUMERIC

    def on_key(self, event: events.Key) -> None:
        if event.is_printable and not self.check_consume_key(event.key, event.character):
            event.prevent_default()

    def number(self) -> float | None:
        return parse_typed(self.value) if self.value.strip() else None


class Choice(Widget, can_focus=True):
    """One of a few options, changed in place with the arrow keys, the space bar or a click."""

    BINDINGS = [
        Binding("right,space", "turn(1)", "Change", key_display="←→", priority=True),
        Binding("left", "turn(-1)", show=False, priority=True),
        Binding("enter", "app.focus_next", show=False),
    ]

    class Changed(Message):
        """The user has turned to another option."""

        def __init__(self, choice: "Choice") -> None:
            super().__init__()
            self.choice = choice

    def __init__(self, options: Options, value: Any, id: str) -> None:
        super().__init__(id=id)
        self._options = options
        self._index = next((i for i, (_, known) in enumerate(options) if known == value), 0)

    @property
    def value(self) -> Any:
        return self._options[self._index][1]

    @property
    def title(self) -> str:
        return printable(self._options[self._index][0])

    @property
    def is_cut_short(self) -> bool:
        """Whether the title and its arrows are too long for the room that they were given."""
        return 0 < self.size.width < len(self.title) + 4

    def render(self) -> Content:
        return Content(f"◂ {self.title} ▸")

    def action_turn(self, by: int) -> None:
        self._index = (self._index + by) % len(self._options)
        self.refresh()
        self.post_message(self.Changed(self))

    def on_click(self, event: events.Click) -> None:
        self.action_turn(-1 if event.x < 2 else 1)
