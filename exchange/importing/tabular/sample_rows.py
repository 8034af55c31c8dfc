"""Which rows of a table belong to which sample."""

from collections.abc import Sequence

from exchange.importing.tabular.cells import cell_at, is_empty, text_of
from exchange.importing.tabular.columns import Column, first_of
from exchange.importing.tabular.context import FACTS, Context, Facts

_KEY_ROLES = ("sample", "location", "depth_m", "replicate", "test")


class SampleRows:
    """Sorts a table's rows by the sample that they name, in the order that they are added.

    A row that names none belongs to the sample above, as in merged cells. So a table with no
    column for names is one sample.
    """

    def __init__(
        self, context: Context, columns: Sequence[Column], per_row: Sequence[str] = ()
    ) -> None:
        """`per_row` holds the roles that vary from row to row here, and so are not facts."""
        self._context = context
        found = (first_of(columns, role) for role in FACTS if role not in per_row)
        self._fact_columns = [column for column in found if column]
        self._key_columns = [
            column.number for column in self._fact_columns if column.role in _KEY_ROLES
        ]
        self._last_key: tuple[str, ...] = ()
        self.rows: dict[tuple[str, ...], list[int]] = {}

    @property
    def are_named(self) -> bool:
        """Whether any column tells one sample from another."""
        return bool(self._key_columns)

    def add(self, number: int) -> None:
        row = self._context.rows[number]
        key = tuple(text_of(cell_at(row, column)) for column in self._key_columns)
        if any(key):
            self._last_key = key
        self.rows.setdefault(self._last_key, []).append(number)

    def facts(self, numbers: Sequence[int]) -> Facts:
        """The labels above the table, and then the first value that these rows have in each column."""
        context = self._context
        facts = dict(context.facts)
        for column in self._fact_columns:
            cells = (cell_at(context.rows[number], column.number) for number in numbers)
            first = next((cell for cell in cells if not is_empty(cell)), "")
            facts |= context.fact(column.role or "", first, column.unit)
        return facts
