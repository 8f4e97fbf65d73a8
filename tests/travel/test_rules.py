import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emvrp_core.travel.rules import values
from emvrp_core.travel.rules.junctions import passage, turn_rule
from emvrp_core.travel.rules.ways import road
from emvrp_core.travel.sizes import CAR, Size
from tests.support.town import tags_of

VAN = Size("van", 3.5, 2.6, 2.0, 6.0)
LORRY = Size("lorry", 12.0, 3.7, 2.5, 9.0)
BICYCLE = Size("bicycle", 0.25, 1.8, 0.9, 2.6)


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("highway=residential", 25, 25),
        ("highway=residential|oneway=yes", 25, 0),
        ("highway=residential|oneway=-1", 0, 25),
        ("highway=residential|oneway=yes|oneway:motor_vehicle=no", 25, 25),
        ("highway=residential|junction=roundabout", 25, 0),
        ("highway=motorway", 90, 0),
        ("highway=motorway|oneway=no", 90, 90),
        ("highway=primary|maxspeed=50", 40, 40),
        ("highway=primary|maxspeed=30 mph", 38.6, 38.6),
        ("highway=primary|maxspeed=DE:urban", 40, 40),
        ("highway=primary|maxspeed=CH:rural", 64, 64),
        ("highway=primary|maxspeed=DE:zone30", 24, 24),
        ("highway=primary|maxspeed=signals", 65, 65),
        ("highway=primary|maxspeed=0", 65, 65),
        ("highway=primary|maxspeed=50|maxspeed:backward=30", 40, 24),
        ("highway=primary|maxspeed=100|surface=gravel", 40, 40),
        ("highway=primary|access=no|motorcar=yes", 65, 65),
        ("highway=primary|motor_vehicle:backward=no", 65, 0),
        ("highway=primary|motor_vehicle=agricultural;delivery", 65, 65),
        ("highway=primary|maxheight=12'6\"", 65, 65),
        ("highway=track|motor_vehicle=yes", 10, 10),
        ("route=ferry|motorcar=yes", 5, 5),
    ],
)
def test_speeds_by_direction(tags, forward, backward):
    found = road(tags_of(tags))
    assert (found.forward.kmh, found.backward.kmh) == pytest.approx((forward, backward), abs=0.05)


@pytest.mark.parametrize(
    "tags",
    [
        "highway=track",
        "highway=footway|access=yes",
        "highway=primary|access=no",
        "highway=primary|access=yes|motor_vehicle=forestry",
        "highway=primary|oneway=reversible",
        "highway=primary|maxheight=1.8",
        "highway=primary|maxweight=1500 kg",
        "highway=service|area=yes",
        "highway=service|service=emergency_access",
        "route=ferry",
    ],
)
def test_closed_to_cars(tags):
    assert not road(tags_of(tags)).is_open


@pytest.mark.parametrize(
    ("tags", "seconds"),
    [
        ("highway=crossing", 0),
        ("highway=traffic_signals", 2),
        ("barrier=gate", 60),
        ("barrier=gate|access=no", math.inf),
        ("barrier=bollard", math.inf),
        ("barrier=bollard|motorcar=yes", 0),
        ("barrier=toll_booth", 0),
        ("barrier=height_restrictor|maxheight=1.9", math.inf),
    ],
)
def test_delays_at_nodes(tags, seconds):
    assert passage(tags_of(tags)).seconds == seconds


@pytest.mark.parametrize(
    ("tags", "rule"),
    [
        ("restriction=no_left_turn", "no"),
        ("restriction:motorcar=only_straight_on", "only"),
        ("restriction=no_left_turn|except=bus; motorcar", None),
        ("restriction:bicycle=no_left_turn", None),
        ("restriction=no_right_turn_on_red", None),
    ],
)
def test_turn_rules(tags, rule):
    assert turn_rule(tags_of(tags)) == rule


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (values.metres, "5'9\"", 1.7526),
        (values.metres, "12' 6\"", 3.81),
        (values.metres, "13 ft 6 in", 4.1148),
        (values.metres, "3,8 m", 3.8),
        (values.metres, "380 cm", 3.8),
        (values.metres, "default", 0),
        (values.tonnes, "7.5", 7.5),
        (values.tonnes, "7,5 t", 7.5),
        (values.tonnes, "7500 kg", 7.5),
        (values.tonnes, "10 st", 9.0718),
        (values.tonnes, "12,000 lbs", 5.4431),
        (values.seconds, "PT1H30M", 5400),
        (values.seconds, "P1DT45S", 86445),
        (values.seconds, "PT01:30:00", 5400),
        (values.seconds, "1:30", 5400),
        (values.seconds, "45", 2700),
        (values.seconds, "P1M", 0),
    ],
)
def test_units(read, text, value):
    assert read(text) == pytest.approx(value, abs=1e-4)


def use(tags, size):
    lanes = road({"highway": "secondary"} | tags_of(tags), size)[:2]
    return "".join("-" if not lane.kmh else "d" if lane.access_only else "y" for lane in lanes)


