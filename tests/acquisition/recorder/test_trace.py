"""The trace and the early end, through real ports and a real database."""

from datetime import datetime, timedelta

import pytest

from exchange.ags.writer import ags_bytes
from exchange.diggs.writer import diggs_bytes
from tests.night import Night
from tests.support import cli, cli_json


async def test_a_running_test_has_a_trace_beside_its_readings_and_a_forecast(tmp_path):
    with Night(tmp_path / "lab.db", trace_interval_s=30, noise=1) as night:
        night.station()

        async def script():
            test_id = night.start()
            await night.at(150)
            return test_id

        result = night.result(await night.play(script, to_the_end=False))
    truth, forecast = night.soils["1"].percent_finer, result.clay_forecast
    assert len(result.points) == 9 and result.trace.used > 280
    assert max(abs(p.percent_finer - truth(p.diameter_mm)) for p in result.trace_curve) < 0.5
    assert forecast.low < truth(0.002) < forecast.high
    due = datetime.fromisoformat(forecast.due_at) - datetime.fromisoformat(result.record.started_at)
    assert (forecast.due_min, due) == (480, timedelta(hours=8))
    ags = ags_bytes([result], "", "2026-01-31", []).decode()
    assert "GRAG_CLAY" in ags and f'"{forecast.percent:.1f}"' not in ags
    assert b"forecast" not in (ags.encode() + diggs_bytes([result], "2026-01-31")).lower()


@pytest.mark.parametrize("room_c", [16.0, 20.0, 26.0])
async def test_a_test_ends_by_itself_once_its_size_is_measured(tmp_path, room_c):
    with Night(tmp_path / "lab.db", room_c=(room_c, room_c)) as night:
        night.station()
        result = await night.whole(stop_at_mm=0.002)
    assert (
        result.record.status == "complete"
        and "0.002 mm has been measured" in result.record.summary[0]
    )
    assert 0.0018 < result.points[-1].diameter_mm < 0.002 < 1.02 * result.points[-2].diameter_mm
    assert result.fractions["uscs"]["clay"] == pytest.approx(
        night.soils["1"].percent_finer(0.002), abs=0.3
    )


def test_the_planner():
    # Pipette tables give about 7 h 40 min for 0.002 mm, 10 cm, Gs 2.65 and 20 °C.
    shallow, usual = cli_json("plan", "--depth", 5, "--depth", 10)
    assert usual["elapsed_min"] == pytest.approx(463, abs=4) == 2 * shallow["elapsed_min"]
    assert "Depth cm" in cli("plan").stdout
    assert "above 0" in cli("plan", "--size", 0, status=2).stderr
