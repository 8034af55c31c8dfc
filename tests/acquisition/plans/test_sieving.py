import pytest

from acquisition.plans.sieving import SievePlan, SieveStep
from core.base.errors import InputError
from tests.support import example, reduced


def weighed(plan, grams):
    return dict(zip(plan.steps, grams, strict=True))


def passing(plan, masses):
    return [row.percent_passing for row in reduced(sieve=plan.section(masses)).sieving.rows]


def test_two_splits_reproduce_the_published_example():
    case = example("double-riffle")
    plan = SievePlan.of(case["published"]["opening_mm"], [19, 4.75])
    grams = [2400, 81, 129, 2190, 547.5, 17.5, 130, 150, 250, 50, 15, 9, 12, 5, 4, 3, 2]
    expected = case["published"]["percent_passing"]
    assert passing(plan, weighed(plan, grams)) == pytest.approx(expected, abs=0.03)


def test_a_moist_fine_part_is_dried_by_calculation():
    # 200 g of dry gravel and 880 g at 10 % water: 1000 g dry. 110 g of that is 100 g dry.
    plan = SievePlan.of([4.75, 0.075], [4.75], washed=True, water_content_percent=10.0)
    masses = weighed(plan, [1080, 200, 880, 110, 60, 60, 0])
    assert passing(plan, masses) == pytest.approx([80, 32])
    assert plan.mass_balance(0, masses).loss_percent == 0


def test_tares_are_weighed_first_unless_they_are_kept():
    fresh = SievePlan.of([2.0], weigh="gross")
    kept = SievePlan.of([2.0], weigh="gross", tares_g={"2": 400.0, "pan": 300.0})
    assert passing(fresh, weighed(fresh, [400, 300, 100, 425, 375])) == [75]
    assert passing(kept, weighed(kept, [100, 425, 375])) == [75]


def test_a_mass_under_the_tare_is_refused_but_an_empty_sieve_may_drift():
    plan = SievePlan.of([2.0], weigh="gross", tares_g={"2": 400.0, "pan": 300.0})
    step = list(plan.steps)[1]
    assert plan.net_g(step, {step: 399.95}) == 0
    with pytest.raises(InputError, match="right sieve"):
        plan.check(step, 380, {})


def test_an_unfinished_stack_gives_no_section():
    with pytest.raises(InputError, match=r"Still to be weighed: .*Pan"):
        SievePlan.of([2.0]).section({SieveStep(0, "specimen"): 100})


def test_moist_soil_that_is_sieved_unwashed_is_dried_by_calculation():
    # At 25 % water, 125 g is 100 g dry, and 50, 62.5 and 12.5 g are 40, 50 and 10 g.
    plan = SievePlan.of([2.0, 0.075], water_content_percent=25.0)
    sieving = reduced(sieve=plan.section(weighed(plan, [125, 50, 62.5, 12.5]))).sieving
    assert [row.retained_g for row in sieving.rows] == [40, 50]
    assert [row.percent_passing for row in sieving.rows] == [60, 10]
    assert (sieving.stages[0].pan_g, sieving.stages[0].loss_percent) == (10, 0)


def test_an_empty_sieve_may_weigh_up_to_a_fifth_of_a_gram_under_its_tare():
    plan = SievePlan.of([2.0], weigh="gross", tares_g={"2": 400.0, "pan": 300.0})
    step = list(plan.steps)[1]
    plan.check(step, 399.8, {})
    assert plan.net_g(step, {step: 399.8}) == 0
    with pytest.raises(InputError, match="less than its tare of 400 g"):
        plan.check(step, 399.79, {})


def test_a_specimen_needs_a_mass_but_washing_may_leave_nothing():
    plan = SievePlan.of([2.0], washed=True)
    specimen, washed = list(plan.steps)[:2]
    plan.check(specimen, 0.01, {})
    plan.check(washed, 0, {})
    with pytest.raises(InputError, match="is no mass"):
        plan.check(specimen, 0, {})
