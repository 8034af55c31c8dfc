"""A running recorder obeys a correction that the `correct` command makes."""

import asyncio

import pytest

from acquisition.gate.requests import Correct
from acquisition.recorder.server import RequestServer
from tests.night import Night
from tests.support import cli, column

# At 10 cm, 0.02 mm is passed after about 5 min, and 0.002 mm after about 460.
TIMES = [1, 8, 30, 120, 600, 1440]


async def corrected_at(db, minutes, was_mm, now_mm):
    with Night(db) as night:
        night.station()

        async def script():
            test_id = night.start(schedule_min=TIMES, stop_at_mm=was_mm)
            await night.at(minutes)
            signed = ["correct", test_id, "--operator", "Operator 1", "--reason", "Mistyped"]
            async with RequestServer(night.recorder):
                await asyncio.to_thread(cli, *signed, "--set", f"hydrometer.stop_at_mm={now_mm}")
            return test_id

        result = night.result(await night.play(script))
        [ended] = night.events("sedimentation_ended")
    return column(result, "scheduled_min"), ended


@pytest.mark.parametrize(
    ("now_mm", "times", "reason"),
    [(0.002, TIMES[:5], "0.002 mm has been measured"), ("", TIMES, None)],
)
async def test_a_test_goes_on_when_its_size_is_made_finer_or_removed(db, now_mm, times, reason):
    taken, ended = await corrected_at(db, 2, 0.02, now_mm)
    assert (taken, ended.reason) == (times, reason)


async def test_a_test_ends_with_its_next_reading_when_its_new_size_has_been_measured(db):
    taken, ended = await corrected_at(db, 9, 0.002, 0.02)
    assert (taken, ended.reason) == (TIMES[:3], "0.02 mm has been measured")


async def test_a_slip_in_a_correction_does_not_end_a_test_before_it_can_be_mended(db):
    with Night(db) as night:
        night.station()

        async def script():
            test_id = night.start(schedule_min=TIMES, stop_at_mm=0.002)
            await night.at(9)
            signed = {"test_id": test_id, "operator": "Operator 1", "reason": "Stopwatch"}
            for minutes in (810, 8.1):  # after 810 min, 0.002 mm would have been passed
                await night.ask(Correct(**signed, position=1, values={"elapsed_min": minutes}))
            for size_mm in (0.02, 0.002):
                await night.ask(Correct(**signed, values={"hydrometer.stop_at_mm": size_mm}))
            return test_id

        result = night.result(await night.play(script))
    assert column(result, "scheduled_min") == TIMES[:5]
