from dataclasses import replace

import pytest

from emvrp_core import Customer, InputError, Route, Vehicle, evaluate, with_objective
from emvrp_core.model.fuel import VEHICLE_PRESETS
from tests.support.plans import town

# Gross weight, and litres per 100 km empty and full: the UK government's 2024 factors.
LORRIES = [
    (7000, 18.1, 21.2),
    (12000, 21.7, 27.8),
    (26000, 29.8, 42.8),
    (33000, 24.5, 36.5),
    (40000, 25.2, 41.6),
]


def out_and_back(vehicle, load=0, **changes):
    """100 km out, empty, and 100 km back with the load."""
    stops = [Customer("a", 10.1, 0, load)]
    return town(customers=stops, vehicles=[vehicle], distances=[[0, 100], [100, 0]], **changes)


def figures(instance):
    return evaluate(instance, [Route("V", ["a"], "D")])


@pytest.mark.parametrize(("gross", "empty", "full"), LORRIES)
def test_a_lorry_without_figures_gets_the_litres_of_its_weight(gross, empty, full):
    result = figures(out_and_back(Vehicle("V", "D", gross / 2, gross / 2), load=gross / 2))
    assert result.fuel == pytest.approx({"litres": empty + full})
    assert result.estimated and result.co2 == pytest.approx(2.513 * (empty + full))


def test_vans_use_their_average_at_half_load():
    vans = [preset for name, preset in VEHICLE_PRESETS.items() if "van" in name]
    averages = [(preset.use_empty + preset.use_full) / 2 for preset in vans]
    assert averages == pytest.approx([6.1, 19, 7.5, 29, 10.9, 40], abs=0.01)


def test_money_adds_the_day_the_distance_the_hours_and_the_fuel():
    costs = {"fixed_cost": 50, "cost_per_km": 0.1, "cost_per_hour": 18}
    van = Vehicle("V", "D", 1000, 1, fuel="e", use_empty=20, use_full=30, **costs)
    fuels = {"e": {"unit": "kWh", "co2": 0.2, "price": 0.5}}
    result = figures(out_and_back(van, load=500, fuels=fuels, objective="money"))
    assert result.fuel == pytest.approx({"kWh": 45}) and not result.estimated
    assert (result.cost, result.co2) == pytest.approx((50 + 20 + 60 + 22.5, 9))


def test_choosing_co2_keeps_the_figures_that_were_shown():
    instance = out_and_back(Vehicle("V", "D", 1000, 2000), load=400)
    assert figures(with_objective(instance, "co2")).cost == pytest.approx(figures(instance).co2)


@pytest.mark.parametrize(
    ("vehicle", "day", "message"),
    [
        ({}, {"fuels": {"diesel": {"price": -1}}}, "diesel's price -1 cannot be used"),
        ({"use_empty": 9, "use_full": 8}, {}, r"use_full \(8\) is below use_empty \(9\)"),
        ({"fuel": "coal"}, {}, "there is no fuel 'coal'"),
        ({}, {"objective": "money"}, "money needs money figures"),
    ],
)
def test_impossible_figures_are_refused(vehicle, day, message):
    with pytest.raises(InputError, match=message):
        out_and_back(replace(Vehicle("V", "D", 1, 1), **vehicle), **day)
