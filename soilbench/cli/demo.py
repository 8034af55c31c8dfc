"""The demo command."""

from typing import Annotated

import typer

from soilbench.cli.common import JsonFlag, places, print_results
from soilbench.cli.instruments import KindOption, SoilOption


def demo(
    context: typer.Context,
    headless: Annotated[
        bool, typer.Option("--headless", help="Print it instead of opening a screen.")
    ] = False,
    soil: SoilOption = "loam",
    kind: KindOption = "density",
    as_json: JsonFlag = False,
) -> None:
    """Play a whole sieve and 24-hour test on simulated instruments.

    It is kept only if --db names a file for it.
    """
    import sys

    from soilbench.demo import play

    on_screen = sys.stdout.isatty() and not headless and not as_json
    if result := play(places(context).given_db, soil, kind, on_screen):
        print_results([result], as_json)
