import random
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from emvrp_core.figures.maps.backdrop import credit_html
from emvrp_core.model.instance import Roads
from emvrp_core.model.legs import great_circle_km
from emvrp_core.paths import home
from emvrp_core.travel.extract import streets
from emvrp_core.travel.roads import with_extract
from emvrp_core.travel.shapes import leg_shapes, main_streets, road_gaps, shapes_note
from emvrp_core.travel.wording import distances_in_use
from tests.support.instances import tiny
from tests.support.town import river_round, river_town, spots_of, street


def length_km(line):
    points = np.array(line)
    return great_circle_km(*points[:-1].T, *points[1:].T).sum()


def test_a_leg_runs_from_door_to_door_over_the_bridge(drive):
    routed = drive(river_town(), (-0.1, 0.5), (0.5, 1.5)).instance
    line = leg_shapes(routed)(0, 1)
    assert spots_of(line) == [
        (-0.1, 0.5),
        (0, 0.5),
        (0, 1),
        (0, 2),
        (0.4, 2),
        (0.4, 1.5),
        (0.5, 1.5),
    ]
    assert [line[0], line[-1]] == [(place.x, place.y) for place in routed.places]
    assert shapes_note(routed) is None


@pytest.mark.parametrize("seed", range(3))
def test_every_leg_is_as_long_as_the_matrix_says(drive, seed):
    rng = random.Random(seed)
    blocks = [((x, y), (x + dx, y + 1 - dx)) for x in range(4) for y in range(4) for dx in (0, 1)]
    ways = [
        street(
            *ends, oneway=rng.choice(["yes", "-1", "no", "no"]), maxspeed=rng.choice("359") + "0"
        )
        for ends in blocks
    ]
    ways.append(street((0, 0), (-1, 0), (-1, -1), (0, -1), (0, 0)))
    spots = [(0, 0), (-1, -0.5), (-0.2, 0), (0, -0.2), (2, 2), (2, 2)]
    spots += [(rng.randint(0, 2), rng.uniform(0, 3)) for _ in range(6)]
    routed = drive(ways, *spots).instance
    shapes = leg_shapes(routed)
    driven = [leg for leg in permutations(range(len(spots)), 2) if routed.distances[leg] < np.inf]
    assert len(driven) > 50
    for leg in driven:
        on_road = length_km(shapes(*leg)) - road_gaps(routed)[list(leg)].sum() / 1000
        assert on_road == pytest.approx(routed.distances[leg], abs=0.002)


def test_a_leg_with_no_way_has_no_shape(drive):
    assert leg_shapes(drive(river_town(), (0, 0), (0, 1), (-2, 0)).instance)(0, 2) is None


def test_without_roads_there_is_nothing_to_draw_or_explain():
    plain = river_round()
    assert (leg_shapes(plain), shapes_note(plain), main_streets(plain)) == (None, None, ())


def test_a_lost_source_is_explained_and_can_be_added_again(on_roads, town_file):
    moved = town_file.rename(town_file.with_name("moved.osm.pbf"))
    shutil.rmtree(home())
    assert (leg_shapes(on_roads), main_streets(on_roads)) == (None, ())
    assert "drawn as straight lines" in shapes_note(on_roads)
    assert "river.osm.pbf is no longer" in shapes_note(on_roads)
    with_extract(river_round(), moved)
    assert len(leg_shapes(on_roads)(0, 1)) > 2
    assert shapes_note(on_roads) is None


def test_the_background_joins_streets_of_one_rank_and_keeps_their_corners(on_roads):
    drawn = {
        layer.rank: [spots_of(line) for line in layer.lines] for layer in main_streets(on_roads)
    }
    assert drawn == {
        1: [[(0, -1), (0, 2), (0.4, 2)]],
        2: [[(0.4, 2), (0.4, -1)]],
        3: [[(0.4, 0), (1.4, 0), (1.4, 1), (0.4, 1)]],
    }


def test_a_crowded_background_loses_local_streets_and_bends(drive, monkeypatch):
    monkeypatch.setattr(streets, "MOST_POINTS", 20)
    main = street(*((x / 10, x % 2 / 50) for x in range(51)), highway="primary")
    local = [street((x / 2, 0), (x / 2, 1)) for x in range(10)]
    (layer,) = main_streets(drive([main, *local], (0, 0), (1, 0)).instance)
    (line,) = map(spots_of, layer.lines)
    assert (layer.rank, line[0], line[-1]) == (1, (0, 0), (5, 0))
    assert len(line) <= 20


def test_one_sentence_says_which_distances_are_in_use(on_roads):
    table = np.ones((4, 4))
    cases = {
        "Straight-line distances, driven at speed 1.": tiny(),
        "Straight-line distances × 1.3 for detours, driven at 40 km/h.": replace(
            river_round(), detour_factor=1.3
        ),
        "Straight-line distances, travel times from your own table.": tiny(durations=table),
        "Distances from your own table, driven at speed 2.": tiny(distances=table, speed=2),
        "Distances and travel times from your own tables.": tiny(distances=table, durations=table),
        "Road distances and driving times, from the map file river.osm.pbf.": on_roads,
        "Road distances and driving times, from an OSRM routing server.": replace(
            on_roads, roads=Roads("osrm", "OSRM server")
        ),
    }
    assert [distances_in_use(instance) for instance in cases.values()] == list(cases)


def test_importing_loads_no_routing_library():
    code = (
        "import sys, emvrp_core.travel.shapes, emvrp_core.travel.places;"
        "print(*{'osmium', 'scipy', 'requests'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


@pytest.mark.parametrize(
    ("credit", "html"),
    [
        (
            "© [Tiles & Co](https://example.org/a?b=1&c)",
            '© <a href="https://example.org/a?b=1&amp;c"',
        ),
        ('&copy; <a href="https://example.org">Tiles</a>', '© <a href="https://example.org"'),
        ("<b>Tiles</b> [x](file:///x)", "&lt;b&gt;Tiles&lt;/b&gt; [x](file:///x)"),
    ],
)
def test_a_credit_may_hold_web_links_and_is_otherwise_text(credit, html):
    assert credit_html(credit).startswith(html)
