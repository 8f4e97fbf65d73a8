"""The table of fields. It drives validation, files, sheets, editors and the fingerprint."""

from functools import partial
from typing import Any

from emvrp_core.model.fields.field import LARGEST_NUMBER, Field, Owner
from emvrp_core.model.fields.spellings import SPELLINGS

OBJECTIVES = ("energy", "distance", "co2", "money")
_ABOVE_ZERO = 1 / LARGEST_NUMBER


def _field(owner: Owner, name: str, *given: Any, **more: Any) -> Field:
    """A few spellings may stand in the entry; long lists of them stand apart."""
    return Field(owner, name, *given, **{"spellings": SPELLINGS[owner].get(name, ""), **more})


_day, _depot = partial(_field, "instance"), partial(_field, "depot")
_stop, _vehicle = partial(_field, "customer"), partial(_field, "vehicle")


# fmt: off
def _position(owner: Owner) -> tuple[Field, ...]:
    return tuple(_field(owner, axis, "coordinate", axis, least=-LARGEST_NUMBER, version=1)
                 for axis in "xy")


def _for_people(owner: Owner) -> tuple[Field, ...]:
    return (
        _field(owner, "name", "text", "Name", affects_cost=False, version=1),
        _field(owner, "address", "text", "Address", affects_cost=False),
        Field(owner, "details", "texts", "Details", "Such as a phone number or a note.",
              longest=200, affects_cost=False),
    )


INSTANCE = (
    _day("name", "text", "Name", affects_cost=False, version=1),
    _day("description", "text", "Description", affects_cost=False, version=1),
    _day("coordinates", "choice", "Coordinates", choices=("planar", "geographic"), version=1),
    _day("speed", "number", "Speed", "The average, where no driving times are given.",
         unit="km/h", least=_ABOVE_ZERO, version=1),
    _day("detour_factor", "number", "Detour factor", "How much longer roads are than a line.",
         least=_ABOVE_ZERO, version=1),
    _day("objective", "choice", "Objective", "What is traded against lateness.",
         choices=OBJECTIVES, rule="objective"),
    _day("fuels", "fuels", "Fuels", "Each fuel's unit, and its CO₂ and price per unit."),
    _day("currency", "text", "Currency", "A sign or a code, such as € or CHF.",
         affects_cost=False),
    _day("max_late", "number", "Most minutes late", "A hard limit for stops without their own.",
         unit="min", rule="hard limits on lateness"),
    _day("just_in_time", "flag", "Leave just in time",
         "Vehicles leave as late as they can without being later or ending later.",
         rule="leaving just in time"),
    _day("traffic", "traffic", "Traffic", "Periods in which driving takes so many times as long.",
         longest=500, rule="traffic"),
    _day("distances", "matrix", "Distances", unit="km", version=1),
    _day("durations", "matrix", "Driving times", unit="min", version=1),
    _day("profiles", "profiles", "Road profiles", "Matrices for the vehicles that name one.",
         longest=16),
)

DEPOT = (
    _depot("id", "id", "Id", version=1),
    *_position("depot"),
    _depot("opens", "number", "Opens", "No vehicle leaves or reloads sooner.", unit="time",
           rule="depots' opening hours"),
    _depot("closes", "number", "Closes", "No vehicle arrives later.", unit="time",
           not_below="opens", rule="depots' opening hours"),
    _depot("service", "number", "Loading time", "The time that a reload takes.", unit="min"),
    *_for_people("depot"),
)

CUSTOMER = (
    _stop("id", "id", "Id", version=1),
    *_position("customer"),
    _stop("quantity", "number", "Load to pick up", unit="kg", version=1),
    _stop("earliest", "number", "Earliest arrival", "An early vehicle waits.", unit="time",
          version=1),
    _stop("latest", "number", "Latest arrival", "Arriving after this counts as late.",
          unit="time", not_below="earliest", version=1),
    _stop("service", "number", "Time at the stop", unit="min", version=1),
    _stop("delivery", "number", "Load to deliver", "Loaded at the depot.", unit="kg", version=1),
    _stop("priority", "number", "Priority", "Multiplies the stop's lateness.", version=1),
    _stop("max_late", "number", "Most minutes late", "A hard limit; 0 makes the window hard.",
          unit="min", rule="hard limits on lateness"),
    _stop("closed", "periods", "Closed", "Service does not start within these periods.",
          unit="time", rule="several windows at a stop"),
    _stop("quantities", "amounts", "Other loads to pick up", "Such as pallets or m³.",
          rule="kinds of load"),
    _stop("deliveries", "amounts", "Other loads to deliver", "Such as pallets or m³.",
          rule="kinds of load"),
    _stop("skills", "names", "Requires", "The vehicle must have all of these.", longest=1000,
          rule="skills"),
    _stop("deliver_to", "reference", "Deliver to",
          "The stop where this pickup is dropped, later on the same trip.", refers_to="customer",
          rule="pairs"),
    _stop("ready", "number", "Goods ready", "Its trip leaves the depot no sooner.", unit="time",
          rule="goods that are ready later"),
    _stop("setup", "number", "Setup time", "Paid once for several orders at one door.",
          unit="min", rule="setup times"),
    *_for_people("customer"),
)

