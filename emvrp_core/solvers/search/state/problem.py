"""An instance as the compiled search reads it. No limit is infinity, and no row is NONE."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.fields.values import MAX_DRIVING_BREAKS
from emvrp_core.model.instance import Floats
from emvrp_core.solvers.bundle import Bundle
from emvrp_core.solvers.search.parameters import PARAMETERS_TYPE

Record = Any
Records = NDArray[Any]
Rows = Annotated[NDArray[np.int32], np.int32, 1]
Vector = Annotated[Floats, float, 1]
Matrix = Annotated[Floats, float, 2]
NONE = -1
# Casts for kernels. The items of a tuple need one type, and an unsigned index is never tested.
signed: Any = np.int64
unsigned: Any = np.uint32
PICKUP, DELIVERY, CHANGE = range(3)  # the last axis of `amounts`, for a place
CAPACITY, ON_BOARD, WEIGHT = range(3)  # and for a vehicle


def record_type(floats: str = "", ints: str = "", flags: str = "", **others: Any) -> np.dtype:
    kinds = (floats, "f8"), (ints, "i4"), (flags, "?")
    named = [(name, kind) for names, kind in kinds for name in names.split()]
    return np.dtype([*named, *others.items()], align=True)


# For a depot, the times are those of a reload there.
PLACE = record_type(
    "quantity delivery "
    "change "  # of the load on board, a pair's drop included
    "earliest latest deadline service priority setup ready "
    "least_cost "  # of carrying its goods straight from and to the nearest depots
    "from_depot",
    "kind "  # its row in `allowed`
    "partner "  # the other stop of its pair
    "locked_to usual_route "
    "rank "  # higher ranks are served first when not everything fits
    "first_closed last_closed",  # its rows in `periods`
    "is_drop on_board needs_loading leaves_load",
)
# A vehicle under way starts where its fixed beginning ends, with what it has used up by then.
VEHICLE = record_type(
    "capacity fixed_cost per_distance per_carried per_duration "
    "per_leg "  # a unit of distance, with the pay for its usual time
    "pace "  # turns an entry of `duration` into its driving time
    "soonest shift_end max_duration max_distance break_time "
    "departed load worked "
    "loaded_at",  # goods that are ready later cannot join the trip under way
    "start end_depot "
    "rows "  # where its profile's rows begin in the matrices
    "kind "  # the same for interchangeable vehicles
    "max_stops max_trips served "
    "first_break windows driving_rules "  # its rows in `breaks`: those with a window come first
    "due",  # a bit for each break with a window that is still to be taken
    "reloads end_empty open_end chooses_end leaves_late underway "
    "trip_closed trip_begun must_unload",
    driven=("f8", (MAX_DRIVING_BREAKS,)),
)
BREAK = record_type("earliest latest after_driving duration")
# The `typical_` values give the instance's scale: of a load, a short leg's cost and time, and
# the ratio of those two. The goals bind a whole plan; `fixed_` is of routes that are locked.
DAY = record_type(
    "no_way "  # the length of a leg that has none
    "stretch_share "  # of steps, which try moves of stretches
    "typical_load typical_cost typical_time typical_price time_per_distance "
    "least_cost least_lateness "  # roughly, what no plan avoids
    "least_stretch most_stretch "  # of a delay, and of a drive, by traffic
    "move_price spread fixed_least fixed_most",
    "depots traffic most_vehicles least_vehicles most_moved",
    "shortcuts "  # going by way of a stop is often much shorter than going straight
    "ruled "  # some rule makes the cost of an insertion an estimate
    "restricted "  # not every vehicle is alike to every stop
    "timed soft reloads vehicle_prices goals spread_in_stops",
)


@dataclass(frozen=True, eq=False)
class Problem(Bundle):
    """The matrices hold the rows of one profile after another; one may serve as two.

    The `_into` matrices are transposed, so that a stop's legs lie in two rows. `requests` are the
    stops to plan, each pair by its pickup. `neighbours[0]` are nearest in space, `[1]` in space
    and time. `periods` holds (from, to, slowdown) of traffic, then the stops' closed periods.
    `amounts` has a row for each place and then each vehicle, and a column for each kind of load.
    """

    day: Annotated[Record, DAY, 0]
    parameters: Annotated[Record, PARAMETERS_TYPE, 0]
    distance: Matrix
    distance_into: Matrix
    duration: Matrix
    duration_into: Matrix
    nearest_depot: Rows
    requests: Rows
    places: Annotated[Records, PLACE, 1]
    fleet: Annotated[Records, VEHICLE, 1]
    neighbours: Annotated[NDArray[np.int32], np.int32, 3]
    allowed: Annotated[NDArray[np.bool_], bool, 2]
    periods: Matrix
    breaks: Annotated[Records, BREAK, 1]
    amounts: Annotated[Floats, float, 3]
