"""What the recorder has done by the time that it answers a request."""

import asyncio
import sqlite3
from contextlib import closing

import pytest

from acquisition.recorder.handlers import Handlers
from acquisition.store.event_log import EventLog
from tests.night import Night
from tests.support import eventually


async def test_a_weighing_is_calibrated_and_keeps_what_the_balance_said(db):
    with Night(db) as night:
        night.lab.bench["instruments"]["balance"]["calibration"] = {
            "indicated": [0.0, 100.0],
            "actual": [0.0, 102.0],
        }
        async with night.recording() as recorder:
            handlers = Handlers(recorder)
            test_id = (await handlers.create({"sample": {"id": "S1"}}))["test_id"]
            await handlers.plan_sieving(test_id, {"stages": [{"opening_mm": [2.0]}]})
            night.lab.pan.place(50)
            answer = await handlers.weigh(test_id, "0/specimen")
        [stored] = night.events("mass_weighed")
    assert answer["mass_g"] == stored.data["mass_g"] == pytest.approx(51)
    assert stored.data["balance"]["value"] == 50


async def test_a_typed_reading_is_not_acknowledged_before_it_is_stored(db):
    with Night(db) as night, closing(sqlite3.connect(":memory:")) as other:
        night.station(kind="manual")

        async def script():
            test_id = night.start(schedule_min=[2, 5])
            await night.at(2)
            await night.recorder.writer.flush()
            other.execute("ATTACH ? AS lab", [str(db)])
            other.execute("BEGIN IMMEDIATE")
            now = list(night.clock.moment())
            entry = asyncio.create_task(Handlers(night.recorder).enter(test_id, 0, now, 30.0))
            await eventually(lambda: night.recorder.writer.trouble)
            assert not entry.done()
            other.rollback()
            await entry
            [stored] = night.events("reading_taken")
            assert stored.data["hydrometer"] == {"value": 30}

        await night.play(script, to_the_end=False)


async def test_every_commit_of_the_record_is_synced_to_the_disk(db):
    def settings(log):
        names = ("journal_mode", "synchronous", "fullfsync")
        return [log.query(f"PRAGMA {name}")[0][0] for name in names]

    full = ["wal", 2, 1]  # SQLite numbers FULL as 2
    with Night(db) as night:
        async with night.recording() as recorder:
            assert await recorder.writer.read(settings) == full
    with EventLog(db, write=True) as log:
        assert settings(log) == full
