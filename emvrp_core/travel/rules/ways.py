"""What a way is to one vehicle: in which directions it may drive there, and how fast."""

import re
from functools import cache
from typing import NamedTuple

from emvrp_core.travel.rules import speeds
from emvrp_core.travel.rules.access import CLASSES, Right, access, clearance
from emvrp_core.travel.rules.speeds import FERRY_KMH, USUAL_KMH
from emvrp_core.travel.rules.values import Tags, first, seconds
from emvrp_core.travel.sizes import CAR, Size

LOCAL_RANK, MINOR_RANK = 3, 4  # on the background map
_RANKS = {"motorway": 0, "trunk": 0, "primary": 1, "secondary": 1, "tertiary": 2}
_RANKS |= dict.fromkeys(("unclassified", "residential", "living_street"), LOCAL_RANK)
_PATHS = ("track", "road", "pedestrian", "path", "cycleway", "footway", "bridleway")
_RIDDEN = ("track", "road", "path", "cycleway")
_PUSHED = ("pedestrian", "footway")
_NO_BICYCLES = ("motorway", "motorway_link", "trunk", "trunk_link", "winter_road", "ice_road")
WAY_TAGS = (
    *(("highway", kind) for kind in (*USUAL_KMH, *_PATHS)),
    *(("route", kind) for kind in FERRY_KMH),
)
NEIGHBOURHOOD = {"residential", "living_street", "service", *_PATHS}
# The keys that any rule reads, whatever follows them after a colon.
_KEYS = re.compile(
    "(access|area|barrier|bicycle|bollard|bridge|cargo_bike|construction|cycleway|duration"
    "|est_width|except|ferry|foot|goods|hgv|highway|hov|impassable|junction|kerb|lane_markings"
    "|lanes|locked|max.*|motor.*|narrow|oneway|opening|priority|restriction|route|sac_scale|sensory"
    "|service|side_road|smoothness|source:maxspeed|status|surface|tracktype|tunnel|vehicle|width"
    "|zone:maxspeed)(:(?!name|ref|note|source|wiki).*)?"
)


class Lane(NamedTuple):
    """One direction of a way. A search counts its time `reluctance` times."""

    kmh: float = 0.0  # closed
    reluctance: float = 1.0
    access_only: bool = False


class Road(NamedTuple):
    forward: Lane = Lane()
    backward: Lane = Lane()
    can_stop: bool = False
    crossing_seconds: float = 0.0  # of a ferry or a movable bridge, if that is mapped

    @property
    def is_open(self) -> bool:
        return bool(self.forward.kmh or self.backward.kmh)


@cache
def is_read(key: str) -> bool:
    return bool(_KEYS.fullmatch(key))


def depends_on_size(tags: Tags) -> bool:
    sized = ("weight", "height", "width", "length", "narrow", "opening", "conditional")
    return any(word in key for key in tags for word in sized)


def road(tags: Tags, size: Size = CAR) -> Road:
    if _is_blocked(tags):
        return Road()
    kind, ferry, oneway = tags.get("highway", ""), _is_ferry(tags), _oneway(tags, size)
    forward = Lane() if oneway in ("-1", "reverse") else _lane(tags, size, "forward")
    backward = Lane() if oneway in ("yes", "true", "1") else _lane(tags, size, "backward")
    if not forward.kmh and not backward.kmh:
        return Road()
    if size.mode != "bicycle":
        two_way = bool(forward.kmh and backward.kmh)
        forward = forward._replace(reluctance=speeds.reluctance(tags, "forward", two_way))
        backward = backward._replace(reluctance=speeds.reluctance(tags, "backward", two_way))
    apart = ferry or kind in ("motorway", "motorway_link") or tags.get("tunnel") == "yes"
    private_drive = kind == "service" and first(tags, *CLASSES[size.mode], "access") == "private"
    timed = ferry or tags.get("bridge") == "movable"
    crossing = seconds(tags.get("duration", "")) if timed else 0.0
    return Road(forward, backward, not apart and not private_drive, crossing)


