"""Readings by hand in a headless run: prompts on the terminal, and values from its keyboard."""

import asyncio

from acquisition.bench.settings import MANUAL
from acquisition.host.clock import Moment
from acquisition.recorder.cylinder import Cylinder
from acquisition.recorder.recorder import Recorder
from acquisition.records.next_action import next_action
from core.base.errors import InputError
from core.base.numbers import parse_typed
from soilbench.keyboard import Keyboard
from soilbench.output import say


def _by_hand(recorder: Recorder) -> list[Cylinder]:
    cylinders = recorder.cylinders.values()
    return [one for one in cylinders if one.setup.by_hand and one.sedimentation.next_slot]


def _how_to_answer(cylinder: Cylinder, several: bool) -> str:
    setup = cylinder.setup
    station = f'"{setup.station_name}:", ' if several else ""
    types_temperature = setup.station.thermometer == MANUAL
    if setup.draws_samples:
        values = "the temperature, " if types_temperature else ""
        return f"As you draw, type {station}{values}Enter."
    values = "the reading and the temperature" if types_temperature else "the reading"
    return f"Type {station}{values}, Enter."


async def prompt(recorder: Recorder) -> None:
    """Say what each cylinder needs, whenever that changes."""
    said: dict[str, str] = {}
    while True:
        cylinders = _by_hand(recorder)
        for cylinder in cylinders:
            due = next_action(cylinder.state, cylinder.elapsed_s)
            if due is None or said.get(cylinder.state.test_id) == due.text:
                continue
            said[cylinder.state.test_id] = due.text
            how = f"In {due.countdown}."
            if due.phase == "read":
                how = _how_to_answer(cylinder, several=len(cylinders) > 1)
            bell = "" if due.phase == "wait" else "\a"
            say(f"{bell}{cylinder.state.sheet.sample.id}, station {due.station}: {due.text} {how}")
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
    slot = cylinder.sedimentation.next_slot
    numbers = [parse_typed(word) for word in values.split()]
    reading = numbers.pop(0) if numbers and not cylinder.setup.draws_samples else None
    if len(numbers) > 1 or slot is None:
        raise InputError("Too many numbers.")
    await cylinder.enter(slot.position, at, reading, numbers[0] if numbers else None)
