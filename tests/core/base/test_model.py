import pickle

import pytest

from core.base.model import InvalidKeys
from core.sheet import Sheet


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
