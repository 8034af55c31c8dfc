"""Write this release's format fixtures: `python -m tests.make_fixtures`.

Run it once for each new format, and never for a released one: those files are the promise.
"""

import asyncio
import json
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from acquisition.recorder.handlers import Handlers
from acquisition.store import database
from acquisition.store.event_log import EventLog
from exchange.files.recordings import recording_bytes
from tests.night import Night
from tests.support import DATA

FOLDER = DATA / f"format-{database.FORMAT_VERSION}"
MONDAY_AT_FOUR = datetime(2026, 3, 2, 16, tzinfo=UTC).timestamp()


async def eventful_night(db):
    """Sieving, a lost probe, a clock step, a restart and corrections, beside a test left unfinished."""
    with Night(db, noise=1, trace_interval_s=900, transport="socket", wall=MONDAY_AT_FOUR) as night:
        cable = night.station("1", "loam")
        night.station("2", "clay", "sinker")

        async def evening():
            handlers = Handlers(night.recorder)
            sample = {
                "id": "Lößlehm 1",
                "project": "Fixture",
                "specific_gravity": 2.65,
                "liquid_limit": 34,
                "plastic_limit": 19,
            }
            test_id = (await handlers.create({"sample": sample}))["test_id"]
            stack = night.lab.load_stack(night.soils["1"])
            await handlers.plan_sieving(test_id, {"stages": [{"opening_mm": stack.openings_mm}]})
            for step in (await night.recorder.state(test_id)).plan.steps:
                await night.clock.sleep_until(night.clock.now() + 2)
                await handlers.weigh(test_id, step.key)
            await handlers.finish_sieving(test_id)
            night.zero = night.clock.moment()
            night.lab.shake("1", night.zero.steady)
            await handlers.start(
                test_id, {"hydrometer": {"dry_mass_g": 50.0}}, "1", list(night.zero)
            )
            await night.at(10)
            cable.unplug()
            await night.at(25)
            cable.plug_in()
            night.clock.step_wall(30)
            await night.at(100)
            return test_id

        async def morning():
            await night.at(1441)
            handlers = Handlers(night.recorder)
            await handlers.amend(
                test_id, "Operator 1", "Pycnometer result", values={"sample.specific_gravity": 2.7}
            )
            await handlers.amend(test_id, "Operator 1", "Knocked", 0, use="excluded")
            await handlers.amend(test_id, "Operator 1", "Bath log", 3, {"temperature_c": 21.1})
            night.start("2")
            await night.at(5)

        test_id = await night.play(evening, to_the_end=False)
        night.clock.suspend(1500)
        await night.play(morning, to_the_end=False)
        return test_id, night.result(test_id)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "lab.db")
        test_id, result = asyncio.run(eventful_night(path))
        FOLDER.mkdir(exist_ok=True)
        with EventLog(path) as log:
            database.copy_to(log.connection, FOLDER / "lab.db")
            (FOLDER / "recording.jsonl").write_bytes(recording_bytes(log.events(test_id)))
        (FOLDER / "result.json").write_text(json.dumps(result.to_dict()) + "\n")
