import copy
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emvrp_core.formats.export.vroom_solution import polyline
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.routes.reading import read_routes
from emvrp_core.formats.vroom.reading import read_vroom
from emvrp_core.model.errors import InputError
from emvrp_core.model.parts import WindowBreak
from emvrp_core.model.plan import Route
from tests.support.plans import exported
from tests.support.shared import shared_json

DAY = 1_772_409_600  # 2 March 2026, 00:00 UTC
HOUR = 3600
PROBLEM = {
    "vehicles": [
        {
            "id": 7, "description": "Van", "start_index": 0, "end_index": 0, "capacity": [10, 4],
            "skills": [1], "time_window": [DAY + 8 * HOUR, DAY + 17 * HOUR], "max_tasks": 5,
            "breaks": [
                {"id": 9, "service": 1800, "time_windows": [[DAY + 8 * HOUR, DAY + 9 * HOUR]]},
            ],
            "max_distance": 90_000, "costs": {"fixed": 500, "per_km": 20, "per_hour": 0},
        },
        {"id": 8, "start_index": 2, "capacity": [5, 1], "profile": "bike", "speed_factor": 0.5},
    ],
    "jobs": [
        {
            "id": 1, "description": "Mill", "location_index": 1, "delivery": [3, 1], "skills": [1],
            "service": 300, "setup": 60, "priority": 40,
            "time_windows": [[DAY + 13 * HOUR, DAY + 15 * HOUR], [DAY + 8 * HOUR, DAY + 10 * HOUR]],
        },
    ],
    "shipments": [
        {
            "amount": [2, 1],
            "pickup": {"id": 1, "location_index": 1},
            "delivery": {"id": 2, "location_index": 2},
        },
    ],
    "matrices": {
        "car": {
            "durations": [[0, 600, 1200], [600, 0, 900], [1200, 900, 0]],
            "distances": [[0, 5000, 9000], [5000, 0, 7000], [9000, 7000, 0]],
        },
        "bike": {"durations": [[0, 1800, 3600], [1800, 0, 2700], [3600, 2700, 0]]},
    },
}  # fmt: skip


def read(problem):
    return read_vroom(problem, "problem.json", ReadOptions())


def changed(path, value):
    problem = entry = copy.deepcopy(PROBLEM)
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] = value
    return problem


def test_jobs_shipments_skills_breaks_windows_matrices_and_costs_are_read():
    instance = read(PROBLEM).instance
    mill, pickup, drop = instance.customers
    assert (mill.earliest, mill.latest, mill.closed) == (480, 900, ((600, 780),))
    assert (mill.delivery, dict(mill.deliveries), mill.skills) == (3, {"amount 2": 1}, ("1",))
    assert (mill.service, mill.setup, mill.priority, instance.max_late) == (5, 1, 41, 0)
    assert (pickup.id, pickup.quantity, pickup.deliver_to, drop.id) == ("pickup 1", 2, "2", "2")
    van, bike = instance.vehicles
    assert (van.shift_start, van.shift_end, van.breaks) == (480, 1020, (WindowBreak(480, 540, 30),))
    assert (van.max_stops, van.max_distance, dict(van.capacities)) == (5, 90, {"amount 2": 4})
    assert (van.fixed_cost, van.cost_per_km, van.cost_per_hour) == (500, 20, 0)
    assert (instance.objective, bike.cost_per_hour) == ("money", 3600)
    assert (bike.open_end, bike.profile, bike.speed_factor) == (True, "bike", 0.5)
    assert instance.distances[0].tolist() == [0, 9, 5, 5, 9]
    assert instance.profiles["bike"].durations[1].tolist() == [60, 0, 45, 45, 0]


def test_whatever_is_not_applied_is_named():
    problem = changed(("vehicles", 0, "max_travel_time"), 100) | {"options": {"g": True}}
    problem["vehicles"][0]["costs"]["per_task_hour"] = 5
    problem["vehicles"][0]["breaks"][0]["max_load"] = [0, 0]
    problem["vehicles"][1]["steps"] = [{"type": "start"}]
    problem["matrices"]["car"]["costs"] = problem["matrices"]["car"]["durations"]
    note = read(problem).notes[-1]
    keys = ("max_travel_time", "options", "per_task_hour", "max_load", "steps", "costs")
    assert all(f"'{key}'" in note for key in keys)
    assert not any("not applied" in note for note in read(PROBLEM).notes)


