"""The command line. Commands import what they need when run, so that --help is quick."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from core.base.errors import InputError, SoilbenchError
from core.base.version import VERSION
from soilbench.cli import (
    files,
    instruments,
    network,
    planning,
    running,
    simulation,
    stored_tests,
    upkeep,
)
from soilbench.output import say, utf8_output
from soilbench.places import Places

app = typer.Typer(
    name="soilbench",
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    simulation.demo,
    running.run,
    running.resume,
    upkeep.status,
    stored_tests.list_tests,
    stored_tests.show,
    stored_tests.replay,
    stored_tests.correct,
    files.analyze,
    files.import_files,
    files.export,
    files.template,
    planning.plan,
    instruments.read,
    instruments.ports,
    instruments.check,
    instruments.calibrate,
    simulation.simulate,
    running.record,
    network.hub,
    upkeep.service,
    upkeep.verify,
    upkeep.backup,
):
    name = command.__name__.removesuffix("_tests").removesuffix("_files")
    app.command(name, epilog="Every command also takes --db FILE and --bench FILE.")(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"soilbench {VERSION}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def root(
    context: typer.Context,
    db: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The database. Default: $SOILBENCH_DB, or your data folder."
        ),
    ] = None,
    bench: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The bench file. Default: $SOILBENCH_BENCH, or your config folder."
        ),
    ] = None,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Soil particle-size analysis, from the balance to the report.

    With no command, opens the bench screen.
    """
    context.obj = Places(db, bench)
    if context.invoked_subcommand is None:
        from soilbench.screen import open_bench

        open_bench(context.obj)


def _hoisted(arguments: list[str]) -> list[str]:
    """--db and --bench belong to the program, but may be written after the command too."""
    front: list[str] = []
    rest: list[str] = []
    words = iter(arguments)
    for word in words:
        if word == "--":
            rest += [word, *words]
        elif word in ("--db", "--bench"):
            if (value := next(words, None)) is None:
                raise InputError(f"{word} needs a file name.")
            front += [word, value]
        else:
            (front if word.startswith(("--db=", "--bench=")) else rest).append(word)
    return front + rest


def main() -> None:
    utf8_output()
    try:
        app(_hoisted(sys.argv[1:]), prog_name="soilbench")
    except SoilbenchError as error:
        say(str(error))
        sys.exit(2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
