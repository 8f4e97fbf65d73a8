import re
from dataclasses import replace

from emvrp_core.figures.colours import palette
from emvrp_core.figures.load_chart import load_chart
from emvrp_core.figures.timeline import timeline
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.model.plan import Route
from tests.support.instances import tiny
from tests.support.solved import two_trips

TOGETHER = evaluate(tiny(), [Route("T1", ("1", "2"), "B")]).schedules
APART = evaluate(tiny(), [Route("T1", ("1",), "A"), Route("T2", ("2",), "B")]).schedules


def bars(figure, name):
    """Each bar's row, start and end."""
    (trace,) = figure.select_traces({"name": name})
    return [(y, base, base + x) for y, base, x in zip(trace.y, trace.base, trace.x, strict=True)]


def rows(figure):
    return [re.sub("<.*?>", "", text) for text in figure.layout.yaxis.ticktext]


def test_one_vehicle_has_a_row_for_each_stop_with_its_window():
    figure = timeline(tiny(), TOGETHER)
    assert rows(figure) == ["1. 1", "2. 2", "End: B"]
    assert bars(figure, "Drive") == [(0, 0, 5), (1, 10, 14), (2, 15, 18)]
    assert bars(figure, "Wait") == [(0, 5, 8)]
    assert bars(figure, "Serve") == [(0, 8, 10), (1, 14, 15)]
    assert bars(figure, "Window") == [(0, 8, 20), (1, 0, 11)]
    (late,) = figure.select_traces({"name": "Late arrival"})
    assert (*late.x, *late.y) == (14, 1)


def test_a_fleet_has_a_row_for_each_vehicle():
    figure = timeline(tiny(), APART)
    assert rows(figure) == ["● T1 works 12, waits 3", "● T2 works 7"]
    assert bars(figure, "Serve") == [(0, 8, 10), (1, 3, 4)]


def test_the_load_steps_up_at_each_pickup_under_the_capacity():
    figure = load_chart(tiny(), TOGETHER)
    assert [*figure.data[0].x, *figure.data[0].y] == [0, 10, 15, 18, 0, 10, 30, 30]
    assert figure.layout.shapes[0].y0 == 50


def test_a_geographic_day_is_in_clock_times():
    figure = timeline(tiny(coordinates="geographic"), TOGETHER)
    assert list(figure.layout.xaxis.ticktext) == ["00:00", "00:05", "00:10", "00:15"]


def test_reloads_breaks_and_closed_hours_are_drawn():
    instance, result = two_trips()
    figure = timeline(instance, result.schedules)
    assert rows(figure) == ["1. Mill", "Reload: A", "2. Inn", "Break", "End: A"]
    assert bars(figure, "Reload") == [(1, 12, 16)]
    assert bars(figure, "Break") == [(3, 27, 30)]
    assert bars(figure, "Window") == [(2, 0, 20), (2, 26, 50)]
    assert bars(figure, "Wait") == [(2, 22, 26)]


def test_each_kind_of_load_has_its_own_capacity():
    instance, result = two_trips()
    figure = load_chart(instance, result.schedules, "pallets")
    assert list(figure.data[0].y) == [3, 0, 2, 0, 0]
    assert figure.layout.shapes[0].y0 == 4


def test_slow_traffic_is_shaded_within_the_day():
    periods = [TrafficPeriod(10, 99, 1.5), TrafficPeriod(200, 300, 2)]
    figure = timeline(replace(tiny(), traffic=periods), TOGETHER)
    assert [(shape.x0, shape.x1) for shape in figure.layout.shapes] == [(10, 18)]


def test_plotly_accepts_every_property_of_the_unchecked_figures():
    instance, result = two_trips()
    instance = replace(instance, traffic=[TrafficPeriod(1, 9, 2)], coordinates="geographic")
    for schedules in (result.schedules, TOGETHER, APART):
        for figure in (
            timeline(instance, schedules, palette(instance, tiny())),
            load_chart(tiny(), TOGETHER),
        ):
            assert type(figure)(figure.to_dict()).data
