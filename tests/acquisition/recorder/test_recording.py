"""Whole tests through real ports and the production drivers, judged by the simulator's soil."""

import sqlite3
from contextlib import closing

import pytest

from acquisition.host.clock import from_iso
from acquisition.records.replay import Player
from acquisition.records.results import result_of
from acquisition.store.event_log import EventLog
from core.base.errors import InputError, SoilbenchError
from tests.night import Night
from tests.support import codes, column

DEFAULT_TIMES = [0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 960, 1440]


@pytest.mark.parametrize("room_c", [(20, 20), (17, 27)])
@pytest.mark.parametrize("soil", ["sand", "silt", "clay"])
@pytest.mark.parametrize("kind", ["density", "float"])
async def test_the_true_soil_is_recovered(db, kind, soil, room_c):
    with Night(db, room_c=room_c, trace_interval_s=3600) as night:
        night.station(soil=soil, kind=kind)
        result = await night.whole()
        assert column(result, "scheduled_min") == DEFAULT_TIMES
        assert len(result.points) == 13
        assert night.worst_error(result) < 0.5


@pytest.mark.parametrize("kind", ["density", "float"])
async def test_without_the_temperature_correction_it_is_not(db, kind):
    with Night(db, room_c=(17, 27), trace_interval_s=3600) as night:
        night.station(soil="clay", kind=kind)
        assert night.worst_error(await night.whole(temperature_correction="none")) > 3


async def test_cylinders_keep_their_own_clocks(db):
    with Night(db) as night:
        night.station("1", "clay")
        night.station("2", "sand")

        async def script():
            first = night.start("1", schedule_min=[1, 8, 30])
            await night.at(7)
            return first, night.start("2", schedule_min=[1, 8, 30])

        first, second = map(night.result, await night.play(script))
        apart_s = from_iso(second.record.started_at) - from_iso(first.record.started_at)
        assert apart_s == pytest.approx(420, abs=3)
        for name, result in (("1", first), ("2", second)):
            assert column(result, "elapsed_min") == pytest.approx([1, 8, 30], abs=0.05)
            assert night.worst_error(result, name) < 0.5


@pytest.mark.parametrize(
    ("fault", "error"), [("silent", "timeout"), ("garbled", "garbled"), (None, "no-port")]
)
async def test_a_failing_probe_gives_a_missed_reading_and_delays_nobody(db, fault, error):
    with Night(db) as night:
        cable = night.station("1", timeout_s=0.2)
        night.station("2")

        async def script():
            tests = [night.start(name, schedule_min=[0.1, 0.2, 2]) for name in "12"]
            await night.at(0.15)
            cable.device.inject(fault) if fault else cable.unplug()
            await night.at(1)
            cable.device.heal() if fault else cable.plug_in()
            return tests

        faulty, healthy = map(night.result, await night.play(script))
        assert [status == "missed" for status in column(faulty, "status")] == [False, True, False]
        missed = faulty.sedimentation.rows[1]
        assert (missed.reading, missed.percent_finer, missed.elapsed_min) == (None, None, None)
        assert "reading-missed" in codes(faulty)
        assert [event.error for event in night.events("reading_missed")] == [error]
        assert column(healthy, "elapsed_min") == pytest.approx([0.1, 0.2, 2], abs=0.03)


async def test_raw_frames_are_stored_and_shown_by_the_views(db):
    with Night(db) as night:
        probe = night.station().device
        result = await night.whole(schedule_min=[0.2, 0.4])
    with closing(sqlite3.connect(db)) as connection:
        rows = connection.execute("SELECT reading, frame, unit FROM readings").fetchall()
        tests = connection.execute(
            "SELECT test_id, sample_id, status, station FROM tests"
        ).fetchall()
    assert rows == [(sent.value, sent.frame, "g/cm3") for sent in probe.sent]
    assert tests == [(result.record.test_id, "S1", "complete", "1")]


async def test_a_replay_passes_through_every_live_result(db):
    with Night(db, noise=1, trace_interval_s=20) as night:
        night.station()

        async def script():
            test_id = night.start(schedule_min=[0.5, 1, 2])
            live = []
            for minutes in (0.55, 1.05):
                await night.at(minutes)
                await night.recorder.writer.flush()
                live.append(night.result(test_id).to_dict())
            return test_id, live

        test_id, live = await night.play(script)
        with EventLog(db) as log:
            player = Player(log.events(test_id))
        player.seek(player.length_s)
        assert result_of(player.state).to_dict() == night.result(test_id).to_dict()
        for minutes, shown in ((1.05, live[1]), (0.55, live[0])):
            player.seek(player.zero_s + 60 * minutes)
            assert result_of(player.state, True).to_dict() == shown


async def test_a_later_edit_of_the_bench_changes_no_result(db):
    with Night(db) as night:
        night.station()

        async def script():
            test_id = night.start(schedule_min=[1, 4])
            await night.at(2)
            night.lab.bench["stations"]["1"]["depth_cm"] = 20.0
            await night.recorder.reload()
            return test_id

        assert column(night.result(await night.play(script)), "depth_cm") == [10, 10]


async def test_a_busy_station_and_a_second_recorder_are_refused(db):
    with Night(db) as night:
        night.station()

        async def script():
            night.start()
            with pytest.raises(InputError, match="Station 1 is busy with S1"):
                night.start()
            with pytest.raises(SoilbenchError, match="already running"):
                async with night.recording():
                    pass

        await night.play(script, to_the_end=False)
        assert len(night.events("sedimentation_started")) == 1
