from datetime import date, timedelta
from xml.etree import ElementTree

import pytest
from django.utils import translation

from pages.charts import Series, bar_chart, coverage_calendar, line_chart

DAYS = [date(2024, 1, 1) + timedelta(offset) for offset in range(5)]


def shapes(svg, name):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{name}"))


def test_a_line_breaks_where_there_is_no_value():
    svg = line_chart("Flow", DAYS, [Series("Flow", [1, 2, None, 4, 5])], "m³")
    assert [len(line.get("points").split()) for line in shapes(svg, "polyline")] == [2, 2]
    assert shapes(svg, "desc")[0].text == "Flow: from 1 to 5 m³."


def test_bars_are_in_proportion_and_a_negative_one_hangs_from_zero():
    tall, short, negative = shapes(bar_chart("t", ["a", "b", "c"], [Series("t", [400, 100, -100])], "t"), "rect")
    assert float(tall.get("height")) == pytest.approx(4 * float(short.get("height")), abs=0.3)
    assert float(negative.get("y")) == pytest.approx(float(short.get("y")) + float(short.get("height")), abs=0.2)


def test_figures_are_local_and_coordinates_are_not():
    with translation.override("id"):
        svg = bar_chart("t", ["2024"], [Series("Klaim", [17590])], "t")
    assert "17.590" in [text.text for text in shapes(svg, "text")]
    assert float(shapes(svg, "rect")[0].get("width")) > 0


def test_a_label_stays_text():
    label = '<img src=x> "&'
    for svg in (
        bar_chart(label, [label], [Series(label, [1]), Series(label, [2])], label),
        coverage_calendar(label, DAYS[0], [(label, ["complete"])]),
    ):
        assert label in [text.text for text in shapes(svg, "text")]


def test_the_calendar_counts_whole_days_and_leaves_out_those_to_come():
    svg = coverage_calendar("Days", DAYS[0], [("Gas", ["complete", "no_data", "no_data", "shutdown", "to_come"])])
    assert shapes(svg, "desc")[0].text == "Gas: 2 of 4 days"
    assert "2 Jan 2024 – 3 Jan 2024: No data" in [title.text for title in shapes(svg, "title")]


@pytest.mark.parametrize("values", [[], [None], [0], [1e-9], [-3e12]])
def test_any_values_give_a_chart_with_a_scale(values):
    for svg in (
        line_chart("t", DAYS[: len(values)], [Series("t", values)], "t"),
        bar_chart("t", ["a"] * len(values), [Series("t", values)], "t"),
    ):
        assert len(shapes(svg, "line")) >= 2
