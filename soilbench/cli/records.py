"""Commands that look at what is stored."""

import math
from typing import TYPE_CHECKING, Annotated

import typer

from core.errors import InputError
from exchange.text import printable
from soilbench.cli.common import (
    ExplainFlag,
    HeadlessFlag,
    JsonFlag,
    TestArgument,
    places,
    print_json,
    print_results,
    say,
)

if TYPE_CHECKING:
    from acquisition.log import Summary


def list_tests(
    context: typer.Context,
    search: Annotated[
        list[str] | None,
        typer.Argument(help="Words of a sample, project, location, status or date."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the stored tests, oldest first."""
    from acquisition.listing import listed_tests
    from acquisition.log import EventLog

    db = places(context).db
    tests = []
    if db.exists():
        with EventLog(db) as log:
            tests = listed_tests(log, " ".join(search or ()))[::-1]
    if as_json:
        print_json(*(test._asdict() for test in tests))
    elif tests:
        _print_listing(tests)
    else:
        say(f"No tests{' fit that' if search else ''} in {db}.")


def _print_listing(tests: "list[Summary]") -> None:
    """By hand: a rich table takes seconds over ten thousand rows."""
    from acquisition.clock import from_iso, local

    rows = [("Test", "Date", "Status", "Station", "Sample", "Project")]
    for t in tests:
        date = local(from_iso(t.started_at or t.created_at), "%Y-%m-%d %H:%M")
        rows.append((t.test_id, date, t.status, t.station or "", t.sample_id, t.project or ""))
    widths = [min(40, max(map(len, column))) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).replace("\n", " ").rstrip() for row in rows)
    print(printable("\n".join(lines)))


def show(
    context: typer.Context,
    test: TestArgument,
    explain: ExplainFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Print one test's result, also while it runs."""
    from soilbench.stored import load

    print_results([load(test, places(context).db)], as_json, explain)


def _speed(text: str) -> float:
    try:
        speed = math.inf if text == "max" else float(text)
    except ValueError:
        speed = 0
    if not speed > 0:
        raise InputError(f"--speed: must be a number above 0, or max (found {text!r})")
    return speed


def replay(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="TEST_ID|FILE")],
    speed: Annotated[
        str | None,
        typer.Option(metavar="N|max", help="Times real time. Default: 60; max if headless."),
    ] = None,
    headless: HeadlessFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Play a recording back. Nothing is written."""
    import sys

    from acquisition.replay import Player
    from acquisition.results import result_of
    from soilbench.stored import play, recording

    events, running = recording(source, places(context).db)
    player = Player(events)
    if headless or as_json or not sys.stdout.isatty():
        play(player, _speed(speed or "max"), say)
        print_results([result_of(player.state, running)], as_json)
    else:
        from tui.replay_app import ReplayApp

        ReplayApp(player, _speed(speed or "60")).run()
