"""Each check on a sieving, at its limit and just past it. The tables are ASTM D6913's."""

import pytest

from tests.core.support import warning
from tests.support import codes, reduced

FINE_SPLIT = {"opening_mm": [2], "retained_g": [50], "pan_g": 50}


def weighed(recovered_g, opening_mm=4.75):
    """A shaking of 1000 g, of which so much is found again."""
    return {
        "dry_mass_g": 1000,
        "opening_mm": [opening_mm],
        "retained_g": [100],
        "pan_g": recovered_g - 100,
    }


@pytest.mark.parametrize(
    ("recovered_g", "words"),
    [(990, ""), (989.9, "a loss of 1.0 % (limit 1 %)"), (1010, ""), (1010.1, "a gain of 1.0 %")],
)
def test_one_percent_may_be_lost_or_gained(recovered_g, words):
    alone = weighed(recovered_g)
    last_split = weighed(1000, 19) | {"split": [weighed(recovered_g)]}
    for sieve in (alone, last_split):
        message = warning(reduced(sieve=sieve), "mass-loss")
        assert words in message and bool(message) is bool(words)


@pytest.mark.parametrize(
    ("recovered_g", "warns"), [(995, False), (994.9, True), (1005, False), (1005.1, True)]
)
def test_half_a_percent_may_be_lost_above_a_split(recovered_g, warns):
    first = weighed(recovered_g) | {"split": [FINE_SPLIT]}
    middle = weighed(1000, 19) | {"split": [weighed(recovered_g), FINE_SPLIT]}
    for sieve in (first, middle):
        message = warning(reduced(sieve=sieve), "mass-loss")
        assert ("(limit 0.5 %)" in message) if warns else not message


@pytest.mark.parametrize(("recovered_g", "warns"), [(198, False), (197.9, True)])
def test_a_washed_specimen_is_checked_against_its_mass_after_washing(recovered_g, warns):
    result = reduced(sieve=weighed(recovered_g) | {"washed": True, "washed_mass_g": 200})
    assert bool(warning(result, "mass-loss")) is warns
    assert result.sieving.stages[0].loss_percent == pytest.approx((200 - recovered_g) / 2)


@pytest.mark.parametrize(("retained_g", "loss_percent"), [(40, None), (100, None), (102, -2)])
def test_without_a_pan_only_a_gain_can_be_seen(retained_g, loss_percent):
    result = reduced(sieve={"dry_mass_g": 100, "opening_mm": [2], "retained_g": [retained_g]})
    assert result.sieving.stages[0].loss_percent == loss_percent
    assert bool(warning(result, "mass-loss")) is bool(loss_percent)


@pytest.mark.parametrize(("stayed_g", "warns"), [(4, False), (4.02, True)])
def test_two_percent_of_a_subspecimen_may_stay_on_its_separating_sieve(stayed_g, warns):
    split = {"opening_mm": [4.75, 2], "retained_g": [stayed_g, 100 - stayed_g], "pan_g": 100}
    message = warning(reduced(sieve=weighed(1000) | {"split": [split]}), "split-carry-over")
    assert message.startswith("2.0 % of the subspecimen") if warns else not message


@pytest.mark.parametrize(
    ("opening_mm", "frame_mm", "most_g"),
    [
        (75, 200, 2700), (50, 200, 2000), (37.5, 200, 1500), (25, 200, 1100), (19, 200, 900),
        (9.5, 200, 550), (4.75, 200, 325), (2, 200, 180), (0.85, 200, 115), (0.425, 200, 75),
        (0.25, 200, 60), (0.15, 200, 40), (0.106, 200, 30), (0.075, 200, 20),
        (2, 300, 405),  # by area
        (0.601, 200, 92.8),  # midway in log size from 0.425 to 0.85 mm: √(75 × 115) = 92.87
    ],
)  # fmt: skip
def test_the_most_that_a_sieve_may_hold(opening_mm, frame_mm, most_g):
    for retained_g, warns in ((most_g, False), (most_g + 0.1, True)):
        sieve = {"opening_mm": [opening_mm], "retained_g": [retained_g], "pan_g": 10}
        result = reduced(sieve=sieve | {"frame_mm": frame_mm})
        assert bool(warning(result, "sieve-overloaded")) is warns


@pytest.mark.parametrize(
    ("largest_mm", "least_g"),
    [
        (0.425, 50), (2, 50), (4.75, 75), (9.5, 165), (19, 1300), (25, 3000), (37.5, 10_000),
        (50, 25_000), (75, 70_000), (125, 70_000),
        # The metric sieves stand for their neighbours in inches, and larger ones do not.
        (10, 165), (10.1, 1300), (20, 1300), (20.2, 3000),
    ],
)  # fmt: skip
def test_the_least_specimen_for_the_largest_particle(largest_mm, least_g):
    sieve = {"opening_mm": [largest_mm, 0.075], "percent_passing": [100, 90]}
    assert not warning(reduced(sieve=sieve | {"dry_mass_g": least_g}), "specimen-too-small")
    short = reduced(sieve=sieve | {"dry_mass_g": least_g - 0.1})
    assert f"at least {least_g} g" in warning(short, "specimen-too-small")


@pytest.mark.parametrize(("passing", "warns"), [(99.01, False), (99, True)])
def test_the_largest_particle_is_the_finest_sieve_that_holds_under_one_percent(passing, warns):
    sieve = {"dry_mass_g": 100, "opening_mm": [19, 4.75], "percent_passing": [100, passing]}
    message = warning(reduced(sieve=sieve), "specimen-too-small")
    assert ("up to 19 mm" in message) if warns else not message


@pytest.mark.parametrize(
    ("code", "fine", "bad"),
    [
        ("mass-loss", {"dry_mass_g": 101}, {"dry_mass_g": 101.1}),
        ("sieve-overloaded", {"retained_g": [0, 20]}, {"retained_g": [0, 20.1]}),
        (
            "sieve-overloaded",
            {"retained_g": [0, 45], "frame_mm": 305},
            {"retained_g": [0, 47], "frame_mm": 305},
        ),
        ("specimen-too-small", {"opening_mm": [4.75, 0.075]}, {"opening_mm": [19, 0.075]}),
    ],
)
def test_checks_warn_only_past_their_limits(code, fine, bad):
    base = {"opening_mm": [2, 0.075], "retained_g": [0, 15], "pan_g": 85}
    assert code not in codes(reduced(sieve=base | fine))
    assert code in codes(reduced(sieve=base | bad))


def test_soil_left_on_the_separating_sieve_counts_and_is_reported():
    split = {"opening_mm": [4.75, 2], "retained_g": [5, 45], "pan_g": 50}
    result = reduced(
        sieve={"opening_mm": [4.75], "retained_g": [200], "pan_g": 800, "split": [split]}
    )
    assert [tuple(point[:2]) for point in result.points] == [(4.75, 80), (2, 40)]
    assert "split-carry-over" in codes(result)
