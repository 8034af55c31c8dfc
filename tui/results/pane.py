"""The curve, and what was found."""

from rich.console import Group, RenderableType
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from core.result.analysis import Result
from exchange.presentation import tables
from exchange.presentation.table import Table
from exchange.presentation.terminal import plain, render_table, render_warnings
from tui.files.export_form import ExportForm
from tui.sample.correction_form import ReadingForm, SheetForm
from tui.shared.page import Page
from tui.shared.pane import View
from tui.widgets.plots import CurvePlot


class ResultsPane(Container):
    HELP = """The curve joins the measured points; ◆ marks D10, D30 and D60. A green line is the
    probe's trace, and ? is a forecast of clay, not a measurement. A dash stands for a value that
    the data cannot give, and the warnings say why. Scroll with ↑ and ↓."""

    BINDINGS = [
        Binding("x", "export", "Export"),
        Binding("e", "reading", "Correct a reading"),
        Binding("m", "sheet", "Change sample"),
    ]

    view: View | None = None

    def compose(self) -> ComposeResult:
        self.plot, self.text = CurvePlot(), Static()
        self.scroller = VerticalScroll(self.text, id="findings")
        yield from (self.plot, self.scroller)

    def take_focus(self) -> None:
        self.scroller.focus()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "export":
            return isinstance(self.screen, Page) and self.screen.is_live
        if self.view is None or not self.view.editable:
            return False
        settled = self.view.result.sedimentation
        return action != "reading" or bool(
            settled and any(row.status != "missed" for row in settled.rows)
        )

    def action_export(self) -> None:
        assert self.view
        self.app.push_screen(ExportForm(self.view.result))

    def action_reading(self) -> None:
        assert self.view
        self.app.push_screen(ReadingForm(self.view.state))

    def action_sheet(self) -> None:
        assert self.view
        self.app.push_screen(SheetForm(self.view.state))

    def leave(self) -> None:
        pass

    def show(self, view: View) -> None:
        before, self.view = self.view, view
        if before is None or before.result is not view.result:
            self.refresh_bindings()
            self.plot.show(view.result)
            self.text.update(_findings(view.result))


def _findings(result: Result) -> RenderableType:
    """A small screen shows only the first table, so that says how many warnings lie below."""
    found = tables.findings(result)
    parts: list[RenderableType] = []
    if found:
        count = [["Warnings", f"! {len(result.warnings)}, below ↓"]] if result.warnings else []
        found[0] = Table("", (), [*found[0].rows, *count])
    for table in found[:3]:
        parts += render_table(table)
    if result.warnings:
        parts += [render_warnings(result.warnings), plain("")]
    reasons = [
        [system, " ".join(found.steps)] for system, found in result.classes.items() if found.steps
    ]
    reasoning = [Table("Why", (), reasons)] if reasons else []
    for table in (*reasoning, *found[3:], *tables.history(result)):
        parts += render_table(table)
    return Group(*parts)