@pytest.mark.parametrize(
    ("tags", "van", "lorry", "bicycle"),
    [
        ("maxweight=7.5", "yy", "--", "yy"),
        ("maxweight=3.5", "yy", "--", "yy"),
        ("maxweight=12", "yy", "yy", "yy"),
        ("maxweight=13 st", "yy", "--", "yy"),
        ("maxweight=2.8", "--", "--", "yy"),
        ("maxweight:backward=7.5", "yy", "y-", "yy"),
        ("maxweight=7.5|maxweight:forward=20", "yy", "y-", "yy"),
        ("maxweightrating:hgv=3", "yy", "--", "yy"),
        ("maxweightrating=20|maxweight=7.5", "yy", "--", "yy"),
        ("maxweight=7.5|maxweight:conditional=none @ destination", "yy", "dd", "yy"),
        ("maxweight=3|maxweight:conditional=7.5 @ (delivery)", "dd", "--", "yy"),
        ("maxweight=7.5|maxweight:destination=none", "yy", "dd", "yy"),
        ("maxweight=7.5|maxweight:conditional=none @ (psv; agricultural)", "yy", "--", "yy"),
        ("maxweight=7.5|hgv=destination", "yy", "--", "yy"),
        ("maxheight=3.5", "yy", "--", "yy"),
        ("maxheight=4|maxheight:physical=2.5", "--", "--", "yy"),
        ("maxheight=none", "yy", "yy", "yy"),
        ("maxwidth=2.2", "yy", "--", "yy"),
        ("narrow=yes", "yy", "--", "yy"),
        ("maxlength=25'", "yy", "--", "yy"),
        ("hgv=no", "yy", "--", "yy"),
        ("hgv:forward=no", "yy", "-y", "yy"),
        ("hgv=destination", "yy", "dd", "yy"),
        ("hgv=no|hgv:conditional=yes @ delivery", "yy", "dd", "yy"),
        ("hgv:conditional=no @ (weight>7.5)", "yy", "--", "yy"),
        ("hgv:conditional=no @ (weight>=18)", "yy", "yy", "yy"),
        ("motor_vehicle:conditional=destination @ (length > 8 m)", "yy", "dd", "yy"),
        ("hgv:conditional=no @ (22:00-06:00)", "yy", "yy", "yy"),
        ("goods=no", "--", "--", "yy"),
        ("motorcar=no", "--", "--", "yy"),
        ("motor_vehicle=no|motorcar=yes", "yy", "--", "yy"),
        ("access=no|hgv=designated", "--", "yy", "--"),
        ("oneway:hgv=yes", "yy", "y-", "yy"),
        ("oneway=yes|oneway:bicycle=no", "y-", "y-", "yy"),
        ("oneway=yes|cycleway=opposite_lane", "y-", "y-", "yy"),
        ("oneway=yes", "y-", "y-", "y-"),
        ("bicycle=use_sidepath", "yy", "yy", "--"),
        ("motorroad=yes", "yy", "yy", "--"),
        ("highway=motorway", "y-", "y-", "--"),
        ("highway=cycleway", "--", "--", "yy"),
        ("highway=cycleway|width=0.8", "--", "--", "--"),
        ("highway=path|cargo_bike=no", "--", "--", "--"),
        ("highway=pedestrian|motor_vehicle=delivery", "dd", "dd", "yy"),
    ],
)
def test_who_may_use_a_way(tags, van, lorry, bicycle):
    assert [use(tags, size) for size in (VAN, LORRY, BICYCLE)] == [van, lorry, bicycle]


@pytest.mark.parametrize(
    ("tags", "size", "kmh"),
    [
        ("highway=motorway|maxspeed=130", VAN, 104),
        ("highway=motorway|maxspeed=130", LORRY, 80),
        ("highway=motorway|maxspeed=130|maxspeed:hgv=60", LORRY, 60),
        ("highway=primary|maxspeed=100", LORRY, 60),
        ("highway=primary|maxspeed=50|maxspeed:hgv=30", LORRY, 24),
        ("highway=primary|maxspeed=50|maxspeed:hgv=30", VAN, 40),
        ("highway=primary|maxspeed:conditional=30 @ (weight>7.5)", LORRY, 24),
        ("highway=primary|maxspeed=100", BICYCLE, 15),
        ("highway=track|surface=gravel", BICYCLE, 6),
        ("highway=footway", BICYCLE, 4),
    ],
)
def test_speeds_by_vehicle(tags, size, kmh):
    assert road(tags_of(tags), size).forward.kmh == pytest.approx(kmh)


@pytest.mark.parametrize(
    ("tags", "passes"),
    [
        ("barrier=bollard", [False, False, True]),
        ("barrier=height_restrictor|maxheight=3", [True, False, True]),
        ("barrier=lift_gate|access=yes|maxheight=3", [True, False, True]),
        ("hgv=no", [True, False, True]),
        ("barrier=cycle_barrier|opening=0.7", [False, False, False]),
        ("highway=crossing|bicycle=no", [True, True, True]),
    ],
)
def test_who_passes_a_node(tags, passes):
    sizes = VAN, LORRY, BICYCLE
    assert [passage(tags_of(tags), size).seconds < math.inf for size in sizes] == passes


def test_a_turn_restriction_binds_the_vehicles_that_it_names():
    for tags, rules in (
        ("restriction:hgv=no_left_turn", [None, "no", None]),
        ("restriction=no_left_turn|except=bicycle;hgv", ["no", None, None]),
    ):
        assert [turn_rule(tags_of(tags), size) for size in (VAN, LORRY, BICYCLE)] == rules


KEYS = ("maxspeed", "width", "maxheight", "access", "oneway", "duration", "lanes", "surface")
KEYS += ("maxweight", "maxweight:conditional", "hgv:conditional", "maxspeed:hgv")


@given(
    st.sampled_from([{"highway": "primary"}, {"route": "shuttle_train"}]),
    st.dictionaries(st.sampled_from(KEYS), st.text("0123456789.,:;-²٣ mphft'@()>PT")),
    st.sampled_from([CAR, LORRY, BICYCLE]),
)
def test_any_tag_values_give_a_closed_way_or_usable_speeds(kind, tags, size):
    found = road(kind | tags, size)
    assert all(0 <= lane.kmh < math.inf for lane in found[:2])
    assert 0 <= found.crossing_seconds < math.inf
