"""Frames from manuals and other drivers (data/frames.jsonl credits each), and hostile ones."""

import json
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition.bench.settings import Entry
from drivers import registry
from drivers.framing import Splitter, parity_error
from drivers.protocols import PROTOCOLS, modbus, mqtt
from drivers.reading import InstrumentError
from tests.drivers.wire import Script, connect
from tests.support import DATA

CASES = [json.loads(line) for line in (DATA / "frames.jsonl").read_text().splitlines()]
ENTRIES = {
    **{name: {"protocol": name, "port": "x"} for name in PROTOCOLS},
    "ds18b20-line": {"protocol": "line", "port": "x", "unit": "C"},
    "modbus-rtd": {"protocol": "modbus", "port": "x", "unit": "C", "address": 0, "scale": 0.1},
    "tasmota": {"protocol": "mqtt", "variant": "tasmota"},
    "esphome": {"protocol": "mqtt", "variant": "esphome", "unit": "C"},
    "ispindel": {"protocol": "mqtt", "variant": "ispindel", "unit": "C"},
    "tiltbridge": {"protocol": "mqtt", "variant": "tiltbridge"},
    "rapt-bridge": {"protocol": "mqtt", "variant": "rapt"},
}
LINES = [case for case in CASES if "topic" not in case and "encoding" not in case]
LINE_PROTOCOLS = sorted({case["protocol"] for case in LINES})


def config_for(case):
    names = {"variant": "variant", "topic": "topic", "select": "sensor_id"}
    return Entry.parse(
        ENTRIES[case["protocol"]] | {ours: case[key] for key, ours in names.items() if key in case}
    )


def outcome(config, text):
    try:
        if config.protocol == "mqtt":
            reading = mqtt.parse(text, config)
        elif config.protocol == "modbus":
            reading = modbus.parse(text.encode("latin-1"), config)
        else:
            reading = registry.protocol_of(config).parse(text)
    except InstrumentError as error:
        return {
            "error": (parity_error(text) or error).code if error.code == "garbled" else error.code
        }
    if reading is None:
        return {"ignore": True}
    assert math.isfinite(reading.value)
    found = {"value": reading.value, "unit": reading.unit, "stable": reading.stable}
    found |= {"kind": "gross"} if reading.gross else {}
    return found | (
        {} if reading.temperature_c is None else {"temperature_c": reading.temperature_c}
    )


def outcomes(config, chunks):
    splitter = Splitter()
    found = [
        outcome(config, frame.text)
        for chunk in chunks
        for frame in splitter.feed(chunk.encode("latin-1"), 0)
    ]
    return [one for one in found if one != {"ignore": True}]


def expected(*cases):
    return [case["expect"] for case in cases if case["expect"] != {"ignore": True}]


@pytest.mark.parametrize(
    "case", LINES, ids=lambda case: f"{case['protocol']}:{case['frame'].strip()!a}"
)
def test_each_frame_split_at_every_byte(case):
    config, frame = config_for(case), case["frame"]
    for cut in range(len(frame) + 1):
        assert outcomes(config, [frame[:cut], frame[cut:]]) == expected(case)
    assert outcomes(config, frame) == expected(case)
    assert outcomes(config, [frame.rstrip("\r\n")]) == []


@pytest.mark.parametrize("protocol", LINE_PROTOCOLS)
def test_frames_run_together(protocol):
    cases = [case for case in LINES if case["protocol"] == protocol] * 3
    random.Random(1).shuffle(cases)
    assert outcomes(config_for(cases[0]), ["".join(case["frame"] for case in cases)]) == expected(
        *cases
    )


@pytest.mark.parametrize(
    "case", [case for case in CASES if "topic" in case], ids=lambda case: case["topic"]
)
def test_mqtt_payloads(case):
    wanted = case["expect"] | (
        {"unit": "C"} if case["protocol"] == "ispindel" else {}
    )  # as configured
    assert outcome(config_for(case), case["frame"]) == wanted


@pytest.mark.parametrize(
    "case", [case for case in CASES if "encoding" in case], ids=lambda case: case["frame"]
)
async def test_modbus_frames_byte_by_byte_on_a_port(server, case):
    assert modbus.request(config_for(case)) == bytes.fromhex(case["request"])

    class Trickle(Script):
        def receive(self, data):
            return [(bytes([byte]), 0.003) for byte in bytes.fromhex(case["frame"])]

    async with connect(
        **ENTRIES["modbus-rtd"] | {"port": server.attach(Trickle()).port, "timeout_s": 10}
    ) as unit:
        try:
            reading = await unit.read()
            found = {"value": reading.value, "unit": reading.unit, "stable": reading.stable}
        except InstrumentError as error:
            found = {"error": error.code}
    assert found == case["expect"]


BALANCE_FRAMES = [case for case in LINES if config_for(case).quantity == "mass"]


def test_no_fragment_of_a_balance_frame_is_another_mass():
    """A piece may give the whole frame's mass or none. Those that lose a label are the link's to drop."""
    for case in BALANCE_FRAMES:
        config, text = config_for(case), case["frame"].strip("\r\n")
        for piece in [text[:n] for n in range(len(text))] + [text[n:] for n in range(1, len(text))]:
            value = outcome(config, piece).get("value")
            if value is not None and "value" in case["expect"]:
                assert abs(value) == abs(case["expect"]["value"]), (text, piece)
            elif value is not None:
                assert case["protocol"] in ("sbi", "ohaus"), (text, piece)


@given(st.sampled_from(CASES), st.binary(max_size=60))
def test_random_bytes_are_never_a_number(case, data):
    text = data.decode("latin-1") + "\x01"
    found = outcome(config_for(case), text)
    assert "value" not in found


def test_a_bounded_fuzz_of_real_frames():
    """Noise never crashes a parser, and a byte that no instrument sends never leaves a number."""
    chance = random.Random(7)
    configs = [config_for(case) for case in CASES]
    for _ in range(30_000):
        n = chance.randrange(len(CASES))
        case = CASES[n]
        text = (
            bytes.fromhex(case["frame"]).decode("latin-1")
            if "encoding" in case
            else case["frame"].strip("\r\n")
        )
        at = chance.randrange(len(text) + 1)
        noise = chance.choice(
            [
                "\x00",
                "\xff",
                "\x1b",
                "\xb2",
                "~",
                "",
                "-",
                ".",
                " ",
                "9" * 400,
                "e9",
                '"',
                "[",
                "null",
            ]
        )
        spoiled = text[:at] + noise + text[at + chance.randrange(2) :]
        found = outcome(configs[n], spoiled)
        if (
            "topic" not in case
            and noise in ("\x00", "\xff", "\x1b", "\xb2", "~")
            and spoiled != text
        ):
            assert "value" not in found or case["protocol"] == "anton-paar-dma", spoiled
            assert found.get("value") in (None, case["expect"].get("value")), spoiled


def test_the_tail_of_an_endless_line_is_no_frame():
    config = Entry.parse(ENTRIES["ds18b20-line"])
    assert outcomes(config, ["x" * 600, "21.5\r\n", "21.6\r\n"]) == [
        {"error": "garbled"},
        {"value": 21.6, "unit": "C", "stable": None},
    ]
