"""What every screen has: the top bar, the keys, and help."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.screen import Screen
from textual.widgets import Footer

from acquisition.store.events import Event
from acquisition.store.request_queue import Json
from tui.shared.dialogs import HelpDialog
from tui.widgets.line import Line

if TYPE_CHECKING:
    from tui.app.bench_app import BenchApp

T = TypeVar("T")


class Page(Screen[T]):
    BINDINGS = [
        Binding("question_mark,f1", "help", "Help", key_display="?"),
    ]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]
    heading = ""
    is_live = True  # not a replay

    @property
    def bench_app(self) -> "BenchApp":
        return cast("BenchApp", self.app)

    def compose(self) -> ComposeResult:
        self.title_line, self.status_line = Line(self.heading, id="title"), Line(id="status")
        self.alert_line = Line(id="alert")
        self.alert_line.display = False
        yield Horizontal(self.title_line, self.status_line, id="bar")
        yield self.alert_line
        yield from self.body()
        yield Footer(compact=True, show_command_palette=False)

    def body(self) -> ComposeResult:
        yield from ()

    def update_view(self, events: Sequence[Event]) -> None:
        """Called several times a second, with the events that are new."""

    @property
    def cylinder_in_view(self) -> str | None:
        """The test whose prompts this screen shows by itself."""
        return None

    def watch_list(self) -> dict[str, Json | None]:
        """The instruments whose live values this screen shows."""
        return {}

    def show_status(self, status: str, alert: str, tone: str = "bad") -> None:
        self.status_line.show(status)
        self.alert_line.show(alert, tone)
        self.alert_line.display = bool(alert)

    def action_help(self) -> None:
        self.app.push_screen(HelpDialog(self.help_text(), self.active_bindings))

    def help_text(self) -> str:
        return self.HELP or ""
