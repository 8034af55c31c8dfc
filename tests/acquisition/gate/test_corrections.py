"""A correction that is listed is one that the result uses."""

import shutil

import pytest

import soilbench
from acquisition.gate.requests import Correct, CreateTest, StartCylinder
from acquisition.gate.sender import Gate
from core.base.errors import InputError
from tests.night import Night
from tests.support import DATA, column, sheet

SIGNED = {"operator": "Operator 1", "reason": "Misread"}
CLAY = "BH1-2.0"


@pytest.fixture
def gate(db):
    shutil.copy(DATA / "format-1" / "every-event.db", db)
    with Gate(db) as gate:
        yield gate


def test_a_sheet_s_reading_is_not_changed_behind_its_own_correction(gate):
    gate.send(Correct(test_id=CLAY, **SIGNED, position=1, values={"reading": 36.5}))
    with pytest.raises(InputError, match="reading at 2 min has a correction of its own"):
        gate.send(Correct(test_id=CLAY, **SIGNED, values={"hydrometer.reading[2]": 36}))
    gate.send(Correct(test_id=CLAY, **SIGNED, values={"hydrometer.reading[1]": 41}))
    assert column(soilbench.load(CLAY), "reading")[:2] == [41, 36.5]


def test_a_pipette_test_keeps_one_size_for_each_draw(gate):
    sizes = {"pipette.diameter_mm": [0.05, 0.02, 0.002]}
    with pytest.raises(InputError, match="each of the test's 2 draws"):
        gate.send(Correct(test_id="Pipette", **SIGNED, values=sizes))


@pytest.mark.parametrize("key", ["hydrometer.scale", "hydrometer.schedule_min[1]"])
def test_what_the_readings_mean_cannot_be_corrected(gate, key):
    with pytest.raises(InputError, match="cannot change once the cylinder has started"):
        gate.send(Correct(test_id="S5", **SIGNED, values={key: 0.9}))


async def test_starting_a_cylinder_does_not_undo_a_correction(db):
    with Night(db) as night:
        night.station()

        def start(grams):
            section = {"hydrometer": {"dry_mass_g": grams}}
            zero = night.clock.moment()
            return night.ask(StartCylinder(test_id="S1", section=section, station="1", zero=zero))

        async def script():
            await night.ask(CreateTest(sheet=sheet(hydrometer={"dry_mass_g": 50})))
            values = {"hydrometer.dry_mass_g": 48, "sample.location": "BH2"}
            await night.ask(Correct(test_id="S1", **SIGNED, values=values))
            with pytest.raises(InputError, match="dry_mass_g: was corrected to 48"):
                await start(50)
            await start(48)

        await night.play(script, to_the_end=False)
    assert soilbench.load("S1").sheet.hydrometer.dry_mass_g == 48


def test_a_sieving_under_way_is_not_overtaken_by_a_correction(gate):
    values = {"sieve.opening_mm": [2, 0.075], "sieve.percent_passing": [90, 40]}
    with pytest.raises(InputError, match="Finish that first"):
        gate.send(Correct(test_id="Half sieved", **SIGNED, values=values))
