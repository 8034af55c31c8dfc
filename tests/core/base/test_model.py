import pickle

import pytest

from core.base.model import InvalidKeys
from core.sheet.sheet import Sheet
from tests.support import sheet


def test_a_refused_sheet_gives_its_problems_by_key_and_as_text():
    with pytest.raises(InvalidKeys) as refused:
        Sheet.parse({"sample": {"depth_m": "deep"}}, "a.toml")
    # An error is pickled when it leaves a worker process.
    for error in (refused.value, pickle.loads(pickle.dumps(refused.value))):
        assert error.problems == {
            "sample.id": "is missing",
            "sample.depth_m": "must be a number, without quotes or a unit (found 'deep')",
        }
        assert str(error).splitlines() == [
            "a.toml: sample.id: is missing",
            "a.toml: sample.depth_m: must be a number, without quotes or a unit (found 'deep')",
        ]


@pytest.mark.parametrize(
    ("sections", "key", "problem"),
    [
        ({"analysis": {"fits": "cubic"}}, "analysis.fits", "must be a list in square brackets (found 'cubic')"),
        ({"analysis": {"extrapolate_d10": 1}}, "analysis.extrapolate_d10", "must be true or false (found 1)"),
        ({"analysis": 3}, "analysis", "must be a section, not a single value (found 3)"),
        ({"sample": {"remarks": ["dry"]}}, "sample.remarks", "must be text in quotes"),
        ({"sample": {"void_ratio": 0}}, "sample.void_ratio", "must be greater than 0 (found 0)"),
        ({"uncertainty": {"blank": -1}}, "uncertainty.blank", "must be greater than or equal to 0 (found -1)"),
        ({"sample": {"PEAT": True}}, "sample.PEAT", "is not a known key. Did you mean peat?"),
    ],
)  # fmt: skip
def test_a_problem_is_said_in_plain_words(sections, key, problem):
    with pytest.raises(InvalidKeys) as refused:
        sheet(**sections)
    assert refused.value.problems == {key: problem}


def test_no_more_than_twelve_problems_are_listed():
    with pytest.raises(InvalidKeys) as refused:
        sheet(analysis={"percentiles": [200] * 13})
    assert list(refused.value.problems) == [f"analysis.percentiles[{n}]" for n in range(1, 13)]


def test_a_changed_copy_is_checked_and_the_original_is_kept():
    original = sheet({"depth_m": 2.5, "remarks": "moist"}).sample
    assert original.changed(depth_m=3, remarks=None).to_dict() == {"id": "S1", "depth_m": 3}
    with pytest.raises(InvalidKeys, match="depth_m"):
        original.changed(depth_m="deep")
    with pytest.raises(ValueError, match="frozen"):
        original.depth_m = 3
