"""Commands that talk to instruments, real or simulated."""

from typing import Annotated, Any, Literal

import typer

from soilbench.cli.common import JsonFlag, places, print_json, say

SoilOption = Annotated[
    Literal["loam", "sand", "silt", "clay"], typer.Option(help="The known soil.")
]
KindOption = Annotated[
    Literal["density", "float", "sinker"], typer.Option(help="The simulated hydrometer.")
]


def _unescaped(text: str | None) -> str | None:
    """Shells pass \\r\\n as four characters."""
    for escape, character in (("\\r", "\r"), ("\\n", "\n"), ("\\t", "\t"), ("\\e", "\x1b")):
        text = text and text.replace(escape, character)
    return text


def read(
    protocol: Annotated[
        str, typer.Option(help="As in the bench file: mt-sics, ezo-rtd, line, ...")
    ],
    port: Annotated[str, typer.Option(help="/dev/ttyUSB0, COM3 or socket://host:port")],
    now: Annotated[bool, typer.Option("--now", help="Do not wait for a stable value.")] = False,
    timeout: Annotated[float | None, typer.Option(metavar="S", help="Seconds to wait.")] = None,
    baud: Annotated[int | None, typer.Option(help="Default: the maker's.")] = None,
    framing: Annotated[str | None, typer.Option(help="Like 8N1. Default: the maker's.")] = None,
    variant: Annotated[str | None, typer.Option(help="The protocol's dialect.")] = None,
    mode: Annotated[str | None, typer.Option(help="poll, stream or print-key.")] = None,
    unit: Annotated[str | None, typer.Option(help="For a device that sends none.")] = None,
    request: Annotated[
        str | None, typer.Option(help="For line: what to send, like 'R\\r\\n'.")
    ] = None,
    pattern: Annotated[str | None, typer.Option(help="For line: a regular expression.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Take one reading, in g, C or g/cm3."""
    from acquisition import system
    from acquisition.bench import Entry
    from drivers import registry
    from drivers.reading import InstrumentError, Reading

    keys = {
        "protocol": protocol,
        "port": port,
        "timeout_s": timeout,
        "baud": baud,
        "framing": framing,
    }
    keys |= {"variant": variant, "mode": mode, "unit": unit}
    keys |= {"request": _unescaped(request), "pattern": pattern}
    config = Entry.parse({key: value for key, value in keys.items() if value is not None})

    async def take() -> Reading:
        async with registry.create(config) as instrument:
            return await instrument.read(not now, timeout)

    try:
        reading = system.run(take())
    except InstrumentError as error:
        if not as_json:
            raise
        print_json({"error": error.code, "message": str(error)})
        raise typer.Exit(1) from None
    answer: dict[str, Any] = {
        "value": reading.value,
        "unit": reading.unit,
        "stable": reading.stable,
    }
    if reading.temperature_c is not None:
        answer["temperature_c"] = reading.temperature_c
    if as_json:
        print_json(answer)
    else:
        moving = " (not stable)" if reading.stable is False else ""
        warmth = "" if reading.temperature_c is None else f" at {reading.temperature_c:g} C"
        print(f"{reading.value:.10g} {reading.unit or '(no unit shown)'}{warmth}{moving}")


def simulate(
    context: typer.Context,
    stations: Annotated[int, typer.Option(min=1, max=2000, help="How many cylinders.")] = 1,
    soil: SoilOption = "loam",
    kind: KindOption = "density",
    noise: Annotated[float, typer.Option(min=0, max=100, help="Times the usual scatter.")] = 1.0,
    seed: int = 0,
    socket: Annotated[
        bool, typer.Option("--socket", help="Use TCP on loopback, not terminals.")
    ] = False,
) -> None:
    """Serve simulated instruments, and write a bench file for them.

    Each cylinder holds 50 g, and starts to settle when first read; Enter shakes them all again.
    After each stable weighing, the next sieve's soil is put on the balance.
    """
    import asyncio
    import time

    from acquisition import system
    from acquisition.clock import Clock
    from core.errors import InputError
    from exchange.toml_files import read_bench, update_bench
    from simulators.lab import Lab
    from simulators.server import DEFAULT_TRANSPORT
    from simulators.soil import SOILS
    from soilbench.keyboard import Keyboard

    path = places(context).bench
    if path.exists() and path.stat().st_size and not read_bench(path).simulated:
        raise InputError(f"{path} describes real instruments. Name another file with --bench.")
    system.allow_many_ports()

    async def serve(lab: Lab) -> None:
        async def shake_on_enter(keyboard: Keyboard) -> None:
            while await keyboard.line():
                for name in lab.suspensions:
                    lab.shake(name)
                say("Shaken.")

        stop = asyncio.Event()
        system.on_terminate(stop.set)
        update_bench(path, lab.bench, keep_rest=False)
        print(
            f"Serving {soil} (Gs {SOILS[soil].specific_gravity}); the bench file is {path}",
            flush=True,
        )
        say("Enter shakes the cylinders again. Ctrl+C stops.")
        shaker = asyncio.create_task(shake_on_enter(Keyboard(Clock())))
        await stop.wait()
        shaker.cancel()

    with Lab(
        time.monotonic, noise=noise, seed=seed, transport="socket" if socket else DEFAULT_TRANSPORT
    ) as lab:
        lab.load_stack(SOILS[soil])
        for number in range(1, stations + 1):
            lab.add_station(str(number), SOILS[soil], kind)
        for name, cable in lab.cables.items():
            cable.device.keep_record = False
            cable.device.latency_s = 0.6 if name == "bath" else 0.02
        system.run(serve(lab))
    if not places(context).given_bench:
        path.unlink(missing_ok=True)  # so that the next start does not look for these ports
