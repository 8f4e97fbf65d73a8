import pytest

from emvrp_core.formats.sheets.layout.headers import matches
from tests.support.sheets import load, noted, problems, stops_with


@pytest.mark.parametrize(
    ("kind", "header", "field", "unit"),
    [
        ("stops", "Customer ID", "id", ""),
        ("stops", "#", "id", ""),
        ("stops", "Latitude (WGS84)", "lat", ""),
        ("stops", "Delivery Longitude", "lon", ""),
        ("stops", "Lat / Long", "lat,lon", ""),
        ("stops", "Coordinates (lon, lat)", "lon,lat", ""),
        ("stops", "WEIGHTKG", "quantity", "kg"),
        ("stops", "quantity_t", "quantity", "t"),
        ("stops", "Pick-up weight, lbs", "quantity", "lbs"),
        ("stops", "Weight（kg）", "quantity", "kg"),
        ("stops", "Tonnes", "quantity", "tonnes"),
        ("stops", "Pallets", "quantity", "pallets"),
        ("stops", "Delivery (kg)", "delivery", "kg"),
        ("stops", "Delivery weight", "delivery", ""),
        ("stops", "Delivery window", "window", ""),
        ("stops", "Time window (from)", "earliest", ""),
        ("stops", "Earliest (minutes after midnight)", "earliest", "minutes"),
        ("stops", "Latest [hh:mm]", "latest", "hhmm"),
        ("stops", "Latest delivery", "latest", ""),
        ("stops", "Earliest pickup time", "earliest", ""),
        ("stops", "tw_end", "latest", ""),
        ("stops", "Deliver from", "earliest", ""),
        ("stops", "Collect by", "latest", ""),
        ("stops", "Service time in hours", "service", "hours"),
        ("stops", "service_s", "service", "s"),
        ("stops", "Minutes on site", "service", "minutes"),
        ("vehicles", "Max. payload (short tons)", "capacity", "shorttons"),
        ("vehicles", "Kerb weight", "curb_weight", ""),
        ("vehicles", "Depot ID", "depot", ""),
        ("vehicles", "Number of vehicles", "count", ""),
    ],
)
def test_names_and_units(kind, header, field, unit):
    match = matches(header, kind)[0]
    assert (match.field.name, match.unit) == (field, unit)


@pytest.mark.parametrize(
    "header",
    [
        "Phone number",
        "Order amount (EUR)",
        "Service days",
        "Order date",
        "Delivery notes",
        "Vehicle ID",
        "ids",
    ],
)
def test_near_misses_mean_nothing(header):
    assert not matches(header, "stops")


def test_vague_names_go_by_their_cells():
    stop = load('Location,Position,Hours\nMarket,"47.1, 9.5",8-12').instance.customers[0]
    assert (stop.id, stop.y, stop.latest) == ("Market", 47.1, 720)
    assert noted(load(stops_with("Opening hours", "Mo-Fr 08:00-12:00")), "not used: Opening hours")


def test_of_two_load_columns_the_one_with_a_weight_unit_wins():
    loaded = load(stops_with("Quantity\tWeight (kg)", "3\t120"))
    assert loaded.instance.customers[0].quantity == 120
    assert noted(loaded, "Weight (kg) is used")


def test_two_equally_likely_columns_need_a_choice():
    stops = stops_with("Qty\tWeight", "3\t120")
    assert "could both be" in problems(load, stops)[0]
    assert load(stops, columns=("Qty=quantity",)).instance.customers[0].quantity == 3


def test_corrections_name_a_field_a_unit_or_nothing():
    stops = "Klient;B;L;Masa;Priority\nA;47,1;9,5;1,5;high\n"
    columns = ("klient=id", "B=lat", "stops:C=lon", "Masa=delivery (t)", "Priority=ignore")
    stop = load(stops, columns=columns).instance.customers[0]
    assert (stop.id, stop.y, stop.x, stop.delivery, stop.priority) == ("A", 47.1, 9.5, 1500, 1)


@pytest.mark.parametrize(
    ("correction", "cause"),
    [
        ("Mass", "write NAME=FIELD"),
        ("Nope=quantity", "no such column"),
        ("Mass=colour", "no field 'colour'"),
        ("Mass=quantity (stone)", "unit is unknown"),
    ],
)
def test_a_wrong_correction_is_refused(correction, cause):
    assert cause in problems(load, stops_with("Mass", "1"), columns=(correction,))[0]


def test_loads_in_pallets_do_not_meet_capacities_in_kg():
    stops = stops_with("Pallets", "3")
    assert "different units" in problems(load, stops, vehicles="id,capacity (kg)\nT,900")[0]
    assert noted(load(stops, vehicles="id,capacity (pallets)\nT,9"), "pallets are not a weight")


def test_an_unknown_unit_or_a_missing_one_is_pointed_out():
    assert noted(load(stops_with("Weight (stone)", "3")), "'stone' is not a known unit")
    assert noted(load(stops_with("Weight (t)", "3")), "column capacity", "read as kg")


def test_rows_without_ids_are_numbered():
    loaded = load("name,lat,lon\nCoop,47.1,9.5\nCoop,47.2,9.5")
    assert [(s.id, s.name) for s in loaded.instance.customers] == [("1", "Coop"), ("2", "Coop")]
    assert noted(loaded, "no ids")


def test_a_type_column_tells_depots_pickups_and_deliveries():
    stops = stops_with("Type\tWeight", "Depot\t", "pick-up\t5", "Delivery\t7")
    instance = load(stops, depots=None, vehicles="id,capacity\nT,10").instance
    assert [depot.id for depot in instance.depots] == ["1"]
    assert [(s.quantity, s.delivery) for s in instance.customers] == [(5, 0), (0, 7)]


def test_loads_are_pickups_unless_they_are_called_deliveries():
    stops = stops_with("Demand\tPriority", "5\t2")
    assert noted(load(stops), "picked up at the stops")
    stop = load(stops, deliveries=True).instance.customers[0]
    assert (stop.quantity, stop.delivery, stop.priority) == (0, 5, 2)


def test_a_customer_column_beside_a_name_holds_the_ids():
    stop = load("Customer,Name,lat,lon\nC1,Bakery,47.1,9.5").instance.customers[0]
    assert (stop.id, stop.name) == ("C1", "Bakery")


@pytest.mark.parametrize(
    ("header", "row", "quantity"),
    [("Glass (t)", "2", 2000), ("Max weight (t)", "2", 0), ("Volume (m3)\tWeight", "1\t200", 200)],
)
def test_the_load_is_found_under_other_names(header, row, quantity):
    assert load(stops_with(header, row)).instance.customers[0].quantity == quantity


def test_twin_columns_and_scaled_units_are_refused():
    assert "could both be" in problems(load, stops_with("Weight (kg)\tWeight (kg)", "1\t2"))[0]
    assert "not a known unit" in problems(load, stops_with("Load (1000 kg)", "3"))[0]
