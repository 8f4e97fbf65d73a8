import pytest

from emvrp_core import InputError
from emvrp_core.formats.benchmark.reading import read_benchmark
from tests.support.benchmark_texts import CORDEAU, LI_LIM, MULTI_TRIP, SOLOMON, VRPLIB
from tests.support.damage import damaged
from tests.support.shared import shared_json, shared_path


def with_rules(text):
    return read_benchmark(text, "f.txt", rules=True).instance


def pairs_of(instance):
    return [(stop.quantity, stop.delivery, stop.deliver_to) for stop in instance.customers]


@pytest.mark.parametrize("text", [LI_LIM, LI_LIM.replace("\t", "  ").replace("\n", " \r\n")])
@pytest.mark.parametrize("deliveries", [False, True])
def test_li_and_lim_pairs_need_no_flag(text, deliveries):
    instance = read_benchmark(text, "f.txt", deliveries=deliveries).instance
    assert pairs_of(instance) == [(0, 0, None), (10, 0, "1")]
    assert (len(instance.vehicles), instance.customers[0].latest) == (3, 90)


def test_lkh_pairs():
    links = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 7 1 50 2 0 3\n3 -7 0 99 0 2 0\nEOF"
    text = VRPLIB.partition("DEMAND_SECTION")[0].replace("CVRP", "PDPTW") + links
    assert pairs_of(read_benchmark(text, "f.vrp").instance) == [(7, 0, "2"), (0, 0, None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LI_LIM.replace("5\t0\t1", "5\t0\t9"), "stop 1 is paired with 2, which does not name it"),
        (LI_LIM.replace("-10", "-11"), "stop 1 has the demand -11"),
        (LI_LIM.replace("\t0\t1\n", "\n"), "line 4: expected 9 numbers"),
        (MULTI_TRIP.replace("1 1\n2\n", "1 3\n2\n"), "vehicle 1 reloads at a node that is not"),
        (MULTI_TRIP.replace("2 3\nV", "2 9\nV"), "node 9, which is not a customer"),
        (MULTI_TRIP.replace("3 40\n", ""), "RELEASE_TIME_SECTION has no line for number 3"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_rule_is_told_what_and_where(text, message):
    with pytest.raises(InputError, match=message):
        with_rules(text)


def test_vrplib_rules():
    instance = with_rules(MULTI_TRIP)
    fleet = [
        (v.reload_depots, v.max_trips, v.max_duration, v.fixed_cost, v.skills)
        for v in instance.vehicles
    ]
    assert fleet == [(("D1",), 3, 300, 100, ("access 1",)), ((), 3, 300, 70, ())]
    stops = [(stop.ready, stop.skills) for stop in instance.customers]
    assert stops == [(0, ("access 1",)), (40, ()), (0, ("access 1",))]


def test_without_the_flag_each_rule_is_named_and_none_is_applied():
    bare = MULTI_TRIP.partition("RELEASE")[0].replace("VEHICLES_MAX", "OTHER")
    loaded = read_benchmark(MULTI_TRIP, "f.vrp")
    assert loaded.instance == read_benchmark(bare, "f.vrp").instance
    assert sum("--benchmark-rules" in note for note in loaded.notes) == 6


def test_limits_and_ends():
    assert with_rules(SOLOMON).vehicles[0].shift_end == 230
    limits = [(v.max_duration, v.end_depot) for v in with_rules(CORDEAU).vehicles]
    assert limits == [(400, "D1"), (400, "D1"), (None, "D2"), (None, "D2")]
    assert with_rules(VRPLIB.replace("CVRP", "OVRP")).vehicles[0].open_end
    limited = VRPLIB.replace("CAPACITY", "DISTANCE : 200\nCAPACITY")
    assert with_rules(limited).vehicles[0].max_distance == 200
    assert with_rules("SERVICE_TIME : 10\n" + limited).vehicles[0].max_duration == 200


def test_cordeau_site_dependencies_count_bits_from_the_left():
    stops = "0 0 0 0 0 0 0\n1 3 4 0 5 1 1 2\n2 6 8 0 5 1 2 1 2\n"
    instance = with_rules("3 1 2 2\n0 80\n0 60\n" + stops)
    assert [v.skills for v in instance.vehicles] == [("access 1",), ()]
    assert [stop.skills for stop in instance.customers] == [("access 1",), ()]


def test_a_public_file_has_the_rules_of_its_published_instance():
    instance = with_rules(shared_path("data/vrplib/PR11A.vrp").read_text("utf-8"))
    published = shared_json("bench/published/mdvrptw-vidal-PR11A.json")["vehicles"]
    for field in ("max_duration", "shift_end", "depot", "end_depot"):
        assert {getattr(v, field) for v in instance.vehicles} == {v[field] for v in published}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [LI_LIM, MULTI_TRIP, CORDEAU], ids=len)
def test_damage_gives_an_instance_or_an_input_error(text):
    outcomes = set()
    for seed in range(300):
        try:
            outcomes.add(bool(with_rules(damaged(text, seed))))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}
