"""What the charts draw, read from their figures and compared with hand arithmetic."""

import math

import pytest
from matplotlib.colors import to_hex

import soilbench
from core.base.errors import InputError
from exchange.reports.class_charts import plasticity_chart, triangle_chart
from exchange.reports.grading_chart import grading_chart
from exchange.reports.night_chart import night_chart
from tests.exchange.by_hand import GRAVEL, SAND, SILT, SPECIMENS
from tests.exchange.exporting import close, each_specimen, result_of, significant
from tests.exchange.live_tests import (
    aborted_test,
    trace_alone,
    trace_beside_readings,
    traced_percent,
)
from tests.exchange.tables_by_hand import ASTM_NAMES, ISO_NAMES


def drawn(axes, linestyle, **properties):
    """The points of each line of this style. A style of "None" is markers alone."""
    return [
        line.get_xydata().tolist()
        for line in axes.lines
        if line.get_linestyle() == linestyle
        and all(getattr(line, f"get_{name}")() == value for name, value in properties.items())
    ]


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def grading_axes(*specimens):
    return grading_chart([result_of(specimen) for specimen in specimens]).axes[0]


def curve(specimen, *sources):
    return [
        (size_mm, percent)
        for size_mm, percent, source in specimen.points
        if not sources or source in sources
    ]


@each_specimen
def test_the_curve_and_its_points(specimen):
    axes = grading_axes(specimen)
    assert drawn(axes, "-") == close([curve(specimen)])
    sieved, settled = curve(specimen, "sieve"), curve(specimen, "hydrometer", "pipette")
    assert drawn(axes, "None") == close([sieved, settled] if settled else [sieved])
    assert drawn(axes, "None", markerfacecolor="white") == close([settled] if settled else [])
    assert (axes.get_xscale(), axes.get_ylim()) == ("log", (0, 100))
    left, right = axes.get_xlim()
    assert left < specimen.points[-1][0] and specimen.points[0][0] < right
    assert axes.get_ylabel() == "Percent finer"


@each_specimen
def test_the_marked_sizes(specimen):
    axes = grading_axes(specimen)
    corners = [(specimen.d(percent), percent) for percent in (10, 30, 60)]
    left = axes.get_xlim()[0]
    guides = [[(left, percent), (size_mm, percent), (size_mm, 0)] for size_mm, percent in corners]
    assert drawn(axes, ":") == close(guides)
    labels = {text.get_text(): list(text.xy) for text in axes.texts if text.get_text()[0] == "D"}
    assert {text.anncoords for text in axes.texts} == {"offset points"}  # so each is by its place
    assert labels == close({f"D{p} {significant(size)}": (size, p) for size, p in corners})


@pytest.mark.parametrize(
    ("specimen", "system", "limits_mm", "names"),
    [
        (SAND, "USCS", [0.002, 0.075, 4.75, 75], ASTM_NAMES),
        (SILT, "ISO 14688", [0.002, 0.063, 2, 63], ISO_NAMES),
    ],
)
def test_the_size_bands_and_the_sieves(specimen, system, limits_mm, names):
    axes = grading_axes(specimen)
    assert axes.get_xlabel() == f"Particle size, mm ({system} bands)"
    assert [line[0][0] for line in drawn(axes, "--")] == limits_mm
    places_mm = {text.get_text(): text.xy[0] for text in axes.texts}
    for name, low, high in zip(
        ("Clay", "Silt", "Sand", "Gravel"), [0.001, *limits_mm], limits_mm, strict=False
    ):
        assert places_mm[name] == pytest.approx(math.sqrt(low * high))
    (top,) = axes.child_axes
    ticks = dict(zip(top.get_xticks(), top.get_xticklabels(), strict=True))
    assert {size: label.get_text() for size, label in ticks.items()} == {
        size: names[size] for size, _ in curve(specimen, "sieve")
    }


