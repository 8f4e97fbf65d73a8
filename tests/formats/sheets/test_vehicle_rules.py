"""The rules, fuel and costs that a table of vehicles can hold."""

import pytest

from emvrp_core.model.parts import EU_BREAK, DrivingBreak, Fuel, TrafficPeriod, WindowBreak
from tests.support.sheets import (
    fleet_with,
    guess,
    load,
    noted,
    open_book,
    problems,
    stops_with,
    vehicle_of,
    xlsx,
)

STOP = stops_with("weight", "1")
TWO_DEPOTS = "id,lat,lon\nN,47.2,9.5\nS,47.0,9.5"
LUNCH = WindowBreak(690, 810, 30)
SHEETS = {
    "Stops": [["id", "lat", "lon"], ["1", 47.1, 9.5]],
    "Depots": [["id", "lat", "lon"], ["D", 47, 9]],
    "Vehicles": [["id", "capacity", "curb weight"], ["T", 1000, 2000]],
}


@pytest.mark.parametrize(
    ("header", "row", "breaks"),
    [
        ("Break (min)\tBreak from\tBreak to", "30\t11:30\t13:30", (LUNCH,)),
        ("Lunch\tLunch window", "0:30\t11:30-13:30", (LUNCH,)),
        ("Pause (Std.)\tPause von\tPause bis", "0,5\t11:30\t13:30", (LUNCH,)),
        ("Break", "30 min between 11:30 and 13:30", (LUNCH,)),
        ("Break", "12:00-12:45", (WindowBreak(720, 720, 45),)),
        ("Break start\tBreak end", "12:00\t12:45", (WindowBreak(720, 720, 45),)),
        ("Break (min)\tBreak after (h)", "45\t4.5", (EU_BREAK,)),
        ("Break (min)\tBreak after", "45\t4:30", (EU_BREAK,)),
        ("Breaks", "30 min in 11:30-13:30; 45 min after 4.5 h driving", (LUNCH, EU_BREAK)),
        ("EU break", "Y", (EU_BREAK,)),
        (
            "Break 1 (min)\tBreak 1 from\tBreak 1 to\tBreak 2 (min)\tBreak 2 from\tBreak 2 to",
            "15\t9:00\t10:00\t30\t11:30\t13:30",
            (WindowBreak(540, 600, 15), LUNCH),
        ),
        ("Break (min)", "0", ()),
        ("Lunch", "0.5", (LUNCH,)),
        ("Lunch?", "Y", (LUNCH,)),
        ("Break time\tBreak (min)", "12:00\t45", (WindowBreak(720, 720, 45),)),
        ("Lunch start", "12:00", (WindowBreak(720, 720, 30),)),
    ],
)
def test_breaks(header, row, breaks):
    assert vehicle_of(header, row).breaks == breaks


def test_a_missing_break_window_is_a_guess():
    fleet = "id,capacity,shift,Break (min)\nDay,9,06:00-16:00,30\nNight,9,22:00-06:00,30"
    loaded = load(STOP, vehicles=fleet)
    assert [v.breaks for v in loaded.instance.vehicles] == [
        (LUNCH,),
        (WindowBreak(1485, 1605, 30),),
    ]
    assert guess(loaded, "break-window").doubtful
    open_ended = load(STOP, vehicles="id,capacity,start,Break\nT,9,6:00,30")
    assert open_ended.instance.vehicles[0].breaks == (LUNCH,)
    for answer, rule in (
        ("12:00-14:00", WindowBreak(720, 840, 30)),
        ("after-driving", DrivingBreak(270, 30)),
    ):
        changed = load(STOP, vehicles=fleet, answers={"break-window": answer})
        assert changed.instance.vehicles[0].breaks == (rule,)
    assert "not a range" in problems(load, STOP, vehicles=fleet, answers={"break-window": "8"})[0]


def test_a_night_shift_has_its_break_after_midnight():
    fleet = "id,capacity,shift,Break,Break from,Break to\nT,9,22:00-06:00,30,01:00,02:00"
    assert load(STOP, vehicles=fleet).instance.vehicles[0].breaks == (WindowBreak(1500, 1560, 30),)


