"""Commands that take or make files."""

from pathlib import Path
from typing import Annotated

import typer

from core.errors import InputError
from soilbench.cli.common import ExplainFlag, ForceFlag, JsonFlag, places, print_results, say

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


def import_files(context: typer.Context, files: Files) -> None:
    """Store recordings."""
    import time

    from acquisition.clock import iso
    from acquisition.log import EventLog
    from exchange.recording import read_recording, store_recording

    for path in files:
        events = read_recording(path)
        with EventLog(places(context).db, write=True, check_pages=True) as log:
            added = store_recording(log, events, path, iso(time.time()))
        say(f"{path}: test {events[0].test_id} {'stored' if added else 'is here already'}")


def export(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="TEST_ID")],
    output: Annotated[Path, typer.Option("--output", "-o")],
    force: ForceFlag = False,
) -> None:
    """Write a test's recording."""
    from exchange.files import write_whole
    from exchange.recording import recording_bytes
    from soilbench.stored import recording

    write_whole(output, recording_bytes(recording(source, places(context).db)[0]), force)
