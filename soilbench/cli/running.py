"""Commands that record."""

from pathlib import Path
from typing import Annotated

import typer

from soilbench.cli.options import JsonFlag
from soilbench.output import say
from soilbench.places import Places


def run(
    places: Places,
    sheets: Annotated[list[Path], typer.Argument(metavar="SHEET...")],
    wait: Annotated[
        bool, typer.Option("--wait", help="Take each time zero from the Enter key.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Run sedimentation tests without a screen, then print the results.

    Time zero is as soon as the instruments answer. Closing the terminal does not stop it.
    """
    from soilbench.headless import run_sheets

    raise typer.Exit(run_sheets(places, sheets, wait, as_json))


def resume(places: Places, as_json: JsonFlag = False) -> None:
    """Carry on every interrupted test against its own time zero, then print the results."""
    from soilbench.headless import run_sheets

    if not places.db.exists():
        say("No test is interrupted.")
        return
    raise typer.Exit(run_sheets(places, [], False, as_json))


def record(
    places: Places,
    until_idle: Annotated[
        bool, typer.Option("--until-idle", help="End when no test runs and no screen is open.")
    ] = False,
) -> None:
    """Be the recorder that the bench screen talks to. The screen starts one by itself."""
    from soilbench.headless import serve

    serve(places, until_idle)