@pytest.mark.parametrize(
    ("header", "cell", "fields"),
    [
        ("Max trips", "3", {"max_trips": 3, "reload_depots": ("D",)}),
        ("Max runs", "1", {"max_trips": 1, "reload_depots": ()}),
        ("Can reload?", "yes", {"max_trips": None, "reload_depots": ("D",)}),
        ("Ends empty", "Y", {"end_empty": True, "reload_depots": ("D",)}),
        ("Return to depot", "no", {"open_end": True}),
        ("End depot", "last stop", {"open_end": True}),
        ("Reloads", "2", {"max_trips": 3, "reload_depots": ("D",)}),
        ("Max km per day", "90", {"max_distance": 90}),
        ("Unit\tLength\tVan", "101\tL2\t7", {"capacities": {}, "length": None, "shift_start": 360}),
        ("Max hours", "9", {"max_duration": 540}),
        ("Max working time", "8:30", {"max_duration": 510}),
        ("Max duration", "9", {"max_duration": 540}),
        ("Max duration (min)", "20", {"max_duration": 20}),
        ("Range (miles)", "100", {"max_distance": 160.9344}),
        ("Max km", "250", {"max_distance": 250}),
        ("Max drops", "12", {"max_stops": 12}),
        ("Speed factor", "0.8", {"speed_factor": 0.8}),
        ("Speed (km/h)", "20", {"speed_factor": 0.5}),
        (
            "Height (m)\tWidth (cm)\tLength",
            "3.2\t250\t7,5",
            {"height": 3.2, "width": 2.5, "length": 7.5},
        ),
        ("GVW (t)", "3.5", {"gross_weight": 3500, "curb_weight": 2500}),
        ("GVW", "3.5", {"gross_weight": 3500}),
        ("Type", "Cargo bike", {"bicycle": True}),
        ("Type", "Lastenrad", {"bicycle": True}),
        ("Cost per day (£)", "85", {"fixed_cost": 85}),
        ("Daily cost", "£85.50", {"fixed_cost": 85.5}),
        ("€/km", "0,35", {"cost_per_km": 0.35}),
        ("Cost per mile", "1.609344", {"cost_per_km": 1}),
        ("Cost (p/mile)", "160.9344", {"cost_per_km": 1}),
        ("Driver wage (EUR/h)", "18", {"cost_per_hour": 18}),
        ("Hourly rate", "18", {"cost_per_hour": 18}),
        (
            "Cost/day\tCost/km\tCost/hour",
            "1\t2\t3",
            {"fixed_cost": 1, "cost_per_km": 2, "cost_per_hour": 3},
        ),
    ],
)
def test_single_columns(header, cell, fields):
    vehicle = vehicle_of(header, cell)
    assert {name: getattr(vehicle, name) for name in fields} == fields


def test_where_vehicles_reload():
    fleet = "id,depot,capacity,Max trips,Reload at\nA,N,9,2,\nB,N,9,2,s\nC,N,9,,any"
    reloads = [v.reload_depots for v in load(STOP, TWO_DEPOTS, fleet).instance.vehicles]
    assert reloads == [("N",), ("S",), ("N", "S")]
    anywhere = load(STOP, TWO_DEPOTS, fleet, answers={"reload": "any"})
    assert anywhere.instance.vehicles[0].reload_depots == ("N", "S")


@pytest.mark.parametrize(
    ("header", "row", "fuel", "empty", "full"),
    [
        ("l/100 km", "9.5", "diesel", 9.5, 9.5),
        ("Verbrauch (l/100km)\tKraftstoff", "9,5\tBenzin", "petrol", 9.5, 9.5),
        ("km/l", "8", "diesel", 12.5, 12.5),
        ("MPG", "30", "diesel", 9.416, 9.416),
        ("MPG (US)", "30", "diesel", 7.840, 7.840),
        ("kWh/100 km", "25", "electric", 25, 25),
        ("Fuel type\tConsumption", "EV\t0.25 kWh/km", "electric", 25, 25),
        ("Fuel empty (l/100 km)\tFuel full (l/100 km)", "20\t30", "diesel", 20, 30),
        ("MPG empty\tMPG full", "14\t10", "diesel", 20.177, 28.248),
        ("Fuel\tFuel empty\tFuel full", "Electric\t20\t30", "electric", 20, 30),
        ("l/100km\tkWh/100km", "\t22", "electric", 22, 22),
        ("Preset", "Rigid lorry, 7.5 to 17 t", "diesel", 21.7, 27.8),
    ],
)
def test_fuel_use_in_any_unit(header, row, fuel, empty, full):
    vehicle = vehicle_of(header, row)
    assert vehicle.fuel == fuel
    assert (vehicle.use_empty, vehicle.use_full) == pytest.approx((empty, full), abs=1e-3)


