"""The options and arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    pass

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
ExplainFlag = Annotated[bool, typer.Option("--explain", help="Show each formula with its numbers.")]
HeadlessFlag = Annotated[bool, typer.Option("--headless", help="Print it, and open no screen.")]
ForceFlag = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]
TestArgument = Annotated[
    str, typer.Argument(metavar="TEST_ID", help="A test's id, the end of it, or its sample's id.")
]


def with_options(
    name: str, make: Callable[..., object], command: Callable[..., None]
) -> Callable[..., None]:
    """`command`, with the options of `make` beside its own. Typer reads both from signatures.

    If `command` has a parameter called `name`, it is handed what `make` makes of those options.
    """
    shared = inspect.signature(make).parameters
    own = dict(inspect.signature(command).parameters)
    wants_it = own.pop(name, None) is not None

    @functools.wraps(command)
    def combined(**arguments: Any) -> None:
        made = make(**{key: arguments.pop(key) for key in shared})
        if wants_it:
            arguments[name] = made
        command(**arguments)

    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in (*own.values(), *shared.values())
    ]
    combined.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    combined.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return combined


def key_and_value(text: str) -> tuple[str, Any]:
    """A value as TOML reads it, or else as text."""
    import tomllib

    key, _, value = text.partition("=")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except ValueError:
        return key.strip(), value
