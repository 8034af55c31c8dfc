"""The first run, with no bench file."""

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widgets import Button

from tui.shared.page import Page
from tui.widgets.line import Line

_CHOICES = {
    "demo": "D  Watch a demo: a whole test in 90 seconds",
    "manual": "M  Start with no instruments, and type the values",
    "instruments": "I  Set up a balance, a probe or a thermometer",
}


class WelcomeScreen(Page[str]):
    heading = "soilbench"
    HELP = "Nothing here is final: instruments can be added at any time from the bench screen."
    AUTO_FOCUS = "Button"
    BINDINGS = [
        *(Binding(name[0], f"dismiss('{name}')", name.title()) for name in _CHOICES),
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
        Binding("q", "app.quit", "Quit"),
    ]

    def body(self) -> ComposeResult:
        with Vertical(id="welcome"):
            yield Line("Welcome. This computer has no bench set up yet.")
            yield from (Button(label, name=name) for name, label in _CHOICES.items())

    @on(Button.Pressed)
    def _chosen(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.name)