VEHICLE = (
    _vehicle("id", "id", "Id", version=1),
    _vehicle("depot", "reference", "Start depot", refers_to="depot", version=1),
    _vehicle("capacity", "number", "Capacity", "The most load on board.", unit="kg", version=1),
    _vehicle("curb_weight", "number", "Empty weight", unit="kg", version=1),
    _vehicle("shift_start", "number", "Shift start", unit="time", version=1),
    _vehicle("shift_end", "number", "Shift end", "A hard limit on the end of the route.",
             unit="time", not_below="shift_start", version=1),
    _vehicle("end_depot", "reference", "End depot", "Empty for the best one.", refers_to="depot",
             version=1),
    _vehicle("capacities", "amounts", "Other capacities", "A kind not listed has no limit."),
    _vehicle("skills", "names", "Equipment", "Such as a fridge or a tail lift.", longest=1000),
    _vehicle("reload_depots", "references", "Reloads at", "Where it may start another trip.",
             refers_to="depot", longest=500, rule="reloads"),
    _vehicle("max_trips", "count", "Max trips", "Empty for no limit.", least=1),
    _vehicle("end_empty", "flag", "Ends empty", "Pickups are dropped at a reload, as at a tip.",
             rule="ending empty"),
    _vehicle("open_end", "flag", "Ends at last stop", "It does not drive back to a depot.",
             rule="routes that end at their last stop"),
    _vehicle("max_duration", "number", "Max duration", "From departure to the end.", unit="min",
             rule="limits on duration"),
    _vehicle("max_distance", "number", "Max distance", "Also an electric vehicle's range.",
             unit="km", rule="limits on distance"),
    _vehicle("max_stops", "count", "Max stops", rule="limits on stops"),
    _vehicle("breaks", "breaks", "Breaks", "In a window, or after so much driving.", longest=12,
             rule="breaks"),
    _vehicle("speed_factor", "number", "Speed factor", "0.8 is a fifth slower than the others.",
             least=1e-3, most=1e3, rule="speed factors"),
    _vehicle("profile", "reference", "Road profile", refers_to="profile", rule="road profiles"),
    _vehicle("fuel", "reference", "Fuel", refers_to="fuel"),
    _vehicle("use_empty", "number", "Fuel empty", "Litres or kWh, with no load.",
             unit="per 100 km"),
    _vehicle("use_full", "number", "Fuel full", "Litres or kWh, at capacity.", unit="per 100 km",
             not_below="use_empty"),
    _vehicle("fixed_cost", "number", "Cost per day", "Paid if it is used.", unit="money"),
    _vehicle("cost_per_km", "number", "Cost per km", "Apart from fuel.", unit="money"),
    _vehicle("cost_per_hour", "number", "Cost per hour", "From departure to the end.",
             unit="money"),
    _vehicle("preset", "text", "Preset", "Where its fuel figures are an estimate from.",
             affects_cost=False),
    # These decide its roads, and count through the matrices.
    _vehicle("gross_weight", "number", "Gross weight", "Empty for empty weight plus capacity.",
             unit="kg", affects_cost=False),
    _vehicle("height", "number", "Height", unit="m", affects_cost=False),
    _vehicle("width", "number", "Width", unit="m", affects_cost=False),
    _vehicle("length", "number", "Length", unit="m", affects_cost=False),
    _vehicle("bicycle", "flag", "Cargo bike", "It takes a bicycle's roads.", affects_cost=False),
    *_for_people("vehicle"),
)
# fmt: on
