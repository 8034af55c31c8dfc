"""The most samples that a report or a chart takes, on both sides."""

import pytest

from core.base.errors import InputError
from exchange.reports.class_charts import plasticity_chart
from exchange.reports.grading_chart import grading_chart
from tests.exchange.by_hand import SILT
from tests.exchange.exporting import exported, result_of


def test_500_samples_are_drawn_and_501_refused(tmp_path):
    results = [result_of(SILT)] * 500
    path, _ = exported(tmp_path, ".svg", results, chart="plasticity")
    assert path.read_text(encoding="utf-8").count("<use ") >= 500
    with pytest.raises(InputError, match=r"501 samples .* limit of 500"):
        exported(tmp_path, ".pdf", [*results, results[0]])


@pytest.mark.parametrize("chart", [grading_chart, plasticity_chart])
def test_a_legend_names_12_samples_but_not_13(chart):
    results = [result_of(SILT, id=f"S{number}") for number in range(13)]
    names = chart(results[:12]).axes[0].get_legend().get_texts()
    assert [name.get_text() for name in names] == [f"S{number}" for number in range(12)]
    assert chart(results).axes[0].get_legend() is None