def test_a_solution_has_the_problem_s_ids_indexes_and_clock():
    instance = read(PROBLEM).instance
    listed = b"vehicle,id,kind\n7,1,stop\n7,pickup 1,stop\n7,,break\n7,2,stop\n"
    routes = read_routes(instance, listed, "routes.csv").routes
    solution = json.loads(exported("vroom", instance, routes))
    [route] = solution["routes"]
    fields = ("type", "id", "location_index", "setup", "service", "load")
    assert [
        (*map(step.get, fields), step["arrival"] - DAY - 8 * HOUR) for step in route["steps"]
    ] == [
        ("start", None, 0, 0, 0, [3, 1], 0),
        ("job", 1, 1, 60, 300, [0, 0], 600),
        ("pickup", 1, 1, 0, 0, [2, 1], 960),
        ("break", 9, None, 0, 1800, [2, 1], 960),
        ("delivery", 2, 2, 0, 0, [0, 0], 3660),
        ("end", None, 0, 0, 0, [0, 0], 4860),
    ]
    totals = {"cost": 500 + 20 * 21, "duration": 2700, "distance": 21_000, "priority": 40}
    assert route.items() >= {"vehicle": 7, "description": "Van", **totals}.items()
    assert solution["summary"].items() >= {"routes": 1, "delivery": [5, 2], **totals}.items()
    assert read_routes(instance, json.dumps(solution).encode(), "answer.json").routes == routes


def test_our_answer_to_vroom_s_example_is_vroom_s_own():
    instance = read(shared_json("data/vroom/example_2.json")).instance
    theirs = shared_json("data/vroom/example_2_sol.json")
    ours = json.loads(exported("vroom", instance, [Route("0", ("1414", "1515"), "Depot 2")]))
    [our_route], [their_route] = ours["routes"], theirs["routes"]
    for our, their in zip(our_route.pop("steps"), their_route.pop("steps"), strict=True):
        assert our.items() >= their.items()
    assert our_route.items() >= their_route.items()
    assert ours["summary"].items() >= theirs["summary"].items()


def test_vroom_s_own_solution_keeps_our_reading_of_its_problem():
    instance = read(shared_json("data/vroom/example_1.json")).instance
    solution = json.dumps(shared_json("data/vroom/example_1_sol.json")).encode()
    result = read_routes(instance, solution, "solution.json")
    assert [route.stops for route in result.routes] == [("1", "2", "5"), ("6", "4", "3")]
    assert instance.vehicles[0].shift_start == 480
    # Without its roads the times differ, and nothing else may.
    assert {breach.rule for breach in result.evaluation.breaches} <= {"shift_end", "window_break"}


def test_the_geometry_is_the_example_of_the_polyline_format():
    points = [(-120.2, 38.5), (-120.95, 40.7), (-126.453, 43.252)]
    assert polyline(points) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("jobs", 0, "location_index"), 3, r"jobs\[0\]: the index 3 is outside"),
        (("jobs", 0, "location"), [52, 200], r"jobs\[0\], location: .* \[longitude, latitude\]"),
        (("jobs", 0, "time_windows"), [[9, 5]], "the start first"),
        (("jobs", 0, "delivery"), [1, 1, 1], "3 amounts"),
        (("jobs",), [PROBLEM["jobs"][0]] * 2, "another job has the id 1"),
        (("jobs",), [{}] * 10_001, "the limit is 10,000"),
        (("shipments", 0, "delivery"), None, "needs both"),
        (("vehicles", 1, "start_index"), None, "neither"),
        (("vehicles", 1, "profile"), "truck", "'truck' has no durations"),
        (("matrices", "car", "distances"), [[0, 1], [1]], "square table"),
    ],
)
def test_a_faulty_problem_is_told_what_and_where(path, value, message):
    with pytest.raises(InputError, match=message):
        read(changed(path, value))


def paths(entry, above=()):
    keys = entry if isinstance(entry, dict) else range(len(entry) * isinstance(entry, list))
    for key in keys:
        yield (*above, key)
        if isinstance(entry[key], dict | list):
            yield from paths(entry[key], (*above, key))


@settings(max_examples=300, derandomize=True)
@given(
    st.sampled_from(list(paths(PROBLEM))),
    st.sampled_from([None, -1, 0, 1.5, 1e300, 10**400, float("nan"), "", "x", True, [], [[]], {}]),
)
def test_no_value_gives_anything_but_an_instance_or_a_clear_error(path, value):
    try:
        assert read(changed(path, value)).instance.customers
    except InputError as error:
        assert all(problem.startswith("problem.json") for problem in error.problems)
