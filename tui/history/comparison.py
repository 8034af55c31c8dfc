"""Several samples' curves on one plot."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.binding import Binding

from core.result.analysis import Result
from tui.shared.live_bench import LiveBench
from tui.shared.page import LivePage
from tui.widgets.curve_plot import CurvePlot


class ComparisonScreen(LivePage[None]):
    """Shows the curves of the given results over each other, each with its own marker."""

    heading = "Curves compared"
    HELP = "Each sample has its own marker, named above the plot."
    BINDINGS = [Binding("escape", "dismiss", "Back")]

    def __init__(self, bench: LiveBench, results: Sequence[Result]) -> None:
        super().__init__(bench)
        self.plot = CurvePlot()
        self.plot.results = results

    def body(self) -> ComposeResult:
        yield self.plot