def rank(tags: Tags) -> int:
    return _RANKS.get(tags.get("highway", "").removesuffix("_link"), MINOR_RANK)


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def _is_ferry(tags: Tags) -> bool:
    return tags.get("route") in FERRY_KMH


def _is_blocked(tags: Tags) -> bool:
    return (
        "yes" in (tags.get("area"), tags.get("impassable"))
        or "impassable" in (tags.get("smoothness"), tags.get("status"))
        or tags.get("oneway") == "reversible"
        or tags.get("service") == "emergency_access"
        or tags.get("construction", "no") not in ("no", "minor", "widening")
    )


def _oneway(tags: Tags, size: Size) -> str | None:
    if own := first(tags, *(f"oneway:{name}" for name in CLASSES[size.mode])):
        return own
    if size.mode == "bicycle" and _has_contraflow(tags):
        return "no"
    implied = is_roundabout(tags) or tags.get("highway") == "motorway"
    return tags.get("oneway", "yes" if implied else None)


def _has_contraflow(tags: Tags) -> bool:
    return any(
        value.startswith("opposite") or (key.endswith(":oneway") and value in ("-1", "no"))
        for key, value in tags.items()
        if key.startswith("cycleway")
    )


def _lane(tags: Tags, size: Size, direction: str) -> Lane:
    allowed = access(tags, size, direction).right
    if (right := min(allowed, clearance(tags, size, direction).right)) == Right.CLOSED:
        return Lane()
    if _is_ferry(tags):
        speed = FERRY_KMH[tags["route"]] if _ferry_takes(tags, size, allowed) else 0.0
    elif size.mode == "bicycle":
        speed = _bicycle_speed(tags, size, allowed, direction)
    else:
        speed = speeds.speed(tags, size, direction) if _is_for_motors(tags, size, allowed) else 0.0
    for_car_pools = size.mode != "bicycle" and _is_for_car_pools(tags, direction)
    return Lane(speed, access_only=right == Right.DESTINATION or for_car_pools) if speed else Lane()


def _ferry_takes(tags: Tags, size: Size, allowed: Right) -> bool:
    """Most boats that say nothing about cars take only passengers, and their bicycles."""
    for_cars = Right.OPEN in (allowed, access(tags, CAR).right) or tags.get("ferry") in USUAL_KMH
    return for_cars or size.mode == "bicycle" or tags["route"] != "ferry"


def _is_for_motors(tags: Tags, size: Size, allowed: Right) -> bool:
    """Tracks and paths need a tag that admits the vehicle; for a path, it must name its kind."""
    if (kind := tags.get("highway")) in USUAL_KMH:
        return True
    named = first(tags, *CLASSES[size.mode])
    if kind == "pedestrian" and named == "delivery":
        return True
    return allowed == Right.OPEN and (kind in ("track", "road") or named is not None)


def _bicycle_speed(tags: Tags, size: Size, allowed: Right, direction: str) -> float:
    kind, own = tags.get("highway", ""), first(tags, "cargo_bike", "bicycle")
    if own == "dismount" or (kind in _PUSHED and not own):
        return speeds.WALKING_KMH
    is_street = kind in USUAL_KMH and kind not in _NO_BICYCLES and tags.get("motorroad") != "yes"
    is_trail = tags.get("sac_scale", "hiking") != "hiking"
    if is_street or (kind in _RIDDEN and not is_trail) or (own and allowed != Right.UNSTATED):
        return speeds.speed(tags, size, direction)
    return 0.0


def _is_for_car_pools(tags: Tags, direction: str) -> bool:
    lanes = first(tags, f"hov:lanes:{direction}", "hov:lanes") or ""
    return tags.get("hov") == "designated" or set(lanes.split("|")) == {"designated"}
