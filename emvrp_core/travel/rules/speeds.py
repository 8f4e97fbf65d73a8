"""How fast each kind of vehicle drives, and which roads drivers shun.

The figures for cars and bicycles are those of OSRM's profiles, so that the two sources agree.
"""

import math

from emvrp_core.travel.rules.access import conditional
from emvrp_core.travel.rules.values import Tags, first, kmh, metres
from emvrp_core.travel.sizes import Size

# Where no limit is mapped.
USUAL_KMH = {"motorway": 90, "trunk": 85, "primary": 65, "secondary": 55, "tertiary": 40}
USUAL_KMH |= {"motorway_link": 45, "trunk_link": 40, "primary_link": 30, "secondary_link": 25}
USUAL_KMH |= {"tertiary_link": 20, "unclassified": 25, "residential": 25, "living_street": 10}
USUAL_KMH |= {"service": 15, "winter_road": 20, "ice_road": 15}
FERRY_KMH = {"ferry": 5, "shuttle_train": 10}
MOVABLE_BRIDGE_KMH = 5
WALKING_KMH = 4
_OTHER_KMH = 10
_SHARE_OF_LIMIT = 0.8
# An assumption: most of Europe limits lorries to 80 or 90 on motorways, and 60 to 80 elsewhere.
_LORRY_TOP_KMH, _LORRY_OTHER_TOP_KMH = {"motorway": 80, "trunk": 70}, 60
_BICYCLE_KMH, _BICYCLE_OTHER_KMH = {"track": 12, "path": 13}, 15


def _by_name(names_by_kmh: dict[int, str]) -> dict[str, int]:
    return {name: speed for speed, names in names_by_kmh.items() for name in names.split()}


_ZONE_KMH = _by_name(
    {
        6: "walk",
        7: "de:living_street",
        10: "living_street",
        20: "lv:living_street ru:living_street",
        30: "be-bru:urban bicycle_road",
        40: "ar:urban ph:urban",
        48: "nsl_restricted",
        50: "urban",
        60: "by:urban ru:urban za:urban",
        70: "be-bru:rural be-vlg:rural se:rural",
        80: "ca-on:rural ch:rural dk:rural fi:rural fr:rural li:rural nl:rural no:rural ph:rural",
        90: "rural es:trunk",
        96: "nsl_single",
        100: "at:rural de:rural pl:rural za:rural at:trunk ch:trunk nl:trunk ro:trunk ph:motorway",
        110: "trunk ar:rural by:motorway no:motorway ru:motorway",
        112: "nsl_dual gb:motorway uk:motorway",
        120: "be:motorway ch:motorway es:motorway pt:motorway pl:expressway",
        130: "motorway",
        140: "none bg:motorway pl:motorway",
    }
) | {"de:motorway": 0}  # no limit, so the usual speed
_TOP_KMH = {
    "surface": _by_name(
        {
            80: "cement compacted fine_gravel",
            60: "paving_stones bricks metal",
            40: "unpaved gravel pebblestone ground dirt sett wood grass grass_paver tartan",
            30: "cobblestone unhewn_cobblestone clay snow",
            20: "earth sand stone rocky ice",
            15: "laterite",
            10: "mud",
        }
    ),
    "tracktype": {"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20},
    "smoothness": {
        "intermediate": 80,
        "bad": 40,
        "very_bad": 20,
        "horrible": 10,
        "very_horrible": 5,
    },
}
_BICYCLE_SURFACE_KMH = _by_name(
    {
        10: "wood metal paving_stones compacted fine_gravel ground",
        9: "sett",
        8: "dirt",
        7: "cobblestone unhewn_cobblestone",
        6: "unpaved gravel pebblestone grass_paver earth grass",
        5: "laterite",
        3: "mud sand woodchips",
    }
)
_BACK_LANES = {"alley", "driveway", "parking", "parking_aisle", "drive-through", "drive-thru"}


def speed(tags: Tags, size: Size, direction: str) -> float:
    kind, limit = tags.get("highway", ""), _limit(tags, direction)
    if size.mode == "bicycle":
        usual = _BICYCLE_KMH.get(kind, _BICYCLE_OTHER_KMH)
        return min(usual, _BICYCLE_SURFACE_KMH.get(tags.get("surface", ""), usual), limit or usual)
    usual = (
        MOVABLE_BRIDGE_KMH if tags.get("bridge") == "movable" else USUAL_KMH.get(kind, _OTHER_KMH)
    )
    tops: list[float] = [top.get(tags.get(key, ""), math.inf) for key, top in _TOP_KMH.items()]
    own = [value for value, _ in conditional(tags, "maxspeed", size)]
    if size.mode == "lorry":
        tops.append(_LORRY_TOP_KMH.get(kind, _LORRY_OTHER_TOP_KMH))
        own += [value for value, _ in conditional(tags, "maxspeed:hgv", size)]
        own.append(first(tags, f"maxspeed:hgv:{direction}", "maxspeed:hgv") or "")
    share = 1 if kind == "motorway" else _SHARE_OF_LIMIT  # there, lorries drive at their limit
    tops += [share * kmh(value) for value in own if kmh(value)]
    return min(_SHARE_OF_LIMIT * limit or usual, *tops)


def reluctance(tags: Tags, direction: str, two_way: bool) -> float:
    """Drivers shun back lanes, and roads too narrow for oncoming traffic."""
    width = metres(tags.get("width", "")) or math.inf
    likings = (
        (0.4, tags.get("oneway") == "alternating"),
        (0.5, tags.get("service") in _BACK_LANES),
        (0.5, two_way and (tags.get("lanes") == "1" or width <= 3)),
        (0.6, two_way and width < 4),
        (0.7, tags.get("priority") in {"forward", "backward"} - {direction}),
        (0.75, two_way and (width < 5 or (width >= 6 and tags.get("lane_markings") == "no"))),
        (0.8, (two_way and width < 6) or tags.get("side_road") in ("yes", "rotary")),
    )
    return 1 / next((liking for liking, applies in likings if applies), 1.0)


def _limit(tags: Tags, direction: str) -> float:
    keys = ("maxspeed:advisory", "maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed")
    value = (first(tags, *(k for key in keys for k in (f"{key}:{direction}", key))) or "").lower()
    region, _, zone = value.rpartition(":")
    if number := kmh(value) or kmh(zone.removeprefix("zone")):
        return number * (1.609 if region.startswith(("gb", "uk")) and "mph" not in zone else 1)
    names = (value, f"{region.partition('-')[0]}:{zone}", zone)
    return next((_ZONE_KMH[name] for name in names if name in _ZONE_KMH), 0)
