"""The wording that warnings share."""

import pytest

from core.base.notices import listed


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
