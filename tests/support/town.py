"""Made-up maps. A spot is (km east, km north) of a point on the equator, so lengths are plain."""

import math

import osmium

from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.legs import EARTH_RADIUS_KM

DEGREES_PER_KM = 180 / math.pi / EARTH_RADIUS_KM
VAN = Vehicle("van", "D", 1000, 2000)
LORRY = Vehicle("lorry", "D", 6000, 6000, height=3.6, width=2.5, length=8)


def lon_lat(x, y):
    return 10 + x * DEGREES_PER_KM, y * DEGREES_PER_KM


def spots_of(line):
    return [(round((x - 10) / DEGREES_PER_KM, 2), round(y / DEGREES_PER_KM, 2)) for x, y in line]


def street(*spots, **tags):
    return spots, {"highway": "residential"} | tags


def tags_of(text):
    return dict(pair.split("=", 1) for pair in text.split("|") if pair)


def write_map(path, ways, nodes=None, restrictions=(), missing=(), relations=()):
    """Ways meet where they share a spot. A restriction is (way number, spot, way number, tags).

    Other relations are (members, tags), and a member is (role, a way's number or a node's spot).
    """
    spots = dict.fromkeys([*(spot for line, _ in ways for spot in line), *(nodes or ())])
    ids = {spot: number for number, spot in enumerate(spots, 1)}
    make = osmium.osm.mutable
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for spot, id in ids.items():
            if spot not in missing:
                tags = (nodes or {}).get(spot, {})
                writer.add_node(make.Node(id=id, location=lon_lat(*spot), tags=tags))
        for id, (line, tags) in enumerate(ways, 1):
            given = {key: value for key, value in tags.items() if value is not None}
            writer.add_way(make.Way(id=id, nodes=[ids[spot] for spot in line], tags=given))
        turns = [
            ([("from", start), ("via", via), ("to", end)], {"type": "restriction"} | tags)
            for start, via, end, tags in restrictions
        ]
        for id, (parts, tags) in enumerate([*turns, *relations], 1):
            members = [("n", ids[m], role) if m in ids else ("w", m + 1, role) for role, m in parts]
            writer.add_relation(make.Relation(id=id, members=members, tags=tags))
    return path


def stop(id, x, y, **fields):
    return Customer(id, *lon_lat(x, y), **fields)


def round_of(depot, *spots):
    """Depot D, and stops numbered from 1, which are also their rows."""
    stops = [stop(str(number), *spot) for number, spot in enumerate(spots, 1)]
    fleet = [Vehicle("van", "D", 1000, 1000)]
    return Instance("town", [Depot("D", *lon_lat(*depot))], stops, fleet, "geographic", 40)


def river_town():
    """Two banks 0.4 km apart with one bridge, 2 km north, and a one-way loop on the east bank."""
    return [
        street((0, -1), (0, 0), (0, 1), (0, 2), highway="secondary"),
        street((0, 2), (0.4, 2), highway="secondary", bridge="yes"),
        street((0.4, 2), (0.4, 1), (0.4, 0), (0.4, -1), highway="tertiary"),
        street((0.4, 0), (1.4, 0), (1.4, 1), (0.4, 1), oneway="yes"),
    ]


def river_round():
    return round_of((0, 0.5), (0.4, 0.5), (0.9, 0), (1.4, 0.5), (0, -0.5))


def bridge_town(**limit):
    """From (0, 0) to (1, 0) it is 1 km over the weak bridge, or 5 km round by the north.

    Another weak bridge is the only way to the island street from (1.5, 0) to (3, 0).
    """
    limit = {"bridge": "yes"} | (limit or {"maxweight": "7.5"})
    return [
        street((-1, 0), (0, 0), (0, 2), (1, 2), (1, 0)),
        street((0, 0), (1, 0), **limit),
        street((1, 0), (1.2, 0), **limit),
        street((1.2, 0), (3, 0)),
    ]


def house(number, street=None, **more):
    tags = {"housenumber": number, "street": street} | more
    return {f"addr:{key}": value for key, value in tags.items() if value}


def write_two_villages(path):
    """Altdorf, with a border, lies around (0, 0), and Neustadt 4 km east. One road joins them."""
    ways = [
        street((-1, 0), (0, 0), (1, 0), (3, 0), (4, 0), (5, 0), name="Hauptstraße"),
        street((0, 0), (0, 1), name="Mühlenweg"),
        street((1, 0), (1, 1), name="St. Martin Street"),
        street((4, 0), (4, 1), name="Kirchgasse"),
        street((-1, 0), (-1, 1), name="Kirchgasse"),
        street((5, 0), (5, 1), name="Rue du 8 Mai"),
        street((3, 0), (3, 1), name="5th Avenue"),
        (
            [(0.3, 0.02), (0.32, 0.02), (0.32, 0.04), (0.3, 0.04), (0.3, 0.02)],
            house("3-7", "Hauptstraße"),
        ),
        ([(0.02, 0.1), (0.02, 0.9)], {"addr:interpolation": "even"}),
        ([(-2, -2), (1.5, -2), (1.5, 2)], {}),
        ([(1.5, 2), (-2, 2), (-2, -2)], {}),
        ([(4.5, 0.02), (4.52, 0.02), (4.52, 0.04), (4.5, 0.02)], {}),
    ]
    nodes = {
        (0, -0.2): {"place": "village", "name": "Altdorf", "postal_code": "1111"},
        (4, -0.2): {"place": "village", "name": "Neustadt"},
        (-0.5, 0.02): house("1", "Hauptstr."),
        (3.5, 0.02): house("1", "Hauptstraße", postcode="2222", city="Neustadt"),
        (3.8, 0.02): house("12", "Hauptstraße", postcode="2222"),
        (0.8, 0.02): house("12 A", "Hauptstraße"),
        (0.02, 0.1): house("2", "Mühlenweg"),
        (0.02, 0.9): house("10", "Mühlenweg"),
        (1.02, 0.5): house("221b", "St. Martin Street"),
        (4.02, 0.5): house("9"),
        (5.02, 0.5): house("4", "Rue du 8 Mai"),
        (3.02, 0.5): house("350", "5th Avenue"),
        (5.1, 0.9): house("6", place="Eichhof"),
    }
    border = {"type": "boundary", "boundary": "administrative", "admin_level": "8"}
    relations = [
        ([("outer", 9), ("outer", 10)], border | {"name": "Altdorf"}),
        (
            [("street", 3), ("house", (4.02, 0.5))],
            {"type": "associatedStreet", "name": "Kirchgasse"},
        ),
        ([("outer", 11)], {"type": "multipolygon"} | house("30", "Hauptstraße")),
        ([], border | {"admin_level": "2", "name": "Utopia"}),
    ]
    return write_map(path, ways, nodes, relations=relations)
