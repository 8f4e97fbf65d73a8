from dataclasses import replace

import pytest

from emvrp_core.analysis.new_day import carried_over, routes_again, same_customers, still_open
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Break, Reload, Route

FLEET = (Vehicle("A", "D", 100, 10, reload_depots=["D"]), Vehicle("B", "D", 100, 10))


def day(*stops, fleet=FLEET):
    return Instance(name="day", depots=(Depot("D", 0, 0),), customers=stops, vehicles=fleet)


@pytest.mark.parametrize(
    ("order", "match"),
    [
        (Customer("new", 1, 1, name="BAKERY"), "2"),  # the same door and name, not the neighbour
        (Customer("new", 1, 1), "1"),
        (Customer("2", 5, 5, name="Bakery"), "2"),  # its position was corrected
        (Customer("new", 5, 5, name="Mill", address="4, mill road"), "3"),
        (Customer("1", 9, 9), None),  # ids that are row numbers
        (Customer("new", 9, 9, name="Mill"), None),  # another branch
        (Customer("4"), "4"),  # no positions at all
    ],
)
def test_a_customer_is_known_again(order, match):
    earlier = [
        Customer("1", 1, 1, name="Butcher"),
        Customer("2", 1, 1, name="Bakery"),
        Customer("3", 2, 2, name="Mill", address="4 Mill Road"),
        Customer("4"),
    ]
    assert same_customers(earlier, [order]).get(order.id) == match


def test_routes_keep_their_order_and_trips_for_those_who_ordered_again():
    monday = day(*(Customer(str(n), n, 0) for n in range(1, 7)))
    steps = ["3", Break(30, 100), "1", Reload("D"), "2", Reload("D"), "4", Reload("D"), "5"]
    routes = [Route.of("A", steps, "D", 50), Route("B", ("6",), "D")]
    spots = {"a": 1, "b": 3, "c": 3, "d": 4, "e": 6, "new": 9}
    tuesday = day(*(Customer(id, x, 0) for id, x in spots.items()), fleet=FLEET[:1])
    assert routes_again(monday, routes, tuesday) == [
        Route.of("A", ["b", "c", "a", Reload("D"), "d"], "D")
    ]


def test_orders_are_carried_over_once_with_free_ids_and_pairs_whole():
    monday = day(
        Customer("again", 1, 0),
        Customer("1", 2, 0, 5, deliver_to="2", ready=600),
        Customer("2", 3, 0),
        Customer("collected", 4, 0, 5, deliver_to="half"),
        Customer("half", 5, 0),
        Customer("served", 6, 0),
    )
    tuesday = day(Customer("again", 1, 0), Customer("2", 8, 8))
    stops = still_open(monday, {"again", "1", "2", "half"}, tuesday)
    first, second = carried_over(stops, "Monday", tuesday)
    assert (first.id, first.deliver_to, first.ready, second.id) == ("1", "2 (2)", 0, "2 (2)")
    assert second.details == {"Carried over from": "Monday"}
    assert len(replace(tuesday, customers=(*tuesday.customers, first, second)).customers) == 4
