"""What nodes and turn restrictions mean to one vehicle."""

import math
from typing import NamedTuple

from emvrp_core.travel.rules.access import CLASSES, Right, access, clearance
from emvrp_core.travel.rules.values import Tags, first, metres
from emvrp_core.travel.sizes import CAR, Size

NODE_KEYS = (
    *("barrier", "highway", "access", "maxheight", "maxheight:physical", "maxwidth"),
    *(
        "maxwidth:physical",
        "maxweight",
        *sorted({key for keys in CLASSES.values() for key in keys}),
    ),
)
_GATE_SECONDS = {"motor": 60.0, "bicycle": 15.0}
_SIGN_SECONDS = {"traffic_signals": 2.0, "stop": 2.0, "give_way": 1.0}
_GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate"}
_NO_OBSTACLE = {"no", "entrance", "toll_booth", "border_control", "cattle_grid", "sally_port"}
_NO_OBSTACLE |= {"arch", "height_restrictor"}
_STOP_BICYCLES = {"yes", "wall", "fence", "hedge", "ditch", "stile", "turnstile", "kissing_gate"}
_STOP_BICYCLES |= {"full-height_turnstile"}


class Passage(NamedTuple):
    seconds: float = 0.0  # infinite where the vehicle cannot pass
    access_only: bool = False


def passage(tags: Tags, size: Size = CAR) -> Passage:
    barrier = tags.get("barrier")
    # On a crossing, the access tags are about those who cross.
    is_crossing = tags.get("highway") == "crossing" and barrier in (None, "kerb")
    allowed = Right.UNSTATED if is_crossing else access(tags, size).right
    right = min(allowed, clearance(tags, size).right)
    too_tight = size.mode == "bicycle" and 0 < metres(tags.get("opening", "")) < size.width
    if right == Right.CLOSED or too_tight or (allowed == Right.UNSTATED and _bars(tags, size)):
        return Passage(math.inf)
    seconds = _SIGN_SECONDS.get(tags.get("highway", ""), 0.0)
    is_locked = barrier is not None and tags.get("locked") == "yes"
    if barrier in _GATES and allowed != Right.OPEN:
        seconds += _GATE_SECONDS["bicycle" if size.mode == "bicycle" else "motor"]
    return Passage(seconds, right == Right.DESTINATION or is_locked)


def turn_rule(tags: Tags, size: Size = CAR) -> str | None:
    """'no' or 'only', for a turn restriction that binds this vehicle."""
    classes = CLASSES[size.mode]
    if set(tags.get("except", "").replace(" ", "").split(";")) & set(classes):
        return None
    bound = (*classes, "goods", "motorcar") if size.mode == "lorry" else classes
    value = first(tags, *(f"restriction:{name}" for name in bound), "restriction") or ""
    rule = value.partition("_")[0]
    return rule if rule in ("no", "only") and not value.endswith("_on_red") else None


def _bars(tags: Tags, size: Size) -> bool:
    """Whether a barrier that says nothing of access stops the vehicle."""
    barrier = tags.get("barrier", "no")
    if barrier == "fence" and tags.get("sensory") in ("audible", "audio"):
        return False
    if size.mode == "bicycle":
        return barrier in _STOP_BICYCLES
    low_kerb = tags.get("kerb") in ("lowered", "flush") or tags.get("highway") == "crossing"
    return not (
        barrier in _NO_OBSTACLE | _GATES
        or tags.get("bollard") == "rising"
        or (barrier == "kerb" and low_kerb)
    )
