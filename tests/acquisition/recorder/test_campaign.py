import pytest

from benchmarks.campaign import FAILURES, Run, one_run
from tests.support import posix_only


@posix_only
@pytest.mark.parametrize("seed", range(4))
def test_killed_recorders_lose_double_and_invent_nothing(seed):
    tally = one_run(seed)
    assert {failure: tally[failure] for failure in FAILURES} == dict.fromkeys(FAILURES, 0)
    assert tally["ok"] + tally["late"] + tally["missed"] >= 8


@posix_only
def test_the_judge_notices_a_value_that_was_never_sent_and_one_that_vanished(monkeypatch):
    def without_faults(run):
        run.process.wait(90)
        run.acknowledged.add(1.0999)
        run.lab.cables["probe1"].device.sent.clear()

    monkeypatch.setattr(Run, "play", without_faults)
    tally = one_run(0)
    assert tally["lost"] == 1 and tally["invented"] > 0