def test_each_overlaid_curve_has_its_own_name_and_colour():
    axes = grading_axes(*SPECIMENS)
    keys = dict(zip(legend(axes), axes.get_legend().legend_handles, strict=True))
    assert list(keys) == ["Sub-base", "BH7-3.25", "TP3-0.6", "WS2-1.8"]
    for specimen in SPECIMENS:
        colour = keys[specimen.sample["id"]].get_color()
        assert drawn(axes, "-", color=colour) == close([curve(specimen)])


def test_cobbles_are_named_where_the_chart_reaches_them():
    places_mm = {text.get_text(): text.xy[0] for text in grading_axes(GRAVEL).texts}
    assert places_mm["Gravel"] < 75 < places_mm["Cobbles"]


def test_no_two_of_twelve_curves_look_alike():
    keys = grading_axes(*[SILT] * 12).get_legend().legend_handles
    assert len({(to_hex(key.get_color()), key.get_marker()) for key in keys}) == 12


def test_the_specification():
    envelope, bars = grading_axes(GRAVEL).collections
    limits = [(50, 85, 99), (19, 55, 80), (4.75, 42, 65), (0.425, 8, 25)]
    expected = sorted([[size, least], [size, most]] for size, least, most in limits)
    assert sorted(bar.tolist() for bar in bars.get_segments()) == expected
    corners = {tuple(corner) for bar in expected for corner in bar}
    assert {tuple(corner) for corner in envelope.get_paths()[0].vertices} == corners


def test_the_band_of_uncertainty():
    axes = grading_axes(SAND)
    assert legend(axes) == ["BH7-3.25", "Sedimentation", "95 % band"]
    (band,) = axes.collections
    outline = band.get_paths()[0].vertices
    for size_mm, percent in curve(SAND, "sieve"):
        edges = [y for x, y in outline if x == size_mm]
        assert {"low": min(edges), "high": max(edges)} == close(SAND.band(percent, size_mm))


def test_a_curve_that_is_straight_in_size_is_drawn_bent():
    points = {"diameter_mm": [17, 9, 1], "percent_finer": [85, 45, 5]}
    sheet = {"sample": {"id": "A"}, "curve": points, "analysis": {"interpolation": "linear"}}
    (line,) = drawn(grading_chart([soilbench.analyze(sheet)]).axes[0], "-")
    assert line == close([(size, 5.0 * size) for size in range(17, 0, -1)])


def test_the_readings_against_time():
    upper, lower = night_chart(result_of(SAND)).axes
    sheet = SAND.sheet["hydrometer"]
    for axes, key, label in ((upper, "reading", "Reading, g/L"), (lower, "temperature_c", "°C")):
        assert drawn(axes, "None") == close(
            [list(zip(sheet["elapsed_min"], sheet[key], strict=True))]
        )
        assert (axes.get_ylabel(), axes.get_xscale()) == (label, "log")
        assert not axes.yaxis.get_major_formatter().get_useOffset()  # 1.0215, not 0.0015 + 1.02
    assert lower.get_xlabel() == "Minutes since time zero"


def test_a_pipette_test_has_no_readings_to_chart():
    with pytest.raises(InputError, match="has no hydrometer readings"):
        night_chart(result_of(SILT))


def test_a_missed_reading_or_temperature_leaves_a_gap():
    upper, lower = night_chart(aborted_test()).axes
    readings = [[0.75, 34.5], [2.25, 30.25], [60, 18.75]]
    assert drawn(upper, "None") == [[[10.5, 25.5], [11.5, 25.25]], readings]
    assert drawn(lower, "None") == [[[10.5, 21.9]], [[0.75, 21.3], [2.25, 21.6], [60, 22.8]]]
    assert upper.get_title("right") == "BH7-3.25 (simulated)"


def test_the_trace_and_the_forecast():
    result = trace_beside_readings()
    axes = grading_chart([result]).axes[0]
    readings, trace = drawn(axes, "-")
    for line, extra_percent in ((readings, 2), (trace, 0)):
        expected = [traced_percent(size_mm) + extra_percent for size_mm, _ in line]
        assert [percent for _, percent in line] == pytest.approx(expected, abs=0.3)
    forecast = result.clay_forecast
    (mark,) = axes.containers
    assert mark.lines[0].get_xydata().tolist() == [[0.002, forecast.percent]]
    (bar,) = mark.lines[2][0].get_segments()
    assert bar.tolist() == close([(0.002, forecast.low), (0.002, forecast.high)])
    words = f"Clay FORECAST, {forecast.percent:.1f} % (not measured)"
    assert legend(axes) == ["Traced", "Sedimentation", "95 % band", "Continuous trace", words]


