"""What the set-up screen can offer: makes, units and ports."""

from typing import NamedTuple

from drivers import usb
from drivers.protocols import PROTOCOLS


class Make(NamedTuple):
    title: str
    protocol: str
    variant: str | None = None


def makes() -> list[Make]:
    known = []
    for name, variants in PROTOCOLS.items():
        for variant, protocol in variants.items():
            known.append(Make(protocol.title, name, variant if len(variants) > 1 else None))
    return [*known, Make("One number a line", "line"), Make("Modbus RTU", "modbus", "rtu")]


def ports() -> list[tuple[str, str]]:
    """(how to show it, how to write it): by its lasting name where it has one."""
    found = []
    for info in usb.list_ports():
        shown = info.port.removeprefix("/dev/")
        if info.description:
            shown += f" {info.description}"
        found.append((shown, info.stable_name or info.port))
    return found
