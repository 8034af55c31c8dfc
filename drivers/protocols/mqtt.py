"""MQTT payloads: a bare number, a JSON field, and presets for common firmware."""

import json
import math
import re
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from drivers.config import InstrumentConfig
from drivers.reading import NUMBER, InstrumentError, Reading, from_digits
from drivers.units import UNITS
from drivers.values import configured, second_temperature

LARGEST_PAYLOAD = 16_384


class Preset(NamedTuple):
    unit: str | None = None  # None: the bench file must give it
    field: str | None = None
    temperature_field: str | None = None
    time_field: str | None = None
    timeout_s: float = 20.0
    brewing: bool = False


PRESETS = {
    "plain": Preset(),
    "tasmota": Preset("C", timeout_s=70),
    "esphome": Preset(timeout_s=70),
    "ispindel": Preset(timeout_s=70, brewing=True),
    "tiltbridge": Preset("SG", "SG", "Temp", "timeStamp", 70, True),
    "rapt": Preset("SG", "specific_gravity", "temperature_celsius", "lastActivityTime", 70, True),
}


def preset_of(config: InstrumentConfig) -> Preset:
    return PRESETS[config.variant or "plain"]


def _document(payload: str) -> Any:
    try:
        # Numbers stay text, so that their last digit is known.
        return json.loads(payload, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError):
        raise InstrumentError("garbled", "The message is not JSON") from None


def _field(document: Any, path: str) -> Any:
    for key in path.split("."):
        document = document.get(key) if isinstance(document, dict) else None
    return document


def _number(text: Any) -> Reading:
    if text is None or (
        isinstance(text, str) and text.strip().lower() in ("", "none", "nan", "null")
    ):
        raise InstrumentError("no-data")
    if not isinstance(text, str) or not re.fullmatch(
        rf"-?{NUMBER}[0-9]{{0,12}}", text.strip(" \r\n")
    ):
        raise InstrumentError("garbled", "The message is not a number; for JSON, set field")
    return from_digits(text.strip(), None, None)


def _tasmota(document: Any, config: InstrumentConfig) -> Reading:
    """Its DS18B20-1, -2, … renumber when a probe is added, so several are told apart by Id."""
    sensors = document.items() if isinstance(document, dict) else ()
    probes = [v for k, v in sensors if k.upper().startswith("DS18") and isinstance(v, dict)]
    if config.sensor_id:
        probes = [probe for probe in probes if probe.get("Id") == config.sensor_id]
    if len(probes) > 1:
        ids = ", ".join(str(probe.get("Id")) for probe in probes)
        raise InstrumentError(
            "wrong-instrument", f"There are several probes; set sensor_id to one of {ids!a}"
        )
    if not probes:
        raise InstrumentError("no-probe")
    if (unit := document.get("TempUnit")) not in ("C", "F"):
        raise InstrumentError("unit", "The message has no TempUnit")
    return configured(_number(probes[0].get("Temperature")), config, unit)


def parse(payload: str, config: InstrumentConfig) -> Reading:
    preset = preset_of(config)
    if len(payload) > LARGEST_PAYLOAD:
        raise InstrumentError("garbled", "The message is too long")
    if config.variant == "tasmota":
        return _tasmota(_document(payload), config)
    if (field := config.field or preset.field) is None:
        return configured(_number(payload), config)
    document = _document(payload)
    reading = configured(_number(_field(document, field)), config, preset.unit)
    warmth = config.temperature_field or preset.temperature_field
    degrees = config.temperature_unit or (
        "C" if config.variant == "rapt" else _field(document, "tempunits")
    )
    if warmth and isinstance(degrees, str) and UNITS.get(degrees, "?")[0] == "C":
        try:
            value = _number(_field(document, warmth)).value
        except InstrumentError:
            return reading
        return replace(reading, temperature_c=second_temperature(value, degrees))
    return reading


def measured_at(payload: str, config: InstrumentConfig) -> float | None:
    """The Unix time that the message claims, if it is set up to carry one."""
    if (field := config.time_field or preset_of(config).time_field) is None:
        return None
    text = _field(_document(payload), field)
    try:
        when = (
            float(text)
            if re.fullmatch(r"[0-9.]+", text)
            else datetime.fromisoformat(text).timestamp()
        )
    except (TypeError, ValueError, OverflowError):
        when = math.nan
    if not math.isfinite(when):
        raise InstrumentError("garbled", f"The message has no time in {field}")
    return when
