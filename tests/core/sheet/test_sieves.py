"""Sieves by name, and the ready stacks."""

import pytest

from core.sheet.sieves import opening_mm
from tests.support import reduced


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("No. 200", 0.075), ("#4", 4.75), ("no 170", 0.09), ("Nº 40", 0.425), ("No. 3½", 5.6),
        ("3/8 in", 9.5), ('1 1/2"', 37.5), ("1½ in.", 37.5), ("1-1/2 inch", 37.5), ("3 in", 75),
        ("425 µm", 0.425), ("63um", 0.063), ("IS 75 micron", 0.075), ("BS 3,35 mm", 3.35),
    ],
)  # fmt: skip
def test_sieves_by_name(name, size):
    assert opening_mm(name) == size


def test_a_ready_stack():
    result = reduced(sieve={"stack": "iso-sand", "retained_g": [0, 1, 1, 1, 1, 1, 1], "pan_g": 4})
    assert result.percent_finer(0.063) == 40
