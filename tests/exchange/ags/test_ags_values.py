"""Every field of our AGS4, read by python-ags4 and compared with hand arithmetic."""

import pytest
from python_ags4 import AGS4

from tests.exchange.by_hand import GRAVEL, SAND, SILT, SPECIMENS
from tests.exchange.exporting import DAY, LAB, exported, places, result_of, significant

KEYS = {
    "BH7-3.25": ("BH7", "3.25", "14", "B", "BH7-3.25", "6", "3.25"),
    "TP3-0.6": ("TP3", "0.60", "", "", "TP3-0.6", "1", "0.60"),
    "WS2-1.8": ("WS2", "1.80", "", "", "WS2-1.8", "1", "1.80"),
}
HEADINGS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")


def keys(specimen):
    return dict(zip(HEADINGS, KEYS[specimen.sample["id"]], strict=True))


def rows_in(path, kind="DATA"):
    """Each group's rows of one kind, as dicts by heading."""
    tables, _ = AGS4.AGS4_to_dataframe(path)
    return {
        name: table[table["HEADING"] == kind].drop(columns="HEADING").to_dict("records")
        for name, table in tables.items()
    }


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    results = [result_of(specimen) for specimen in SPECIMENS]
    path, notes = exported(tmp_path_factory.mktemp("ags"), ".ags", results)
    assert notes == []
    return path


@pytest.mark.parametrize(
    ("number", "specimen", "density"), [(0, SAND, "2.72"), (1, GRAVEL, ""), (2, SILT, "2.61")]
)
def test_the_general_row(path, number, specimen, density):
    row = rows_in(path)["GRAG"][number]
    del row["GRAG_DEV"]  # words, which have a test of their own
    iso = specimen.fractions("iso")
    assert row == keys(specimen) | {
        "SPEC_DESC": specimen.sample.get("description", ""),
        "GRAG_UC": significant(specimen.cu, 2),
        "GRAG_CC": significant(specimen.cc, 2),
        "GRAG_VCRE": places(iso["cobbles"]),
        "GRAG_GRAV": places(iso["gravel"]),
        "GRAG_SAND": places(iso["sand"], missing=""),
        "GRAG_SILT": places(iso["silt"], missing=""),
        "GRAG_CLAY": places(iso["clay"], missing=""),
        "GRAG_FINE": places(iso["fines"], missing=""),
        "GRAG_REM": "",
        "GRAG_METH": specimen.method,
        "GRAG_LAB": LAB["name"],
        "GRAG_PDEN": density,
    }


def test_every_point_of_every_curve(path):
    expected = []
    for specimen, sieving in ((SAND, "WS"), (GRAVEL, "WS"), (SILT, "DS")):
        types = {"sieve": sieving, "hydrometer": "HY", "pipette": "PP"}
        for size_mm, percent, source in reversed(specimen.points):
            point = {
                "GRAT_SIZE": significant(size_mm),
                "GRAT_PERP": places(percent),
                "GRAT_TYPE": types[source],
            }
            expected.append(keys(specimen) | point)
    assert rows_in(path)["GRAT"] == expected


def test_the_limits(path):
    assert rows_in(path)["LLPL"] == [
        keys(SAND) | {"LLPL_LL": "43", "LLPL_PL": "19", "LLPL_PI": "24"},
        keys(GRAVEL) | {"LLPL_LL": "", "LLPL_PL": "NP", "LLPL_PI": ""},
        keys(SILT) | {"LLPL_LL": "37", "LLPL_PL": "28", "LLPL_PI": "9"},
    ]


def test_the_units(path):
    units = {}
    for (row,) in rows_in(path, "UNIT").values():
        units |= {heading: unit for heading, unit in row.items() if unit}
    percentages = "GRAG_VCRE GRAG_GRAV GRAG_SAND GRAG_SILT GRAG_CLAY GRAG_FINE GRAT_PERP"
    assert units == dict.fromkeys([*percentages.split(), "LLPL_LL", "LLPL_PL"], "%") | {
        "TRAN_DATE": "yyyy-mm-dd",
        "SAMP_TOP": "m",
        "SPEC_DPTH": "m",
        "GRAG_PDEN": "Mg/m3",
        "GRAT_SIZE": "mm",
    }


def test_the_project_the_transfer_and_the_samples(path):
    groups = rows_in(path)
    assert groups["PROJ"] == [{"PROJ_ID": "Ring road", "PROJ_NAME": "Ring road"}]
    assert groups["TRAN"] == [
        {
            "TRAN_ISNO": "1",
            "TRAN_DATE": DAY,
            "TRAN_PROD": LAB["name"],
            "TRAN_STAT": "Draft",
            "TRAN_AGS": "4.1.1",
            "TRAN_RECV": "Not stated",
            "TRAN_DLIM": "|",
            "TRAN_RCON": "+",
        }
    ]
    assert [row["LOCA_ID"] for row in groups["LOCA"]] == ["BH7", "TP3", "WS2"]
    assert [tuple(row.values()) for row in groups["SAMP"]] == [key[:5] for key in KEYS.values()]
    assert [tuple(row.values()) for row in groups["ABBR"]] == [
        ("GRAT_TYPE", "DS", "Dry sieve"),
        ("GRAT_TYPE", "WS", "Wet sieve"),
        ("GRAT_TYPE", "HY", "Hydrometer"),
        ("GRAT_TYPE", "PP", "Pipette"),
        ("SAMP_TYPE", "B", "Sample type B"),
    ]


def test_an_assumed_density_is_marked_and_listed_as_a_departure(tmp_path):
    path, _ = exported(tmp_path, ".ags", [result_of(SAND, specific_gravity=None)])
    (row,) = rows_in(path)["GRAG"]
    assert row["GRAG_PDEN"] == "#2.65"
    assert "2.65" in row["GRAG_DEV"]


@pytest.mark.parametrize(
    ("limits", "written"),
    [
        ({"liquid_limit": 43.6, "plastic_limit": 19.4}, [("44", "19", "25")]),
        ({"liquid_limit": 23, "plastic_limit": 22}, [("23", "22", "1")]),
        ({"liquid_limit": 23, "plastic_limit": 23}, [("23", "NP", "")]),
        ({"liquid_limit": None, "plastic_limit": None}, []),
    ],
)
def test_limits_are_rounded_before_they_are_subtracted(tmp_path, limits, written):
    path, _ = exported(tmp_path, ".ags", [result_of(SAND, **limits)])
    rows = rows_in(path).get("LLPL", [])
    assert [(row["LLPL_LL"], row["LLPL_PL"], row["LLPL_PI"]) for row in rows] == written
