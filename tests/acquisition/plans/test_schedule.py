"""When a reading may be made, when it is late, and when it is given up. See docs/overnight.md."""

import pytest

from acquisition.plans.schedule import slots


@pytest.mark.parametrize(
    ("minutes", "late_after_s", "given_up_after_s"),
    [
        (0.1, 0.5, 5),  # the least that is allowed
        (2, 6, 30),  # 5 % and 25 %
        (60, 30, 900),
        (1440, 30, 3600),  # the most
    ],
)
def test_a_probe_s_limits(minutes, late_after_s, given_up_after_s):
    [slot] = slots([minutes], by_hand=False)
    assert slot.opens_s == slot.due_s == pytest.approx(60 * minutes)
    assert slot.late_s - slot.due_s == pytest.approx(late_after_s)
    assert slot.closes_s - slot.due_s == pytest.approx(given_up_after_s)


@pytest.mark.parametrize(
    ("minutes", "early_s", "late_after_s", "given_up_after_s"),
    [
        (0.5, 15, 10, 120),  # never before half of its time
        (2, 30, 10, 360),
        (60, 360, 72, 10_800),  # 10 %, 2 % and three times its time
    ],
)
def test_a_person_s_limits(minutes, early_s, late_after_s, given_up_after_s):
    [slot] = slots([minutes], by_hand=True)
    assert slot.due_s - slot.opens_s == pytest.approx(early_s)
    assert slot.late_s - slot.due_s == pytest.approx(late_after_s)
    assert slot.closes_s - slot.due_s == pytest.approx(given_up_after_s)


@pytest.mark.parametrize(("by_hand", "handover_s"), [(False, 66), (True, 63)])
def test_a_reading_is_given_up_when_the_next_may_be_made(by_hand, handover_s):
    first, second = slots([1, 1.1], by_hand)
    assert first.closes_s == second.opens_s == pytest.approx(handover_s)
