from dataclasses import replace

from emvrp_core.analysis.fleet_edits import (
    edited_fleet,
    fuels_for,
    preset_fleet,
    with_estimates_counted,
    with_eu_break,
    with_trips,
)
from emvrp_core.model.fuel import VEHICLE_PRESETS
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.parts import DrivingBreak, Fuel, WindowBreak

LORRY = "Rigid lorry, over 17 t, diesel"
LUNCH = WindowBreak(690, 810, 30)
DAY = Instance(
    name="day",
    coordinates="geographic",
    depots=(Depot("D", 9.5, 47.1), Depot("Tip", 9.6, 47.1)),
    customers=(Customer("1", 9.5, 47.2),),
    vehicles=(
        Vehicle("A", "D", 1000, 2000, breaks=[LUNCH], fuel="HVO", use_empty=9),
        Vehicle("B", "D", 1000, 2000, reload_depots=["Tip"], end_empty=True),
    ),
    fuels={"HVO": Fuel("litres", 0.2, 2.0)},
)


def with_fleet(instance, fleet):
    return replace(instance, vehicles=tuple(fleet), fuels=fuels_for(instance, fleet))


def figures(vehicle):
    return vehicle.fuel, vehicle.use_empty, vehicle.use_full, vehicle.preset


def test_the_eu_break_comes_once_and_goes_without_the_lunch():
    twice = with_eu_break(with_eu_break(DAY, True), True)
    eu = DrivingBreak(270, 45)
    assert [vehicle.breaks for vehicle in twice.vehicles] == [(LUNCH, eu), (eu,)]
    assert with_eu_break(twice, False) == DAY


def test_trips_reload_at_home_unless_a_vehicle_has_its_own_places():
    def trips(instance):
        return [(vehicle.reload_depots, vehicle.max_trips) for vehicle in instance.vehicles]

    assert trips(with_trips(DAY, 3)) == [(("D",), 3), (("Tip",), 3)]
    assert trips(with_trips(with_trips(DAY, 3), 1)) == [((), None), (("Tip",), 1)]


def test_a_preset_is_an_estimate_until_it_is_typed_over():
    day = with_fleet(DAY, preset_fleet(DAY, {"A"}, VEHICLE_PRESETS[LORRY], weights=True))
    assert figures(day.vehicles[0]) == ("HVO", 29.8, 42.8, LORRY)
    assert [vehicle.capacity for vehicle in day.vehicles] == [15000, 1000]
    assert edited_fleet(day, {"A"}, {"fixed_cost": 80})[0].preset == LORRY
    assert figures(edited_fleet(day, {"A"}, {"use_full": 40})[0]) == ("HVO", 29.8, 40, "")
    assert figures(edited_fleet(day, {"A"}, {"fuel": "electric"})[0]) == (
        "electric",
        None,
        None,
        "",
    )
    assert figures(edited_fleet(day, {"B"}, {"preset": LORRY})[1]) == ("diesel", 29.8, 42.8, LORRY)


def test_going_electric_keeps_the_figures_of_the_old_fuel():
    van = VEHICLE_PRESETS["Large van, electric"]
    day = with_fleet(DAY, preset_fleet(DAY, {"A", "B"}, van, weights=False))
    assert [(vehicle.fuel, vehicle.capacity) for vehicle in day.vehicles] == [
        ("electric", 1000)
    ] * 2
    assert day.fuels == {"HVO": Fuel("litres", 0.2, 2.0), "electric": Fuel("kWh", 0.207, 0)}


def test_a_vehicle_without_figures_is_not_free_of_co2():
    assert with_estimates_counted(DAY) is DAY
    counted = with_estimates_counted(replace(DAY, objective="co2"))
    assert counted.objective == "co2"
    assert [vehicle.preset for vehicle in counted.vehicles] == ["", "Large van, diesel"]
