"""AGS4 on the way in, by value."""

import pytest

import soilbench
from core.base.errors import InputError
from tests.exchange.by_hand import SAND
from tests.exchange.exporting import exported, result_of, significant

KEYS = "LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID,SPEC_REF,SPEC_DPTH"
KEY = "BH1,2.50,7,B,,3,2.50"


def group(name, headings, *rows, units=None):
    lines = [f"GROUP,{name}", f"HEADING,{KEYS},{headings}"]
    if units:
        lines.append(f"UNIT,,m,,,,,m,{units}")
    lines += [f"DATA,{KEY},{row}" for row in rows]
    return "".join('"' + line.replace(",", '","') + '"\r\n' for line in lines)


def points(*rows, unit="mm"):
    return group("GRAT", "GRAT_SIZE,GRAT_PERP,GRAT_TYPE", *rows, units=f"{unit},%,")


def read(folder, text):
    path = folder / "in.ags"
    path.write_bytes(text.encode())
    (result,) = soilbench.analyze_all(path)
    return result


def test_our_own_file_gives_back_its_sample_and_its_points(tmp_path):
    (result,) = soilbench.analyze_all(exported(tmp_path, ".ags", [result_of(SAND)])[0])
    kept = {
        key: value for key, value in SAND.sample.items() if key not in ("operator", "tested_on")
    }
    assert result.sheet.sample.to_dict() == kept | {"remarks": SAND.method}
    assert result.points == [
        (float(significant(size_mm)), round(percent, 1), source)
        for size_mm, percent, source in SAND.points
    ]


def test_sizes_in_micrometres(tmp_path):
    result = read(tmp_path, points("2000,90,WS", "63,40,WS", "2,11,PP", unit="um"))
    assert result.points == [(2, 90, "sieve"), (0.063, 40, "sieve"), (0.002, 11, "pipette")]
    assert result.sheet.sample.id == "BH1 2.50 m 7"


@pytest.mark.parametrize(
    ("size_mm", "kind", "source"),
    [
        (0.06, "WS+HY", "sieve"),
        (0.059, "WS+HY", "hydrometer"),
        (0.06, "", "sieve"),
        (0.059, "", "curve"),
        (0.07, "HY", "hydrometer"),
        (0.045, "DS", "sieve"),
    ],
)
def test_where_a_point_came_from(tmp_path, size_mm, kind, source):
    assert read(tmp_path, points(f"{size_mm},40,{kind}")).points == [(size_mm, 40, source)]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("43,19,24", (43, 19, False)),
        ("43,,24", (43, 19, False)),
        ("23,NP,", (23, None, True)),
        (",,NP", (None, None, True)),
        ("43,,", (None, None, False)),
    ],
)
def test_the_limits(tmp_path, row, expected):
    text = points("2,90,WS") + group("LLPL", "LLPL_LL,LLPL_PL,LLPL_PI", row)
    sample = read(tmp_path, text).sheet.sample
    assert (sample.liquid_limit, sample.plastic_limit, sample.non_plastic) == expected


@pytest.mark.parametrize(("written", "gs"), [("2.71", 2.71), ("#2.65", None), ("", None)])
def test_only_a_measured_density_is_taken(tmp_path, written, gs):
    text = group("GRAG", "GRAG_PDEN", written) + points("2,90,WS")
    assert read(tmp_path, text).sheet.sample.specific_gravity == gs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (points("2,90,WS", unit="in"), "line 3: GRAT_SIZE must be in mm or um"),
        (points("2,90,WS", "2.0,80,WS"), "line 5: gives 2 mm a second, different percentage"),
        (points("2,ninety,WS"), "line 4: GRAT_PERP is 'ninety', not a number"),
        (points("2"), "line 4: has fewer fields"),
        (group("GRAG", "GRAG_PDEN", "2.7"), "has no GRAT rows"),
    ],
    ids=["unit", "contradiction", "word", "short row", "no points"],
)
def test_what_cannot_be_read_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
