"""Collecting several benches' events."""

import typer

from core.base.errors import InputError
from soilbench.cli.options import JsonFlag, places
from soilbench.output import print_json, say


def hub(context: typer.Context, as_json: JsonFlag = False) -> None:
    """Collect benches' events from an MQTT broker into one database.

    The broker is [mqtt] in the bench file. Runs until Ctrl+C, then prints its counts.
    """
    from acquisition.host import system
    from acquisition.network.hub import Hub
    from acquisition.recorder.status import hub_lines
    from exchange.files.toml_files import read_bench

    files = places(context)
    bench = read_bench(files.bench, missing_ok=True)
    if "mqtt" not in bench.model_fields_set:
        raise InputError(
            f"{files.bench}: the hub needs an [mqtt] section there, with the broker's host"
        )
    system.outlive_terminal()
    collector = Hub(files.db, bench.mqtt, say)
    system.run(system.unless_stopped(collector.run()))
    if as_json:
        print_json(collector.report)
    else:
        say("\n".join(hub_lines(collector.report)))
