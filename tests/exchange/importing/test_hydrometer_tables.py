"""The times, temperatures and scales of a hydrometer table, by value."""

import pytest

import soilbench
from core.base.errors import InputError


def section_of(folder, text, **options):
    path = folder / "soil.csv"
    path.write_text(text, encoding="utf-8")
    (result,) = soilbench.analyze_all(path, dry_mass_g=50, **options)
    return result.sheet.hydrometer


def minutes_of(folder, heading, times, **options):
    rows = [f"{time},{30 - number},21" for number, time in enumerate(times)]
    return section_of(folder, "\n".join([f"{heading},Reading,Temp", *rows]), **options).elapsed_min


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Time (min)", ["1.5", "90"]),
        ("Time (s)", ["90", "5400"]),
        ("Time (h)", ["0.025", "1.5"]),
        ("Time", ["90 s", "1.5 h"]),
        ("Elapsed time (mm:ss)", ["1:30", "90:00"]),
        ("Elapsed time (hh:mm)", ["0:01:30", "1:30"]),
    ],
)
def test_elapsed_times(tmp_path, heading, times):
    assert minutes_of(tmp_path, heading, times) == pytest.approx([1.5, 90])


@pytest.mark.parametrize(
    ("heading", "times", "minutes"),
    [
        ("Time", ["11:32:30 AM", "12:30 PM", "1:30 PM", "12:30 AM"], [2.5, 60, 120, 780]),
        ("Time", ["11:32", "23:30", "11:31"], [2, 720, 1441]),
        ("Date,Time", ["2026-02-01,11:32", "2026-02-03,11:30"], [2, 2880]),
        ("Date,Time", ["1/2/2026,11:32", "2/2/2026,11:30"], [2, 1440]),  # the day first
        ("Date,Time", ["1/2/2026,11:32", "1/3/2026,11:30"], [2, 1440]),  # the month first
        ("Date,Time", ["2026-02-01,11:32", "2026-02-08,11:30"], [2, 10_080]),
    ],
)
def test_clock_times(tmp_path, heading, times, minutes):
    assert minutes_of(tmp_path, heading, times, start="11:30") == minutes


def test_a_reading_over_a_week_after_time_zero_is_refused(tmp_path):
    with pytest.raises(InputError, match="in the week after time zero"):
        minutes_of(tmp_path, "Date,Time", ["2026-02-01,11:32", "2026-02-08,11:31"], start="11:30")


def test_a_duration_that_could_be_hours_or_minutes_is_refused(tmp_path):
    with pytest.raises(InputError, match="could be h:mm or m:ss"):
        minutes_of(tmp_path, "Elapsed time", ["1:30", "4:00"])


@pytest.mark.parametrize(("unit", "degrees"), [("°C", 22.5), ("°F", 72.5), ("K", 295.65)])
def test_temperatures(tmp_path, unit, degrees):
    section = section_of(tmp_path, f"Time (min),Reading,Temperature ({unit})\n2,30,{degrees}\n")
    assert section.temperature_c == [22.5]


@pytest.mark.parametrize(
    ("heading", "reading", "scale"),
    [("Reading (g/L)", 33.5, "152H"), ("Reading (g/cm3)", 1.0215, "g/cm3")],
)
def test_each_column_goes_to_its_own_key(tmp_path, heading, reading, scale):
    blank = 4.5 if scale == "152H" else 1.0025
    headings = f"Effective depth (mm),Blank,Temp,{heading},Time (min)"
    section = section_of(tmp_path, f"{headings}\n110,{blank},21.5,{reading},2\n")
    assert section.to_dict() == {
        "dry_mass_g": 50,
        "scale": scale,
        "elapsed_min": [2],
        "reading": [reading],
        "blank": [blank],
        "temperature_c": [21.5],
        "effective_depth_cm": [11],
    }
