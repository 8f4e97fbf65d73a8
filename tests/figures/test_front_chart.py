from emvrp_core.figures.colours import PALE
from emvrp_core.figures.front_chart import CLICKABLE_PLANS, Mark, Series, front_chart
from tests.support.instances import tiny

LONG = [(1000 + n, 4e6 / (n + 1)) for n in range(2000)]


def trace(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


def test_a_long_front_shows_a_spread_with_both_ends_and_the_rest_on_request():
    markers = trace(front_chart(tiny(), [Series("A", LONG)]), "A")
    shown = [index for _, index in markers.customdata]
    assert CLICKABLE_PLANS / 2 < len(shown) <= CLICKABLE_PLANS
    assert (shown[0], shown[-1]) == (0, 1999)
    assert list(zip(markers.x, markers.y, strict=True)) == [LONG[index] for index in shown]
    assert len(trace(front_chart(tiny(), [Series("A", LONG)], limit=None), "A").x) == 2000


def test_the_selected_plan_is_marked_even_outside_the_spread():
    figure = front_chart(tiny(), [Series("A", LONG[:3]), Series("B", LONG)], selected=(1, 1234))
    selected = trace(figure, "Selected")
    assert (*selected.x, *selected.y) == LONG[1234]
    assert {number for number, _ in trace(figure, "B").customdata} == {1}


def test_geographic_energy_is_in_tonne_km():
    instance = tiny(coordinates="geographic")
    figure = front_chart(instance, [Series("A", [(2500, 3)])], marks=[Mark("Today", 4000, 9)])
    assert (*trace(figure, "A").x, *trace(figure, "Today").x) == (2.5, 4)
    assert figure.layout.xaxis.title.text == "Energy (tonne-km)"
    assert figure.layout.yaxis.title.text == "Late minutes"


def test_plans_that_meet_the_targets_are_shown_and_the_others_are_pale():
    markers = trace(front_chart(tiny(), [Series("A", LONG, [1234])]), "A")
    pairs = zip(markers.customdata, markers.marker.color, strict=True)
    assert [index for (_, index), colour in pairs if colour != PALE] == [1234]


def test_names_stay_text():
    figure = front_chart(tiny(), [Series("<i>x</i>", LONG[:2]), Series("B", LONG[:2])])
    assert "<i>" not in str(figure.to_dict())


def test_another_objective_keeps_its_own_unit():
    instance = tiny(coordinates="geographic", objective="distance")
    figure = front_chart(instance, [Series("A", [(2500, 3)])], selected=(0, 0), up="Late stops")
    checked = type(figure)(figure.to_dict())
    assert trace(checked, "A").x == (2500,)
    assert checked.layout.xaxis.title.text == "Distance (km)"
    assert checked.layout.yaxis.title.text == "Late stops"
