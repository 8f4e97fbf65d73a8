from emvrp_core.analysis.fairness import shortfall_text, workload_text
from emvrp_core.analysis.yardstick import evenness_text, steadiness_text, yardstick
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Fairness
from tests.support.replans import line

DAY = line("quantity", spare=True)
# By hand: 6,000 + 600, and 2,000 + 100 beside 6,000 + 500.
ONE, TWO = score_plans(
    DAY, [[Route("V", "cba", "D")], [Route("V", "a", "D"), Route("W", "cb", "D")]]
)
FREE = yardstick(DAY, Front((ONE,), "search"), {"a": "V", "b": "W", "c": "W"})


def test_steadiness_is_priced_against_the_free_plan_that_is_as_punctual():
    assert steadiness_text(DAY, TWO, 0, FREE) == (
        "Steadiness costs 30.3% more energy against a free solve, "
        "which would move 2 stops instead of 0."
    )
    assert "costs nothing" in steadiness_text(DAY, ONE, 2, FREE)


def test_stops_left_out_are_the_price_and_not_a_saving():
    (fewer,) = score_plans(DAY, [[Route("V", "a", "D")]])
    assert "2 more stops not served" in evenness_text(DAY, fewer, Fairness("stops", 0), FREE)


def test_waiting_does_not_lengthen_a_working_day():
    day = line("quantity", spare=True, edit={"a": {"earliest": 60}})
    result = evaluate(day, TWO)
    assert workload_text(day, result) == "Longest day: 70, W. Shortest: 25, V."
    assert "differ by 45" in shortfall_text(day, result, Fairness("hours", 40))
    assert not shortfall_text(day, result, Fairness("stops", 1, "all"))
