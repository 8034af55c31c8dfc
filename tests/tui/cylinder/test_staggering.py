import time
from itertools import pairwise

from acquisition.bench.settings import Bench
from acquisition.plans.preparation import prepare
from acquisition.plans.timetable import staggered_starts, timetable
from tests.support import sheet
from tests.tui.driving import BY_HAND


def test_staggered_starts_keep_hand_readings_apart_and_nights_are_named():
    bench = Bench.parse(BY_HAND)
    setup = prepare(sheet(hydrometer={"dry_mass_g": 50, "schedule_min": "method"}), bench, "1")[1]
    starts = staggered_starts(setup, 0, [300.0], 6)
    times = sorted([300, *(zero + 60 * t for zero in starts for t in (0, *setup.schedule_min))])
    assert len(starts) == 6 and starts[-1] < 3600
    assert min(b - a for a, b in pairwise(times)) >= 60
    monday_at_two = time.mktime((2027, 3, 1, 14, 0, 0, 0, 0, -1))
    assert timetable(setup, monday_at_two, bench.lab)[-1].endswith("(08:00–17:00): 250 min.")
