"""The options and arguments that several commands share."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from soilbench.places import Places

if TYPE_CHECKING:
    pass

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
ExplainFlag = Annotated[bool, typer.Option("--explain", help="Show each formula with its numbers.")]
HeadlessFlag = Annotated[bool, typer.Option("--headless", help="Print it, and open no screen.")]
ForceFlag = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]
TestArgument = Annotated[
    str, typer.Argument(metavar="TEST_ID", help="A test's id, the end of it, or its sample's id.")
]


def places(context: typer.Context) -> Places:
    found: Places = context.obj
    return found


def key_and_value(text: str) -> tuple[str, Any]:
    """A value as TOML reads it, or else as text."""
    import tomllib

    key, _, value = text.partition("=")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except ValueError:
        return key.strip(), value
