"""The USDA triangle and the plasticity chart."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from core.base.errors import InputError
from core.classify.plasticity import Plasticity, a_line, u_line
from core.result.analysis import Result
from exchange.presentation.labels import short_name
from exchange.reports.grading_chart import COLOURS, MARKERS, MOST_NAMED, legend, new_axes

# Corners as (sand, clay).
TEXTURES = {
    "sand": ((100, 0), (90, 10), (85, 0)),
    "loamy sand": ((85, 0), (90, 10), (85, 15), (70, 0)),
    "sandy loam": ((70, 0), (85, 15), (80, 20), (52, 20), (52, 7), (43, 7), (50, 0)),
    "loam": ((43, 7), (52, 7), (52, 20), (45, 27), (23, 27)),
    "silt loam": ((50, 0), (23, 27), (0, 27), (0, 12), (8, 12), (20, 0)),
    "silt": ((20, 0), (8, 12), (0, 12), (0, 0)),
    "sandy clay loam": ((80, 20), (65, 35), (45, 35), (45, 27), (52, 20)),
    "clay loam": ((45, 27), (45, 40), (20, 40), (20, 27)),
    "silty clay loam": ((20, 27), (20, 40), (0, 40), (0, 27)),
    "sandy clay": ((65, 35), (45, 55), (45, 35)),
    "silty clay": ((20, 40), (0, 60), (0, 40)),
    "clay": ((45, 40), (45, 55), (0, 100), (0, 60), (20, 40)),
}
_LABELS = {"loamy sand": (81, 5), "sand": (92, 3), "sandy loam": (64, 11), "silt loam": (22, 14)}
Places = list[tuple[Result, float, float]]


def _xy(sand: float, clay: float) -> tuple[float, float]:
    return 100 - sand - clay / 2, clay * 3**0.5 / 2


def texture_places(results: Sequence[Result]) -> Places:
    parts = (
        (result, result.fractions["usda"]["sand"], result.fractions["usda"]["clay"])
        for result in results
    )
    return [
        (result, *_xy(sand, clay))
        for result, sand, clay in parts
        if sand is not None and clay is not None
    ]


def plasticity_places(results: Sequence[Result]) -> Places:
    limits = ((result, Plasticity.of(result.sheet.sample)) for result in results)
    return [
        (result, found.liquid_limit, found.pi)
        for result, found in limits
        if found and found.liquid_limit
    ]


def _mark(axes: Axes, places: Places) -> None:
    marks = [
        axes.plot(x, y, marker=marker, color=colour, linestyle="", markersize=6, clip_on=False)[0]
        for (_, x, y), colour, marker in zip(places, cycle(COLOURS), cycle(MARKERS), strict=False)
    ]
    if len(places) <= MOST_NAMED:
        legend(axes, marks, [short_name(result) for result, _, _ in places], "upper left")


def triangle_chart(results: Sequence[Result]) -> Figure:
    if not (places := texture_places(results)):
        raise InputError(
            "No curve reaches from 2 mm to 0.002 mm, so none has a place on the triangle."
        )
    figure, axes = new_axes(4.4, 4.0)
    axes.set(aspect="equal", xlim=(-7, 107), ylim=(-11, 90))
    axes.axis("off")
    for name, corners in TEXTURES.items():
        axes.fill(
            *zip(*(_xy(*corner) for corner in corners), strict=True),
            facecolor="0.97",
            edgecolor="0.45",
            linewidth=0.6,
        )
        sand, clay = _LABELS.get(name) or (
            sum(values) / len(corners) for values in zip(*corners, strict=True)
        )
        text = (
            "\n".join(name.rsplit(" ", 1))
            if name not in ("sandy loam", "silt loam", "clay loam")
            else name
        )
        axes.text(*_xy(sand, clay), text, ha="center", va="center", fontsize=5.8, color="0.25")
    for percent in range(20, 100, 20):
        for corner, shift in (
            ((percent, 0), (0, -8)),
            ((100 - percent, percent), (-8, 2)),
            ((0, 100 - percent), (8, 2)),
        ):
            axes.annotate(
                str(percent),
                _xy(*corner),
                shift,
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize=6.5,
            )
    for text, x, y, turn in (
        ("← Sand, %", 50, -9, 0),
        ("Clay, % →", 16, 48, 60),
        ("Silt, % →", 84, 48, -60),
    ):
        axes.text(x, y, text, ha="center", va="center", rotation=turn)
    _mark(axes, places)
    return figure


def plasticity_chart(results: Sequence[Result]) -> Figure:
    if not (places := plasticity_places(results)):
        raise InputError(
            "No sample has a liquid limit, so none has a place on the plasticity chart."
        )
    figure, axes = new_axes(4.4, 4.0)
    right, top = max(100, *(x + 10 for _, x, _ in places)), max(60, *(y + 10 for _, _, y in places))
    axes.set(xlim=(0, right), ylim=(0, top), xlabel="Liquid limit, %", ylabel="Plasticity index")
    axes.grid(color="0.9", linewidth=0.5)
    axes.plot([4, 25.48, right], [4, 4, a_line(right)], color="0.2", linewidth=1)
    axes.plot([7, 29.59], [7, 7], color="0.2", linewidth=0.8)
    axes.plot(
        [16, 16, right], [0, u_line(16), u_line(right)], color="0.45", linewidth=0.8, linestyle="--"
    )
    axes.plot([50, 50], [0, u_line(50)], color="0.2", linewidth=0.8)
    labels = {
        "CL": (38, 19),
        "CH": (64, 41),
        "ML, OL": (40, 5),
        "MH, OH": (75, 18),
        "CL-ML": (20, 5.3),
    }
    for text, (x, y) in (labels | {"A-line": (90, 46), "U-line": (58, 52)}).items():
        axes.text(x, y, text, ha="center", va="center", fontsize=6.5, color="0.25")
    _mark(axes, places)
    return figure
