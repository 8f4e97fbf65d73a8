"""Instances and plans for the tests of exports and routes files."""

import csv
import io
from dataclasses import replace

import numpy as np

from emvrp_core.formats.export.registry import EXPORTS
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.parts import Fuel, WindowBreak
from emvrp_core.model.plan import Break, Reload, Route

# On `tiny()`: energy 5 * 100 + 4 * 110 + 3 * 130 = 1330, lateness 3, distance 12.
TINY_ROUTES = (Route("T1", ("1", "2"), "B"),)

AWKWARD_TEXTS = (
    *("=1+1", "'=1+1", "''=1+1", "+49 30", "-5", "@SUM(A1)", " =1", "\t=2", "{=1+1}", "'"),
    *("<b>x</b>", "<r>x</r>", "a&amp;b", 'say "hi", twice; now', "two\nlines", "007", "7", "7.0"),
    *(
        "Müller",
        "東京",
        "🚚" * 20,
        "http://example.com",
        "Summary",
        "summary",
        "a/b",
        "a_b",
        "Total",
    ),
    *("vehicle", "_x000D_", "TRUE", "1e5", " padded "),
)


def town(**changes):
    """On the equator, 0.1 degrees apart: legs are 11.12 km, and take as many minutes."""
    fields = {
        "name": "Town",
        "depots": (Depot("D", 10.0, 0.0, "Yard"),),
        "customers": (
            Customer("a", 10.1, 0.0, 100, earliest=510, latest=540, service=10, name="Mill"),
            Customer("b", 10.2, 0.0, delivery=40, latest=525, priority=2, name="Inn"),
            Customer("c", 10.3, 0.1, 5000, name="Quarry"),
        ),
        "vehicles": (Vehicle("V", "D", 500, 2000, shift_start=480, name="Van"),),
        "coordinates": "geographic",
        "speed": 60,
    }
    return Instance(**(fields | changes))


TOWN_ROUTES = (Route("V", ("a", "b"), "D"),)


def awkward():
    """Every awkward text is the id and the name of a depot, a vehicle and a stop."""
    texts = AWKWARD_TEXTS
    instance = replace(
        town(),
        name="=<b>x</b>",
        depots=[Depot(text, 10, n / 100, text) for n, text in enumerate(texts)],
        customers=[Customer(text, 11, n / 100, n, name=text) for n, text in enumerate(texts)],
        vehicles=[Vehicle(text, text, 100, 10, name=text) for text in texts],
    )
    return instance, tuple(Route(text, (text,), text) for text in texts)


def exported(key, instance, routes, **more):
    return EXPORTS[key].content(PlanReport(instance, routes, **more))


def busy_day(**changes):
    """Every leg is 10 km and 10.5 minutes. Trips, lunch, a pair, an open end, a stop left out."""
    lunch = [WindowBreak(600, 660, 30)]
    note = {"Phone": "+44 (0)1632 960001", "Note": "side gate", "Route": "North", "Kind": "cafe"}
    fields = {
        "name": "Busy day",
        "depots": (Depot("D", 10.0, 50.0, "Yard", service=20, address="1 Dock Road"),),
        "customers": (
            Customer("a", 10.1, 50.0, delivery=300, earliest=540, latest=545.25, service=15,
                     name="Mill", deliveries={"pallets": 2}, address="1 Mill Lane", details=note),
            Customer("b", 10.2, 50.1, delivery=100, service=15, name="Inn", skills=["fridge"],
                     earliest=480, latest=1020, closed=[(720, 810)]),
            Customer("c", 10.1, 50.2, delivery=500, service=45, deliveries={"pallets": 3}),
            Customer("p", 9.9, 50.1, 80, name="Forge", deliver_to="q", quantities={"pallets": 1}),
            Customer("q", 9.8, 50.0, name="Wharf", latest=490),
            Customer("x", 10.3, 50.1, 5000, name="Quarry", details={"Phone": "01632 960002"}),
        ),
        "vehicles": (
            Vehicle("V1", "D", 500, 2000, 480, name="Van", skills=["fridge"], reload_depots=["D"],
                    breaks=lunch, capacities={"pallets": 3}, fuel="diesel", use_empty=10,
                    use_full=15, fixed_cost=50, cost_per_hour=12),
            Vehicle("V2", "D", 400, 2000, 480, name="Van", open_end=True, fuel="power",
                    use_empty=30, use_full=40, cost_per_km=0.1),
        ),
        "coordinates": "geographic",
        "distances": 10 * (1 - np.eye(7)),
        "durations": 10.5 * (1 - np.eye(7)),
        "fuels": {"diesel": Fuel("litres", 2.5, 1.5), "power": Fuel("kWh", 0.2, 0.25)},
        "currency": "£",
    }  # fmt: skip
    return Instance(**(fields | changes))


# V1 leaves at 08:54:45 and is back at 11:52:15. It uses (14 + 11 + 10 + 15 + 10) / 10 = 6 litres.
# V2 drives from 08:00 to 08:21, is 11 minutes late, and uses (30 + 32) / 10 = 6.2 kWh.
BUSY_ROUTES = (
    Route.of("V1", ("a", "b", Reload("D"), Break(30, 616.25), "c"), "D", departure=534.75),
    Route("V2", ("p", "q"), None),
)
BUSY_TOTALS = {
    "distance": 70,
    "hours": (177.5 + 21) / 60,
    "co2": 6 * 2.5 + 6.2 * 0.2,
    "money": 50 + 12 * 177.5 / 60 + 6 * 1.5 + 2 + 6.2 * 0.25,
}
LEFT_OUT = (Unserved("x", "too heavy: 5,000 kg"),)


def busy_export(key, **more):
    return exported(key, busy_day(), BUSY_ROUTES, unserved=LEFT_OUT, **more)


def rows_of(data, delimiter=","):
    text = io.StringIO(data.decode("utf-8-sig"), newline="")
    return list(csv.DictReader(text, delimiter=delimiter))
