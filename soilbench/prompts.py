"""Readings by hand in a headless run: prompts on the terminal, and values from its keyboard."""

import asyncio

from acquisition.host.clock import Moment
from acquisition.recorder.cylinder import Cylinder
from acquisition.recorder.recorder import Recorder
from acquisition.records.next_action import next_action
from core.base.errors import InputError
from core.base.numbers import parse_typed
from soilbench.cli.common import say
from soilbench.keyboard import Keyboard


def _by_hand(recorder: Recorder) -> list[Cylinder]:
    return [c for c in recorder.cylinders.values() if c.setup.by_hand and c.state.next_slot]


def _how(cylinder: Cylinder, several: bool) -> str:
    setup = cylinder.setup
    warmth = " and the temperature" if setup.station.thermometer == "manual" else ""
    station = f'"{setup.station_name}:", ' if several else ""
    if setup.draws_samples:
        return f"As you draw, type {station}{'the temperature, ' * bool(warmth)}Enter."
    return f"Type {station}the reading{warmth}, Enter."


async def prompt(recorder: Recorder) -> None:
    said: dict[str, str] = {}
    while True:
        cylinders = _by_hand(recorder)
        for cylinder in cylinders:
            due = next_action(cylinder.state, cylinder.elapsed_s)
            if due and said.get(cylinder.state.test_id) != due.text:
                said[cylinder.state.test_id] = due.text
                how = (
                    _how(cylinder, len(cylinders) > 1)
                    if due.phase == "read"
                    else f"In {due.countdown}."
                )
                bell, sample = "\a" * (due.phase != "wait"), cylinder.state.sheet.sample.id
                say(f"{bell}{sample}, station {cylinder.setup.station_name}: {due.text} {how}")
        await asyncio.sleep(0.1 if cylinders else 2)


async def take_entries(recorder: Recorder, keyboard: Keyboard) -> None:
    while not _by_hand(recorder):
        await asyncio.sleep(0.5)  # a run in the background must not touch the terminal's input
    while entry := await keyboard.line():
        try:
            await _enter(recorder, *entry)
        except InputError as error:
            say(f"Not stored. {error}")


async def _enter(recorder: Recorder, line: str, at: Moment) -> None:
    station, _, values = line.rpartition(":")
    cylinders = [c for c in _by_hand(recorder) if station.strip() in ("", c.setup.station_name)]
    if len(cylinders) != 1:
        raise InputError(
            'Begin with the station, like "2: 33.5".' if cylinders else "Nothing is due there."
        )
    [cylinder] = cylinders
    slot, numbers = cylinder.state.next_slot, [parse_typed(word) for word in values.split()]
    reading = numbers.pop(0) if numbers and not cylinder.setup.draws_samples else None
    if len(numbers) > 1 or slot is None:
        raise InputError("Too many numbers.")
    await cylinder.enter(slot.position, at, reading, numbers[0] if numbers else None)