def test_a_fitted_trace_is_not_drawn_as_if_it_were_readings():
    axes = grading_chart([trace_alone()]).axes[0]
    assert drawn(axes, "None", marker="o") == []
    assert len(drawn(axes, "-")) == 1
    assert not {"Sedimentation", "Continuous trace"} & set(legend(axes))


def test_the_plasticity_chart():
    (axes,) = plasticity_chart([result_of(specimen) for specimen in SPECIMENS]).axes
    assert drawn(axes, "None") == [[[43, 24]], [[37, 9]]]
    assert legend(axes) == ["BH7-3.25", "WS2-1.8"]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Liquid limit, %", "Plasticity index")
    # ASTM D2487: the A-line is PI = 0.73 (LL − 20) but at least 4, and the U-line 0.9 (LL − 8).
    a_line = [(4, 4), (20 + 4 / 0.73, 4), (100, 0.73 * 80)]
    top_of_cl_ml = [(7, 7), (20 + 7 / 0.73, 7)]
    high_plasticity = [(50, 0), (50, 0.9 * 42)]
    assert drawn(axes, "-") == close([a_line, top_of_cl_ml, high_plasticity], rel=1e-4)
    assert drawn(axes, "--") == close([[(16, 0), (16, 0.9 * 8), (100, 0.9 * 92)]])
    for text in axes.texts:
        liquid_limit, index = text.get_position()
        if "line" not in text.get_text():
            limits = {"liquid_limit": liquid_limit, "plastic_limit": liquid_limit - index}
            there = soilbench.classify("uscs", fines=100, **limits).symbol
            assert text.get_text().split(",")[0] == there


def sand_silt_clay(x, y):
    """A point of a triangle of side 100 with sand at its left corner and clay at the top."""
    clay = y / math.sin(math.radians(60))
    silt = x - clay * math.cos(math.radians(60))
    return 100 - silt - clay, silt, clay


def test_the_places_on_the_triangle():
    (axes,) = triangle_chart([result_of(specimen) for specimen in SPECIMENS]).axes
    expected = [
        [specimen.fractions("usda")[part] for part in ("sand", "silt", "clay")]
        for specimen in (SAND, SILT)
    ]
    assert [list(sand_silt_clay(*mark)) for (mark,) in drawn(axes, "None")] == close(expected)
    assert legend(axes) == ["BH7-3.25", "WS2-1.8"]


def test_the_triangle_s_regions_are_the_classes_that_they_are_labelled():
    """The drawing's corners and the classifier's rules were written apart, so each checks the other."""
    (axes,) = triangle_chart([result_of(SAND)]).axes
    labels = {" ".join(text.get_text().split()): text.get_position() for text in axes.texts}
    regions = [patch.get_path() for patch in axes.patches]
    for clay in (whole + 0.37 for whole in range(99)):
        for silt in (whole + 0.21 for whole in range(int(100 - clay))):
            place = (silt + clay / 2, clay * math.sin(math.radians(60)))
            (region,) = [region for region in regions if region.contains_point(place)]
            texture = soilbench.usda_texture(100 - silt - clay, silt, clay)
            assert region.contains_point(labels[texture]), (silt, clay)


def test_the_triangle_s_scales():
    (axes,) = triangle_chart([result_of(SAND)]).axes
    for percent in (20, 40, 60, 80):
        marks = [text.xy for text in axes.texts if text.get_text() == str(percent)]
        rest = 100.0 - percent
        sides = [(percent, rest, 0), (rest, 0, percent), (0, percent, rest)]
        assert [sand_silt_clay(*mark) for mark in marks] == [pytest.approx(s) for s in sides]
