from emvrp_core.analysis.choose import pick, recommendation_text
from emvrp_core.analysis.price import price_sentence
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, non_dominated
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.parts import Fuel
from emvrp_core.model.plan import Route


def day(near, far, coordinates="geographic", price=2):
    """Near first drives 10 + 10 + 20 km, and far first 20 + 20 + 10, at a km a minute."""
    legs = [[0, 10, 20], [10, 0, 10], [20, 20, 0]]
    stops = Customer("near", 0, 0, service=34, **near), Customer("far", 0, 0, **far)
    use = {"fuel": "diesel", "use_empty": 60, "use_full": 60} if price else {}
    fleet, fuels = [Vehicle("T", "D", 10, 1000, **use)], {"diesel": Fuel("litres", 2.5, price)}
    instance = Instance(
        "day",
        [Depot("D", 0, 0)],
        stops,
        fleet,
        coordinates,
        distances=legs,
        durations=legs,
        fuels=fuels,
    )
    orders = [[Route("T", order, "D")] for order in (("near", "far"), ("far", "near"))]
    return instance, Front(non_dominated(score_plans(instance, orders)), "search")


def test_a_plan_is_priced_against_the_on_time_one():
    assert price_sentence(*day({}, {"latest": 20}), 0) == (
        "Against the on-time plan, this saves 6 litres, 15 kg CO₂ and €12.00 a day; "
        "1 stop is late, by 34 min."
    )


def test_the_on_time_plan_is_priced_against_the_cheapest():
    assert price_sentence(*day({}, {"latest": 20}), 1) == (
        "Every stop is on time. The plan of least energy saves 6 litres, 15 kg CO₂ and €12.00 "
        "a day, but 1 stop is late, by 34 min."
    )


def test_lateness_that_no_plan_avoids_is_not_blamed_on_the_choice():
    instance, front = day({}, {"latest": 15})
    assert "Against the most punctual plan (1 stop late)" in price_sentence(instance, front, 0)
    assert "No plan is less late: 1 stop is late, by 5 min." in price_sentence(instance, front, 1)


def test_it_says_when_being_on_time_costs_almost_nothing():
    instance, front = day({}, {"latest": 20}, price=0.1)
    assert price_sentence(instance, front, 0).endswith("Being on time costs almost nothing.")
    assert "on time. That costs almost nothing." in price_sentence(instance, front, 1)


def test_without_fuel_figures_the_saving_is_a_share_of_the_objective():
    assert price_sentence(*day({}, {"latest": 20}, "planar", 0), 0) == (
        "Against the on-time plan, this saves 20% of the energy; 1 stop is late, by 34."
    )


def test_recommended_takes_lateness_only_where_it_pays_for_itself():
    instance, front = day({}, {"latest": 20})  # 34 late minutes save €12, or 35.3 cents each
    assert [pick(front, "recommended", instance, p) for p in (None, 0.36, 0.35)] == [1, 1, 0]


def test_without_money_lateness_is_weighed_against_driving():
    instance, front = day({}, {"latest": 20}, "planar", 0)  # 34 late save 10 of driving
    assert [pick(front, "recommended", instance, p) for p in (None, 0.30, 0.29)] == [1, 1, 0]
    assert "10 times as much as driving" in recommendation_text(instance)


def test_one_plan_means_no_trade_off():
    assert price_sentence(*day({}, {}), 0).startswith("There is no trade-off")
