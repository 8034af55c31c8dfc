"""Commands that take or make files."""

from pathlib import Path
from typing import Annotated

import typer

from core.errors import InputError
from soilbench.cli.common import ExplainFlag, JsonFlag, print_results, say

Files = Annotated[list[Path], typer.Argument(metavar="FILE...")]


def analyze(files: Files, explain: ExplainFlag = False, as_json: JsonFlag = False) -> None:
    """Results from sheets. Needs no database."""
    from core.analysis import Result
    from exchange.toml_files import read_sheet

    failed = False
    for path in files:
        try:
            print_results([Result(read_sheet(path))], as_json, explain)
        except InputError as error:
            say(str(error))
            failed = True
    if failed:
        raise typer.Exit(2)
