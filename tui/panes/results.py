"""The curve, and what was found."""

from rich.console import Group, RenderableType
from textual.app import ComposeResult
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from core.analysis import Result
from exchange import tables
from exchange.terminal import render_table, render_warnings
from tui.view import View
from tui.widgets.plots import CurvePlot


class ResultsPane(Container):
    HELP = """The curve joins the measured points; ◆ marks D10, D30 and D60. A dash stands for a value
    that the data cannot give, and the warnings say why. Scroll with ↑ and ↓."""

    view: View | None = None

    def compose(self) -> ComposeResult:
        self.plot, self.text = CurvePlot(), Static()
        self.scroller = VerticalScroll(self.text, id="findings")
        yield from (self.plot, self.scroller)

    def take_focus(self) -> None:
        self.scroller.focus()

    def leave(self) -> None:
        pass

    def show(self, view: View) -> None:
        before, self.view = self.view, view
        if before is None or before.result is not view.result:
            self.plot.show(view.result)
            self.text.update(_findings(view.result))


def _findings(result: Result) -> RenderableType:
    parts: list[RenderableType] = []
    for table in tables.findings(result):
        parts += render_table(table)
    return Group(*parts, render_warnings(result.warnings))
