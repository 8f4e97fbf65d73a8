"""What a made-up instance should be like."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass

from emvrp_core.model.errors import refuse
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.validation import size_problems

LAYOUTS = ("random", "clustered", "mixed")
WORK = ("collection", "delivery", "both")
RULES = {
    "skills": "Chilled orders and fridge vans",
    "pallets": "Pallets and pallet spaces",
    "reloads": "Second trips",
    "tipping": "Unloading before the end",
    "ready": "Goods that are ready later",
    "depot-hours": "Depots' opening hours",
    "lunch": "A lunch break",
    "eu-break": "45 minutes after 4.5 hours of driving",
    "closed": "Stops that close for lunch",
    "max-late": "A hard limit on lateness",
    "pairs": "Collect here, drop there",
    "setup": "Setup time at each door",
    "limits": "Limits on duration, distance and stops",
    "open-end": "Routes that end at their last stop",
    "just-in-time": "Leaving just in time",
    "traffic": "Rush hours",
    "speeds": "Slower trucks",
    "costs": "Fuels and money figures",
}
MAX_RADIUS = 5_000
MAX_WINDOW = 1_000_000


@dataclass(frozen=True)
class Blueprint:
    """`centre` is (latitude, longitude), or None for a plane. Other Nones take a fitting value.

    `window` is the width of every time window, and `radius` that of the area: minutes and km
    around a centre. With `shifts`, vehicles work early or late hours and return home.
    `fill` is the share of the fleet's capacity that the load takes, and `curb_share` a vehicle's
    empty weight over its capacity.
    """

    stops: int = 60
    depots: int = 2
    vehicles: int | None = None
    layout: str = "mixed"
    window: float | None = None
    seed: int = 0
    centre: tuple[float, float] | None = None
    radius: float | None = None
    work: str = "collection"
    shifts: bool = False
    name: str = ""
    _: KW_ONLY
    rules: tuple[str, ...] = ()
    objective: str = "energy"
    fill: float | None = None
    curb_share: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "rules", tuple(self.rules))
        refuse(self._problems())

    def _problems(self) -> Iterator[str]:
        vehicles = 1 if self.vehicles is None else self.vehicles
        yield from size_problems(self.stops, self.depots, vehicles)
        for kind, value, known in (
            ("layout", self.layout, LAYOUTS),
            ("work", self.work, WORK),
            ("objective", self.objective, OBJECTIVES),
            *(("rule", rule, tuple(RULES)) for rule in self.rules),
        ):
            if value not in known:
                yield f"There is no {kind} {value!r}. Choose one of: {', '.join(known)}."
        if self.seed < 0:
            yield f"The seed is {self.seed}. Give a whole number, 0 or more."
        if self.window is not None and not 0 <= self.window <= MAX_WINDOW:
            yield f"The window width is {self.window:g}. Give a number from 0 to {MAX_WINDOW:,}."
        if self.radius is not None and not 0 < self.radius <= MAX_RADIUS:
            yield f"The radius is {self.radius:g}. Give a number above 0, up to {MAX_RADIUS:,}."
        if self.fill is not None and not 0.01 <= self.fill <= 1:
            yield f"The fill is {self.fill:g}. Give a share of the capacity from 0.01 to 1."
        if self.curb_share is not None and not 0 <= self.curb_share <= 1000:
            yield f"The curb share is {self.curb_share:g}. Give a number from 0 to 1,000."
        if self.centre and not (abs(self.centre[0]) <= 90 and abs(self.centre[1]) <= 180):
            yield (
                f"The centre {self.centre[0]:g}, {self.centre[1]:g} is off the globe. Give the "
                "latitude (-90 to 90), then the longitude (-180 to 180)."
            )
