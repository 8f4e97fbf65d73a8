from dataclasses import replace

import pytest

from emvrp_core.analysis.replan.belonging import parse_time
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import Dispatched, as_dispatched
from emvrp_core.analysis.replan.replanning import replan
from emvrp_core.analysis.replan.route_changes import route_changes
from emvrp_core.analysis.replan.situation import situation_at
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.parts import WindowBreak
from emvrp_core.model.plan import Break, Reload, Route
from tests.support.replans import LINE_ROUTE as ROUTE
from tests.support.replans import briefly, line
from tests.support.shared import refereed_points


def replanned(instance, events, routes=(ROUTE,), *, sound=True):
    """The arrivals of the least late plan by vehicle and stop, the reasons, and the plan."""
    front = replan(situation_at(instance, as_dispatched(instance, routes), events), briefly)
    if sound:
        assert refereed_points(instance, front)
    schedules = evaluate(instance, front.plans[-1]).schedules
    times = {s.vehicle.id: {v.place.id: round(v.arrival, 6) for v in s.stops} for s in schedules}
    return times, {stop.id: stop.reason for stop in front.unserved}, front.plans[-1]


NEW = Customer("new", -10, 0, delivery=5)


def test_with_no_event_nothing_changes_for_anyone():
    _, _, plan = replanned(line(), Events(20))
    assert plan.routes == (ROUTE,)
    assert route_changes(line(), Dispatched((ROUTE,)), plan.routes) == {}


def test_a_new_delivery_is_loaded_at_a_reload():
    times, _, plan = replanned(line(extra=[NEW], reload_depots=["D"]), Events(20))
    assert times == {"V": {"a": 10, "b": 25, "c": 40, "new": 89}}
    assert route_changes(line(extra=[NEW]), Dispatched((ROUTE,)), plan.routes) == {
        "V": ["Also serves new.", "Calls at a depot more often."]
    }


def test_without_reloads_a_new_delivery_takes_a_vehicle_that_has_not_left_or_says_why_not():
    times, _, _ = replanned(line(extra=[NEW], spare=True), Events(20))
    assert times["W"] == {"new": 30}
    _, reasons, _ = replanned(line(extra=[NEW]), Events(20))
    assert "none may reload" in reasons["new"]


def test_a_vehicle_that_has_finished_loads_now_and_goes_out_again():
    times, _, _ = replanned(line(extra=[NEW], reload_depots=["D"]), Events(100))
    assert times["V"]["new"] == 114


def test_a_vehicle_that_has_finished_and_is_not_needed_keeps_its_route():
    day = line(extra=[replace(NEW, skills=["lift"])], reload_depots=["D"])
    assert replanned(day, Events(100))[2].routes == (ROUTE,)


def test_a_vehicle_that_is_behind_reaches_what_is_to_come_that_much_later():
    times, _, plan = replanned(line(), Events(20, behind={"V": 30}))
    assert times == {"V": {"a": 10, "b": 55, "c": 70}}
    assert route_changes(line(), Dispatched((ROUTE,)), plan.routes) == {
        "V": ["Arrives up to 30 later."]
    }


def test_a_vehicle_that_is_behind_before_it_has_left_leaves_later():
    times, _, plan = replanned(line(shift_start=50), Events(20, behind={"V": 30}))
    assert (plan.routes[0].departure, times["V"]["a"]) == (80, 90)


def test_a_stop_that_is_not_done_yet_is_reached_after_now():
    times, _, _ = replanned(line(), Events(42, not_done=("b",)))
    assert times == {"V": {"a": 10, "b": 52, "c": 67}}


def test_a_stop_that_a_delay_puts_out_of_reach_is_left_out_with_the_reason():
    day = line(edit={"b": {"latest": 30, "max_late": 0}})
    times, reasons, _ = replanned(day, Events(20, behind={"V": 30}))
    assert list(times["V"]) == ["a", "c"]
    assert "on board of V" in reasons["b"]


def test_a_stop_done_early_comes_next_and_stays_with_its_vehicle():
    times, _, _ = replanned(line("quantity", spare=True), Events(12, done=("c",)))
    assert times == {"V": {"a": 10, "c": 35, "b": 50}}


def test_a_stop_of_a_later_trip_cannot_be_done_before_the_reload():
    day, route = line(reload_depots=["D"]), Route.of("V", ["a", "b", Reload("D"), "c"], "D")
    with pytest.raises(InputError, match="c cannot be done before b"):
        replanned(day, Events(12, done=("c",)), [route])


def test_a_failed_stop_is_left_out_and_the_next_keeps_its_time():
    times, reasons, _ = replanned(line(), Events(42, failed=("b",)))
    assert (times, reasons["b"][:6]) == ({"V": {"a": 10, "c": 40}}, "Failed")


def test_a_failed_stop_is_tried_again_by_the_vehicle_that_has_its_goods():
    times, _, _ = replanned(line(spare=True), Events(27, retry=("a",)))
    assert times == {"V": {"b": 25, "c": 40, "a": 65}}


def test_cancelled_goods_still_take_up_room_on_board():
    bulky = Customer("new", 35, 0, quantity=45)
    assert not replanned(line(extra=[bulky]), Events(12))[1]
    assert replanned(line(extra=[bulky]), Events(12, cancelled=("c",)))[1].keys() == {"c", "new"}