def test_mpg_asks_which_gallon():
    assert guess(load(STOP, vehicles=fleet_with("mpg", "30")), "gallons").doubtful
    assert vehicle_of("mpg", "30", answers={"gallons": "US"}).use_empty == pytest.approx(7.84, 1e-3)


def test_a_preset_fills_the_weights():
    vehicle = load(STOP, vehicles="id;preset\nT;large van, electric").instance.vehicles[0]
    assert (vehicle.capacity, vehicle.curb_weight, vehicle.fuel) == (1300, 2200, "electric")
    assert vehicle.preset == "Large van, electric"


def test_the_currency_and_the_price_come_with_the_figures():
    instance = load(STOP, vehicles=fleet_with("l/100km\tFuel price (£/l)", "9\t1.45")).instance
    assert (instance.currency, instance.fuels) == ("£", {"diesel": Fuel("litres", 2.513, 1.45)})


def test_settings_and_small_sheets():
    settings = [
        ["Objective", "CO₂"],
        ["Currency", "CHF"],
        ["Diesel price", "1,85"],
        ["Max late (h)", 0.5],
        ["Just in time", "yes"],
    ]
    traffic = [["From", "To", "Slowdown"], ["7:00", "9:30", 1.4], ["16:00", "18:00", "30%"]]
    fuels = [["Fuel", "Unit", "CO2", "Price"], ["HVO", "l", 0.04, 2]]
    instance = open_book(
        xlsx({**SHEETS, "Settings": settings, "Traffic": traffic, "Fuels": fuels})
    ).instance
    assert (instance.objective, instance.currency, instance.max_late, instance.just_in_time) == (
        "co2",
        "CHF",
        30,
        True,
    )
    assert instance.fuels == {"HVO": Fuel("litres", 0.04, 2), "diesel": Fuel("litres", 2.513, 1.85)}
    assert instance.traffic == (TrafficPeriod(420, 570, 1.4), TrafficPeriod(960, 1080, 1.3))
    assert instance.vehicles[0].preset == "Large van, diesel"


@pytest.mark.parametrize(
    ("sheet", "rows", "parts"),
    [
        ("Settings", [["Diesel price", -1]], ("row 1, column B", "negative")),
        ("Settings", [["Objective", "fun"]], ("row 1, column B", "energy or distance")),
        ("Settings", [["Objective", "money"]], ("needs money figures",)),
        (
            "Traffic",
            [["From", "To", "Factor"], ["7:00", "9:00", 2], ["8:00", "10:00", 2]],
            ("row 3", "overlaps row 2"),
        ),
        (
            "Traffic",
            [["From", "To", "Factor"], ["7:00", "9:00", 0]],
            ("row 2, column Factor", "cannot be used"),
        ),
    ],
)
def test_faults_in_small_sheets(sheet, rows, parts):
    first = problems(open_book, xlsx({**SHEETS, sheet: rows}))[0]
    assert all(part in first for part in parts), first


def test_a_sheet_of_distances_for_a_profile():
    fleet = [["id", "capacity", "Profile"], ["Van", 9, None], ["Big", 9, "lorry"]]
    sheets = {
        "Distances": [["km", "D", "1"], ["D", 0, 40], ["1", 40, 0]],
        "Distances lorry": [["km", "D", "1"], ["D", 0, 55], ["1", 56, 0]],
    }
    instance = open_book(xlsx({**SHEETS, "Vehicles": fleet, **sheets})).instance
    assert instance.distances.tolist() == [[0, 40], [40, 0]]
    assert instance.profiles["lorry"].distances.tolist() == [[0, 55], [56, 0]]
    assert noted(open_book(xlsx({**SHEETS, "Vehicles": fleet})), "no matrices for lorry")


