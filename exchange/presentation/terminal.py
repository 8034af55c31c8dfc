"""A result for a terminal. Users' text is never read as markup."""

from collections.abc import Iterable, Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from core.base.notices import Notice
from core.result.analysis import Result
from core.result.explain import explain
from exchange.files.text import printable
from exchange.presentation import tables
from exchange.presentation.table import Table


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def render_table(table: Table) -> Iterator[RenderableType]:
    if table.title:
        yield plain(table.title, "bold")
    grid = RichTable(
        box=box.SIMPLE_HEAD if table.headings else None,
        show_header=bool(table.headings),
        show_edge=False,
        pad_edge=False,
        padding=(0, 0, 0, 1) if table.headings else (0, 1),
        header_style="dim",
    )
    for number, heading in enumerate(table.headings or [""] * len(table.rows[0])):
        words = number < table.text_columns or not table.headings
        grid.add_column(plain(heading), justify="left" if words else "right", overflow="fold")
    for row in table.rows:
        grid.add_row(*map(plain, row))
    yield grid
    if table.note:
        yield plain(table.note, "dim")
    yield Text()


def render_warnings(warnings: Iterable[Notice]) -> RenderableType:
    grid = RichTable.grid(padding=(0, 1))
    grid.add_column(style="bold yellow")
    grid.add_column(overflow="fold")
    for code, message in warnings:
        grid.add_row("!", plain(message) + plain(f" [{code}]", "dim"))
    return grid


def heading(result: Result) -> Text:
    sample, record = result.sheet.sample, result.record
    depth = None if sample.depth_m is None else f"{sample.depth_m:g} m"
    test = record.test_id and f"test {record.test_id}, {record.status}"
    details = " · ".join(filter(None, [sample.project, sample.location, depth, test]))
    return plain(sample.id, "bold") + plain(f"  {details}\n" if details else "\n")


def render_result(result: Result) -> RenderableType:
    parts: list[RenderableType] = [heading(result)]
    for table in (*tables.findings(result), *tables.measurements(result), *tables.history(result)):
        parts += render_table(table)
    if result.warnings:
        parts += [Text("Warnings", "bold"), render_warnings(result.warnings), Text()]
    return Group(*parts)


def render_working(result: Result) -> RenderableType:
    parts: list[RenderableType] = []
    for title, lines in explain(result):
        parts += [
            plain(title, "bold"),
            Padding(plain("\n".join(lines)), (0, 0, 1, 2), expand=False),
        ]
    return Group(*parts)
