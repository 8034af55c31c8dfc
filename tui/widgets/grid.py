"""A table that is given whole and changes only the cells that differ, so the cursor stays put."""

from collections.abc import Sequence

from rich.text import Text
from textual.coordinate import Coordinate
from textual.widgets import DataTable

from exchange.text import printable


class Grid(DataTable[Text]):
    def __init__(self, id: str, text_columns: int = 99, focusable: bool = True) -> None:
        super().__init__(id=id, cursor_type="row")
        self.can_focus = focusable
        self._text_columns = text_columns
        self._headings: Sequence[str] = ()
        self.shown: list[Sequence[str]] = []

    def _cell(self, column: int, text: str) -> Text:
        numeric = column >= self._text_columns and self._headings[column] != ""
        return Text(printable(text).replace("\n", " "), justify="right" if numeric else "left")

    def show(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        if headings != self._headings or len(rows) != len(self.shown):
            cursor = self.cursor_row
            self.clear(columns=True)
            self._headings = headings
            self.add_columns(*(self._cell(n, text) for n, text in enumerate(headings)))
            self.add_rows([self._cell(n, text) for n, text in enumerate(row)] for row in rows)
            self.move_cursor(row=min(cursor, len(rows) - 1))
        else:
            for y, (old, new) in enumerate(zip(self.shown, rows, strict=True)):
                for x, (was, text) in enumerate(zip(old, new, strict=True)):
                    if text != was:
                        wider = len(text) > self.ordered_columns[x].content_width
                        self.update_cell_at(
                            Coordinate(y, x), self._cell(x, text), update_width=wider
                        )
        self.shown = list(rows)

    def nudge(self, by: int) -> None:
        self.move_cursor(row=max(0, self.cursor_row + by))


def clipped(text: str, width: int) -> str:
    short = Text(text)
    short.truncate(width, overflow="ellipsis")
    return short.plain