@pytest.mark.parametrize(
    ("header", "row", "parts"),
    [
        ("Break (min)", "800", ("column Break (min)", "longer than the shift")),
        (
            "Break (min)\tBreak from\tBreak to",
            "30\t13:00\t11:00",
            ("column Break to", "before the start"),
        ),
        ("Break (min)\tBreak from", "\t12:00", ("column Break (min)", "the cell is empty")),
        ("Break", "soon", ("column Break", "not a break")),
        ("Max trips", "0", ("column Max trips", "whole number from 1")),
        ("Max stops", "2.5", ("column Max stops", "whole number")),
        ("Reload at", "Mars", ("column Reload at", "not one of the depots")),
        ("Speed factor", "0", ("column Speed factor", "cannot be used")),
        ("Fuel empty\tFuel full", "30\t20", ("column Fuel full", "is below Fuel empty")),
        ("Fuel", "coal", ("column Fuel", "'coal' is unknown", "diesel")),
        ("Fuel\tl/100km", "electric\t9", ("column Fuel", "counted in kWh")),
        ("Fuel price", "-1", ("column Fuel price", "negative")),
        ("Cost per km", "-1", ("column Cost per km", "negative")),
        ("Preset", "Tank", ("column Preset", "not a preset")),
    ],
)
def test_a_rule_that_cannot_hold_is_named_by_row_and_column(header, row, parts):
    first = problems(vehicle_of, header, row)[0]
    assert all(part in first for part in ("vehicles.csv, row 2", *parts)), first


def test_a_maximum_weight_beside_an_empty_one_includes_the_vehicle():
    fleet = "id,Max weight,Empty weight\nT,3500,2200"
    loaded = load(STOP, vehicles=fleet)
    assert loaded.instance.vehicles[0].capacity == 1300
    assert guess(loaded, "max-weight").doubtful
    assert (
        load(STOP, vehicles=fleet, answers={"max-weight": "payload"}).instance.vehicles[0].capacity
        == 3500
    )
    assert load(STOP, vehicles="id,Max weight\nT,900").instance.vehicles[0].capacity == 900
    counted = load(STOP, vehicles="id,Capacity,Max weight (kg)\nT,12,900").instance.vehicles[0]
    assert (counted.capacity, counted.details) == (900, {"Capacity": "12"})
    assert "no capacity column" in problems(load, STOP, vehicles="id,GVW\nT,3500")[0]


@pytest.mark.parametrize(
    ("header", "out", "in_use"),
    [
        ("Available", "no", "yes"),
        ("Active", "0", "1"),
        ("Off road", "x", ""),
        ("Status", "In workshop", "OK"),
        ("Verfügbar", "nein", ""),
    ],
)
def test_unavailable_vehicles_are_left_out_and_named(header, out, in_use):
    loaded = load(STOP, vehicles=fleet_with(header, out, in_use))
    assert [vehicle.id for vehicle in loaded.instance.vehicles] == ["T2"]
    assert noted(loaded, "left out: T1")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("lat\tlon", "47.3\t9.6"),
        ("Start latitude\tStart longitude", "47.3\t9.6"),
        ("Home location", "47.3, 9.6"),
    ],
)
@pytest.mark.parametrize("depots", ["id,lat,lon\nD,47,9", None])
def test_a_vehicle_starts_and_ends_at_its_own_position(header, row, depots):
    instance = load(STOP, depots, fleet_with(header, row)).instance
    vehicle = instance.vehicles[0]
    assert (instance.depot(vehicle.depot).y, vehicle.end_depot) == (47.3, vehicle.depot)


def test_nobody_ends_at_another_drivers_home():
    fleet = fleet_with("start_lat\tstart_lon\tend_lat\tend_lon", "\t\t\t", "47.3\t9.6\t47.4\t9.7")
    instance = load(STOP, vehicles=fleet).instance
    ends = [[instance.depot(id).y for id in (v.depot, v.end_depot)] for v in instance.vehicles]
    assert ends == [[47.14, 47.14], [47.3, 47.4]]
