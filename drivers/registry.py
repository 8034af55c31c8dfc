"""From a bench-file entry to an instrument."""

from core.model import BadKey
from drivers.config import InstrumentConfig
from drivers.instrument import Instrument
from drivers.protocol import Protocol
from drivers.protocols import PROTOCOLS
from drivers.protocols.line import line
from drivers.serial_instrument import SerialInstrument
from drivers.units import Quantity

PROTOCOL_NAMES = (*PROTOCOLS, "line")


def protocol_of(config: InstrumentConfig) -> Protocol:
    if config.protocol == "line":
        return line(config)
    variants = PROTOCOLS[config.protocol]
    if config.variant is not None and config.variant not in variants:
        raise BadKey("variant", f"must be one of {', '.join(variants)} (found {config.variant!r})")
    return variants[config.variant or next(iter(variants))]


def check(config: InstrumentConfig) -> Quantity:
    """What the instrument measures. Raises BadKey if the entry could never work."""
    if config.protocol not in PROTOCOL_NAMES:
        names = ", ".join(PROTOCOL_NAMES)
        raise BadKey("protocol", f"must be one of {names} (found {config.protocol!r})")
    config.require("port")
    protocol = protocol_of(config)
    if config.protocol != "line":
        config.refuse("request", "pattern", "scale", "offset")
    if config.mode == "poll" and not protocol.now:
        raise BadKey("mode", "cannot be poll: there is no request for this instrument")
    return protocol.quantity


def create(config: InstrumentConfig) -> Instrument:
    return SerialInstrument(config, protocol_of(config))
