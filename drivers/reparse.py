"""Stored frames through today's parsers, with no instrument."""

import re
from collections.abc import Sequence
from dataclasses import replace

from drivers import units
from drivers.config import InstrumentConfig
from drivers.protocols import modbus, mqtt
from drivers.reading import InstrumentError, Reading
from drivers.registry import protocol_of


async def reparse(config: InstrumentConfig, frames: Sequence[str]) -> Reading:
    """The first frame is the reading. Any others are what gave its unit or its columns."""
    frame, *context = frames
    protocol = protocol_of(config)
    if protocol is None and config.protocol == "mqtt":
        return units.converted(mqtt.parse(frame, config))
    if protocol is None:
        try:
            data = bytes.fromhex(frame)
        except ValueError:
            raise InstrumentError("garbled") from None
        return units.converted(modbus.parse(data, config))

    async def answer_from_context(command: str, pattern: str, seconds: float) -> str | None:
        match = next(filter(None, (re.fullmatch(pattern, text) for text in context)), None)
        return match[match.lastindex or 0] if match else None

    parse = await protocol.prepare(answer_from_context) if protocol.prepare else protocol.parse
    if (reading := parse(frame)) is None:
        raise InstrumentError("garbled", "The frame is not a reading")
    if reading.unit is None:
        earlier = parse(context[-1]) if context else None
        reading = replace(reading, unit=earlier.unit if earlier else config.unit)
    return units.converted(reading)
