"""Numbers and lists as people read them."""

import pytest

from core.base.notices import listed
from core.base.numbers import fixed


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([0.123456], "0.1235"),
        (["clay", "silt"], "clay and silt"),
        (range(1, 9), "1, 2, 3, 4, 5, 6, 7 and 8"),
        (range(1, 10), "1, 2, 3, 4, 5, 6, 7, 8 and 1 more"),
    ],
)
def test_a_list_is_cut_short_after_eight(values, words):
    assert listed(values) == words


def test_fixed_decimals_never_show_a_negative_zero():
    assert [fixed(value) for value in (12.34, -0.04, -0.06, None)] == ["12.3", "0.0", "-0.1", "–"]
    assert fixed(12.346, 2) == "12.35"
