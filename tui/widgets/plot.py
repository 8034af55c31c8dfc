"""What the plots have in common: a caption, a logarithmic x axis, and the theme's colours."""

import math
from collections.abc import Sequence

from textual.app import ComposeResult
from textual.color import Color
from textual.containers import Vertical
from textual_plot import NumericAxisFormatter, PlotWidget

from tui.widgets.line import Line

_CELLS_PER_LABEL = 7


class _PowersOfTen(NumericAxisFormatter):
    """Labels an axis of logarithms with the values that they stand for."""

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [f"{10**tick:g}" for tick in ticks]


class Plot(Vertical):
    """A plot with logarithmic x, a line of text above and below, and margins for a small terminal.

    A subclass gives `draw`, which is called again when the size or the theme changes.
    """

    left_margin = 5

    def compose(self) -> ComposeResult:
        self.caption = Line(classes="caption")
        self.canvas = PlotWidget(allow_pan_and_zoom=False)
        self.canvas.can_focus = False
        self.below = Line(classes="below")
        yield from (self.caption, self.canvas, self.below)

    def on_mount(self) -> None:
        self.canvas.margin_left = self.left_margin
        self.canvas.margin_top = 0
        self.canvas.margin_bottom = 1
        self.canvas.set_x_formatter(_PowersOfTen())
        self.app.theme_changed_signal.subscribe(self, lambda _: self.draw())

    def on_resize(self) -> None:
        self.draw()

    def draw(self) -> None:
        raise NotImplementedError

    def colour(self, name: str) -> str:
        return Color.parse(self.app.theme_variables[name]).hex6

    def set_decades(self, low: float, high: float) -> None:
        """Run the x axis from 10**low to 10**high, and label the decades that there is room for."""
        self.canvas.set_xlimits(low, high)
        has_room = self.size.width > _CELLS_PER_LABEL * (high - low) + self.left_margin
        every = 1 if has_room else 2
        self.canvas.set_xticks(list(range(math.ceil(low), math.floor(high) + 1, every)))
