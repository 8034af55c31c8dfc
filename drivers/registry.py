"""From a bench-file entry to an instrument."""

from collections.abc import Collection

from core.base.model import BadKey
from drivers import units
from drivers.broker import Broker
from drivers.config import InstrumentConfig
from drivers.instrument import Instrument
from drivers.modbus_instrument import ModbusInstrument
from drivers.mqtt_instrument import MqttInstrument
from drivers.protocol import Protocol
from drivers.protocols import PROTOCOLS, mqtt
from drivers.protocols.line import line
from drivers.serial_instrument import SerialInstrument

VARIANTS: dict[str, Collection[str]] = {
    **PROTOCOLS,
    "line": ("standard",),
    "modbus": ("rtu", "tcp"),
    "mqtt": mqtt.PRESETS,
}
_PORT = ("port", "baud", "framing", "startup_s")
_LINES = (*_PORT, "mode", "terminator", "stability", "stable_for_s", "stable_within_g")
_NUMBERS = ("scale", "offset", "temperature_unit")
# Keys beyond these for every protocol would be ignored, so they are refused.
_COMMON = ("protocol", "variant", "unit", "timeout_s", "serial_number", "calibration", "resolution")
_KEYS = {
    "line": (*_LINES, *_NUMBERS, "request", "pattern"),
    "modbus": (
        *_PORT,
        "scale",
        "offset",
        "unit_id",
        "address",
        "function",
        "data_type",
        "word_order",
        "wide_registers",
    ),
    "mqtt": (
        *_NUMBERS,
        "topic",
        "field",
        "temperature_field",
        "time_field",
        "sensor_id",
        "max_age_s",
    ),
}


def protocol_of(config: InstrumentConfig) -> Protocol | None:
    """None for Modbus and MQTT, which do not speak in lines."""
    if variants := PROTOCOLS.get(config.protocol):
        return variants[config.variant or next(iter(variants))]
    return line(config) if config.protocol == "line" else None


def check(config: InstrumentConfig) -> units.Quantity:
    """What the instrument measures. Raises BadKey if the entry could never work."""
    if config.protocol not in VARIANTS:
        raise BadKey(
            "protocol", f"must be one of {', '.join(VARIANTS)} (found {config.protocol!r})"
        )
    if config.variant not in (None, *(variants := VARIANTS[config.protocol])):
        raise BadKey("variant", f"must be one of {', '.join(variants)} (found {config.variant!r})")
    for key in sorted(config.model_fields_set - {*_COMMON, *_KEYS.get(config.protocol, _LINES)}):
        raise BadKey(key, f"does not apply to the {config.protocol} protocol")
    config.require("topic" if config.protocol == "mqtt" else "port")
    if protocol := protocol_of(config):
        if config.mode == "poll" and not protocol.now:
            raise BadKey("mode", "cannot be poll: no request is known for this instrument")
        if protocol.prepare and config.mode not in (None, "poll"):
            raise BadKey("mode", "must be poll: this instrument has to be asked for its unit")
        if config.unit and units.quantity(config.unit) != protocol.quantity:
            raise BadKey("unit", f"is not a unit of {protocol.quantity}")
        return protocol.quantity
    if config.protocol == "modbus":
        config.require("address")
    if config.temperature_field:
        config.require("field", "temperature_unit")
    unit = config.unit or (mqtt.preset_of(config).unit if config.protocol == "mqtt" else None)
    if unit is None:
        config.require("unit")
    if (quantity := units.quantity(unit or "")) == "mass":
        raise BadKey("unit", f"is a mass, but {config.protocol} is for density and temperature")
    return quantity


def takes_samples(config: InstrumentConfig) -> bool:
    protocol = protocol_of(config)
    return bool(protocol and protocol.takes_samples)


def is_brewing_float(config: InstrumentConfig) -> bool:
    if config.protocol != "mqtt":
        return False
    return mqtt.preset_of(config).brewing or (config.topic or "").lower().startswith(
        ("ispindel/", "gravitymon/")
    )


def create(config: InstrumentConfig, broker: Broker | None = None) -> Instrument:
    if protocol := protocol_of(config):
        return SerialInstrument(config, protocol)
    if config.protocol == "modbus":
        return ModbusInstrument(config)
    return MqttInstrument(config, broker or Broker())
