"""Results from a density meter, matched in order to the samples drawn for it."""

from typing import TYPE_CHECKING

from drivers.reading import InstrumentError

if TYPE_CHECKING:
    from acquisition.recorder.cylinder import Cylinder

POLL_S = 2.0
LAST_RESULT_S = 7200.0  # how long after the last draw its result is waited for


async def collect_results(cylinder: "Cylinder") -> None:
    """The meter is asked all the time, so that an old result cannot be left for the next sample."""
    meter = cylinder.rig.meter
    assert meter
    while not cylinder.state.ended:
        waiting = cylinder.state.unmeasured
        try:
            taken = await meter.read(cylinder.rig.check_density)
        except InstrumentError as error:
            if error.code in ("no-data", "busy"):
                meter.answered()
        else:
            if waiting:
                values = taken.stored() | {"cell_c": taken.reading.temperature_c}
                cylinder.record("sample_measured", taken.at, position=waiting[0], hydrometer=values)
                cylinder.start()
        cylinder.note_health(meter)
        await cylinder.clock.sleep_until(cylinder.clock.now() + POLL_S)
