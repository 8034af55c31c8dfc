"""Serial ports and their USB identities."""

from typing import NamedTuple

from drivers.reading import InstrumentError

PREFIX = "usb:"


class PortInfo(NamedTuple):
    port: str
    description: str | None
    usb_id: str | None  # vendor:product
    serial_number: str | None
    stable_name: str | None  # finds it again after it returns under another name


def list_ports() -> list[PortInfo]:
    from serial.tools.list_ports import comports

    found = sorted(comports(), key=lambda port: (port.vid is None, port.device))
    numbers = [port.serial_number for port in found]
    return [
        PortInfo(
            port.device,
            None if port.description == "n/a" else port.description,
            None if port.vid is None else f"{port.vid:04x}:{port.pid:04x}",
            port.serial_number,
            PREFIX + port.serial_number
            if port.serial_number and numbers.count(port.serial_number) == 1
            else None,
        )
        for port in found
    ]


def resolve(name: str) -> str:
    """The present name of "usb:SERIAL". Any other name is itself."""
    if not name.startswith(PREFIX):
        return name
    number = name.removeprefix(PREFIX)
    ports = [info.port for info in list_ports() if info.serial_number == number]
    if not ports:
        message = f"No USB adapter with serial number {number} is plugged in; see `soilbench ports`"
        raise InstrumentError("no-port", message)
    if len(ports) > 1:
        raise InstrumentError(
            "no-port", f"{' and '.join(ports)} share the serial number {number}; name one"
        )
    return ports[0]
