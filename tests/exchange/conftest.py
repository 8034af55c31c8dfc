"""What the tests of several formats share."""

import pytest

from soilbench.stored import load
from tests.exchange.awkward_samples import NAMES, SIEVE, soil
from tests.support import DATA, reduced


@pytest.fixture(scope="module")
def awkward():
    placed = soil(location="BH1", depth_m=2.5, project="A|B")
    recorded = load(str(DATA / "format-1" / "recording.jsonl"), DATA)
    return [
        placed,
        placed,
        recorded,
        reduced({"non_plastic": True}, sieve=SIEVE),
        *map(soil, NAMES),
    ]