@pytest.mark.parametrize(("now", "at_c"), [(17, 37), (24, 40), (42, 40)])
def test_an_order_taken_out_of_the_data_brings_no_visit_before_now(now, at_c):
    day = line()
    without = replace(day, customers=[day.customer("a"), day.customer("c")])
    front = replan(situation_at(without, as_dispatched(day, [ROUTE]), Events(now)), briefly)
    assert [v.arrival for v in evaluate(without, front.plans[0]).schedules[0].stops] == [10, at_c]


def test_a_new_order_does_not_displace_one_that_was_promised():
    cheaper = Customer("new", 1, 0, quantity=30)
    day = line("quantity", extra=[cheaper], shift_start=10, max_stops=3)
    assert replanned(day, Events(5))[1].keys() == {"new"}


def test_goods_stay_on_a_vehicle_that_breaks_down_unless_they_are_sent_again():
    times, reasons, _ = replanned(line(spare=True), Events(20, out=("V",)))
    assert (times, reasons.keys()) == ({"V": {"a": 10}}, {"b", "c"})
    assert "on board of V" in reasons["b"]
    times, _, _ = replanned(line(spare=True), Events(20, out=("V",), resend=True))
    assert times == {"V": {"a": 10}, "W": {"b": 40, "c": 55}}


def test_stranded_goods_stay_stranded_in_the_next_replan():
    day = line(spare=True)
    _, reasons, plan = replanned(day, Events(20, out=("V",)))
    later = Events(22, out=("V",), left_out=reasons)
    assert replanned(day, later, plan.routes)[1] == reasons


def test_others_collect_what_a_broken_down_vehicle_has_not():
    times, _, plan = replanned(line("quantity", spare=True), Events(20, out=("V",)))
    assert (times["V"], times["W"].keys()) == ({"a": 10}, {"b", "c"})
    assert route_changes(line(spare=True), Dispatched((ROUTE,)), plan.routes) == {
        "V": ["Gives b, c to W."],
        "W": ["Is needed after all, and leaves at 20.", "Takes c, b from V."],
    }


PAIR = {"a": {"deliver_to": "c"}, "c": {"quantity": 0}}


def test_half_a_pair_done_binds_the_other_half_to_its_vehicle():
    day = line("quantity", spare=True, edit=PAIR | {"c": {"quantity": 0, "latest": 45}})
    times, _, _ = replanned(day, Events(12, behind={"V": 60}))
    assert "c" in times["V"]


def test_a_pair_whose_load_is_on_a_broken_down_vehicle_is_not_served():
    day = line("quantity", spare=True, edit=PAIR)
    times, reasons, _ = replanned(day, Events(27, out=("V",), resend=True))
    assert (times, reasons.keys()) == ({"V": {"b": 25}}, {"a", "c"})


def test_a_break_that_was_taken_counts():
    day = line(extra=[NEW], reload_depots=["D"], breaks=[WindowBreak(10, 60, 8)])
    route = Route.of("V", ["a", Break(8, 15), "b", "c"], "D")
    _, _, plan = replanned(day, Events(30), [route])
    assert [step for step in plan.routes[0].steps if isinstance(step, Break)] == [Break(8, 15)]


def test_a_vehicle_whose_past_breaks_a_rule_goes_on_as_planned_and_others_are_replanned():
    day = line(extra=[NEW], spare=True, edit={"a": {"delivery": 35}})
    times, _, plan = replanned(day, Events(20), sound=False)
    assert times == {"V": {"a": 10, "b": 25, "c": 40}, "W": {"new": 30}}
    assert [breach.rule for breach in evaluate(day, plan).breaches] == ["capacity"]


@pytest.mark.parametrize(
    ("routes", "events", "message"),
    [
        ([Route("V", ("x", "y", "a"), "D")], Events(5), "do not belong to this day: it lacks 2 of"),
        ([Route("Z", ("a",), "D")], Events(5), "no vehicle 'Z'"),
        ([Route("V", ("a",), "E")], Events(5), "no depot 'E'"),
        ([Route("V", ("a", "a"), "D")], Events(5), "more than once"),
        ([], Events(5), "visit no stop"),
        ([ROUTE], Events(80), "outside the day: every route has ended by 75"),
        ([Route("V", ("a",), "D")], Events(501), "the working day ends by 500"),
        ([ROUTE], Events(-1), "outside the day"),
        ([ROUTE], Events(5, out=("Z",)), "no vehicle 'Z'"),
        ([ROUTE], Events(5, behind={"V": -5}), "cannot be -5 behind"),
        ([ROUTE], Events(5, failed=("x",)), "no stop 'x'"),
        ([ROUTE], Events(5, done=("a",), cancelled=("a",)), "as done and as cancelled"),
    ],
)
def test_what_does_not_belong_to_the_day_is_refused(routes, events, message):
    with pytest.raises(InputError, match=message):
        situation_at(line(), Dispatched(tuple(routes)), events)


def test_times_are_read_as_people_type_them_and_a_night_shift_runs_past_midnight():
    stops = [Customer("a", 0.1, 0, earliest=1500)]
    night = Instance(
        "night", [Depot("D", 0, 0)], stops, [Vehicle("V", "D", 1, 1, 1320)], "geographic", 40
    )
    assert [parse_time(night, text) for text in ("11:00", "1:30 pm", "660")] == [660, 810, 660]
    for text in ("11", "25:99", "soon", "nan", ""):
        with pytest.raises(InputError, match="not a time of the day"):
            parse_time(night, text)
    assert (
        situation_at(night, Dispatched((Route("V", ("a",), "D"),)), Events(30)).events.now == 1470
    )
