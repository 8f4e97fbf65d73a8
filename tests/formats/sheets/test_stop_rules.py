"""The rules that a table of stops can hold, under the headers that planners type."""

import pytest

from tests.support.sheets import fleet_with, guess, load, noted, problems, stop_of, stops_with

LUNCH = (480, 1020, ((720, 810),))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time window", "8:00-12:00, 13:30-17:00"),
        ("Opening hours", "13:30–17:00 / 08:00–12:00"),
        ("Windows", "8:00-12:00;13:30-17:00"),
        ("Window", "8:00-12:00,13:30-17:00"),
        ("Window", "8:00 - 12:00 and 13:30 - 17:00"),
        ("Window", "0800-1200 1330-1700"),
        ("Window", "8am-12pm & 1:30pm-5pm"),
        ("Horaires", "8h-12h et 13h30-17h"),
        ("from 1\tto 1\tfrom 2\tto 2", "8:00\t12:00\t13:30\t17:00"),
        ("TW1_START\tTW1_END\tTW2_START\tTW2_END", "480\t720\t810\t1020"),
        ("Open\tClose\tOpen2\tClose2", "8:00\t12:00\t13:30\t17:00"),
        ("Window 1\tWindow 2\tWindow 3", "8:00-12:00\t13:30-17:00\t"),
        ("AM from\tAM to\tPM from\tPM to", "8:00\t12:00\t13:30\t17:00"),
        (
            "Zeitfenster 1 von\tZeitfenster 1 bis\tZeitfenster 2 von\tZeitfenster 2 bis",
            "8:00\t12:00\t13:30\t17:00",
        ),
        ("Window\tClosed for lunch", "8:00-17:00\t12:00-13:30"),
        ("Window\tClosed from\tClosed until", "8:00-17:00\t12:00\t13:30"),
        ("Window\tMittagspause", "8:00-17:00\t12:00 bis 13:30"),
    ],
)
def test_several_windows(header, row):
    stop = stop_of(header, row)
    assert (stop.earliest, stop.latest, stop.closed) == LUNCH


def test_windows_that_overlap_or_are_blank_leave_no_gap():
    assert stop_of("Window", "8:00-13:00, 12:00-17:00").closed == ()
    stop = stop_of("from 1\tto 1\tfrom 2\tto 2", "9:00\t12:00\t00:00\t00:00")
    assert (stop.earliest, stop.latest, stop.closed) == (540, 720, ())
    assert stop_of("Window", "22:00-23:00, 01:00-02:00").closed == ((1380, 1500),)


def test_a_yes_for_lunch_gets_hours_that_can_be_changed():
    stops = stops_with("Closed for lunch?", "Y", "N")
    loaded = load(stops)
    assert [stop.closed for stop in loaded.instance.customers] == [((720, 780),), ()]
    assert guess(loaded, "closed").doubtful
    assert load(stops, answers={"closed": "13-14"}).instance.customers[0].closed == ((780, 840),)


@pytest.mark.parametrize(
    ("header", "row", "field", "value"),
    [
        ("Max late (min)", "15", "max_late", 15),
        ("Hard window?", "yes", "max_late", 0),
        ("Hard window?", "no", "max_late", None),
        ("Window type", "Hard", "max_late", 0),
        ("Slot", "AM", "latest", 720),
        ("Visit time", "10:00", "service", 0),
        ("Requirements", "Call before arrival", "details", {"Requirements": "Call before arrival"}),
        ("Goods ready", "10:30", "ready", 630),
        ("Open from\tReady", "8:00\t10:30", "ready", 630),
        ("Ready time", "10:30", "earliest", 630),
        ("Setup (min)", "5", "setup", 5),
        ("Parking time (s)", "300", "setup", 5),
    ],
)
def test_single_rules(header, row, field, value):
    assert getattr(stop_of(header, row), field) == value


@pytest.mark.parametrize(
    ("load_header", "limit_header", "kind"),
    [
        ("Pallets", "Pallet spaces", "pallets"),
        ("No. of pallets", "Max pallets", "pallets"),
        ("PALLET_COUNT", "Pallet capacity", "pallets"),
        ("Paletten", "Stellplätze", "pallets"),
        ("Nb palettes", "Capacité (palettes)", "pallets"),
        ("Volume (m³)", "Max volume (m3)", "m3"),
        ("TOTAL_VOLUME_M3", "VEHICLE_TOTAL_VOLUME_M3", "m3"),
        ("Volume", "Volume capacity", "volume"),
        ("Cube", "Capacity (cbm)", "m3"),
        ("Roll cages", "Cages", "cages"),
        ("Skids", "Skid positions", "pallets"),
        ("Bancali", "Posti pallet", "pallets"),
        ("Cartons", "Max boxes", "boxes"),
        ("Bales", "Max bales", "bales"),
        ("Fridges", "Capacity (fridges)", "fridges"),
    ],
)
def test_a_further_kind_of_load_meets_its_limit(load_header, limit_header, kind):
    stops = stops_with(f"Weight (kg)\t{load_header}", "100\t2.5")
    instance = load(stops, vehicles=fleet_with(limit_header, "8"), deliveries=True).instance
    stop, vehicle = instance.customers[0], instance.vehicles[0]
    assert (stop.delivery, stop.deliveries, stop.quantities) == (100, {kind: 2.5}, {})
    assert (vehicle.capacity, vehicle.capacities) == (1000, {kind: 8})


def test_kinds_are_picked_up_and_delivered_and_volumes_convert():
    stops = stops_with("kg\tPickup pallets\tDelivery pallets\tVolume (l)", "1\t2\t3\t1500")
    stop = load(stops, vehicles=fleet_with("Pallets\tm3", "9\t9")).instance.customers[0]
    assert (stop.quantities, stop.deliveries) == ({"pallets": 2, "m3": 1.5}, {"pallets": 3})


def test_plain_pallets_go_the_way_of_the_weight():
    stops = stops_with("Delivery (kg)\tPallets", "100\t2")
    stop = load(stops, vehicles=fleet_with("Pallets", "9")).instance.customers[0]
    assert (stop.quantities, stop.deliveries) == ({}, {"pallets": 2})


def test_plain_pallets_follow_each_rows_weight():
    stops = stops_with("Pickup (kg)\tDelivery (kg)\tPallets", "5\t\t1", "\t5\t2")
    one, other = load(stops, vehicles=fleet_with("Pallets", "9")).instance.customers
    assert (one.quantities, other.deliveries) == ({"pallets": 1}, {"pallets": 2})


def test_a_row_with_one_position_is_one_stop_whatever_its_addresses():
    stops = load(
        stops_with("Pickup address\tDelivery address", "Yard\t1 High St")
    ).instance.customers
    assert [(stop.address, stop.details) for stop in stops] == [
        ("1 High St", {"Pickup address": "Yard"})
    ]


def test_a_weight_does_not_meet_a_room_for_pallets():
    stops = stops_with("Weight", "100")
    assert "different units" in problems(load, stops, vehicles="id,Max pallets\nT,12")[0]


def test_a_load_that_nothing_limits_is_a_warning_and_a_detail():
    loaded = load(stops_with("Weight\tPallets", "100\t2"))
    assert loaded.instance.customers[0].details == {"Pallets": "2"}
    assert guess(loaded, "limit:pallets").doubtful


@pytest.mark.parametrize(
    ("needs", "need", "has", "have", "skills"),
    [
        (
            "Requires",
            "Fridge; TAIL-LIFT",
            "Equipment",
            "tail lift, fridge",
            ("fridge", "tail lift"),
        ),
        ("Skills", "['adr']", "Skills", "ADR", ("adr",)),
        ("Chilled?", "Y", "Fridge", "yes", ("fridge",)),
        ("Chilled?", "x", "Equipment", "Reefer + crane", ("reefer",)),
        ("Needs tail lift (Y/N)", "TRUE", "Has tail-lift", "1", ("tail lift",)),
        ("Kühlware", "ja", "Kühlung", "ja", ("kühlung",)),
        ("Liftgate Req'd", "Y", "Liftgate", "Y", ("liftgate",)),
        ("Hebebühne nötig", "x", "Hebebühne", "ja", ("hebebühne",)),
        ("Temperature", "Frozen", "Freezer", "Y", ("freezer",)),
        ("Key required", "Y", "Key", "Y", ("key",)),
        ("Skill 1\tSkill 2", "a\tb", "Skills", "A|B", ("a", "b")),
    ],
)
def test_needs_meet_equipment(needs, need, has, have, skills):
    instance = load(stops_with(needs, need, ""), vehicles=fleet_with(has, have, "")).instance
    assert [stop.skills for stop in instance.customers] == [skills, ()]
    assert set(skills) <= set(instance.vehicles[0].skills)
    assert instance.vehicles[1].skills == ()


def test_a_pairing_is_stated_and_can_be_changed():
    tables = (
        stops_with("Chilled?", "Y"),
        "id,lat,lon\nD,47,9",
        fleet_with("Fridge\tBlue box", "Y\tN", "N\tY"),
    )
    assert noted(load(*tables), "'chilled' need a vehicle with 'fridge'", "--assume")
    other = load(*tables, answers={"skill:chilled": "blue box"}).instance
    assert (other.customers[0].skills, other.vehicles[1].skills) == (("blue box",), ("blue box",))
    assert load(*tables, answers={"skill:chilled": "none"}).instance.customers[0].skills == ()


def test_a_header_that_denies_a_skill_does_not_ask_for_it():
    loaded = load(stops_with("No tail lift", "Y"), vehicles=fleet_with("Tail lift", "Y"))
    assert loaded.instance.customers[0].skills == ()
    assert guess(loaded, "column:stops:No tail lift").doubtful


def test_a_need_that_nobody_meets_is_a_warning():
    loaded = load(stops_with("Requires", "", "Crane"))
    assert loaded.instance.customers[1].skills == ("crane",)
    assert guess(loaded, "skill:crane").doubtful
    assert noted(loaded, "no vehicle has 'crane'", "row 3")
    assert guess(load(stops_with("Frozen?", "Y")), "skill:frozen").doubtful


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Type\tWeight\tShipment", ("pickup\t100\tS1", "delivery\t100\tS1")),
        ("Type\tWeight\tPair ID", ("P\t\t7", "D\t100\t7")),
        ("Weight\tDeliver to", ("100\t2", "\t")),
        ("Weight\tDeliver to", ("100\t2", "100\t")),
        ("Demand\tdeliver_to", ("100\t2", "-100\t0")),
        ("Pickup (kg)\tDelivery (kg)\tCollect from", ("100\t\t", "\t100\t1")),
    ],
)
@pytest.mark.parametrize("deliveries", [False, True])
def test_a_pair_carries_its_load_once(header, rows, deliveries):
    collect, drop = load(stops_with(header, *rows), deliveries=deliveries).instance.customers
    assert (collect.deliver_to, collect.quantity, collect.delivery) == ("2", 100, 0)
    assert (drop.deliver_to, drop.quantity, drop.delivery) == (None, 0, 0)


@pytest.mark.parametrize("header", ["Delivery ID", "Pickup ID"])
def test_an_id_that_names_its_kind_is_no_pair(header):
    stops = load(f"{header},kg,lat,lon\n1,2,47,9\n2,1,47,9").instance.customers
    assert [(stop.id, stop.deliver_to) for stop in stops] == [("1", None), ("2", None)]


def test_a_pair_may_share_its_order_number():
    stops = "Order,lat,lon,type,kg\nA,47.1,9.5,drop,5\nA,47.2,9.5,collect,5"
    drop, collect = load(stops).instance.customers
    assert (collect.id, collect.deliver_to, collect.quantity, drop.delivery) == ("A-2", "A", 5, 0)


def test_a_row_may_hold_both_ends_of_a_shipment():
    stops = (
        "Job,Pickup lat,Pickup lon,Pickup window,Delivery lat,Delivery lon,Delivery "
        "window,Weight,Phone\n"
        "J1,47.1,9.5,8:00-9:00,47.2,9.6,10:00-11:00,50,123\nJ2,,,,47.3,9.7,,20,"
    )
    collect, drop, plain = load(stops).instance.customers
    assert (collect.y, collect.latest, collect.quantity, collect.deliver_to) == (
        47.1,
        540,
        50,
        drop.id,
    )
    assert (drop.y, drop.latest, drop.delivery, drop.details) == (47.2, 660, 0, {"Phone": "123"})
    assert (plain.id, plain.y, plain.delivery) == ("J2", 47.3, 20)


@pytest.mark.parametrize(
    ("header", "rows", "parts"),
    [
        ("Deliver to", ("Nowhere", ""), ("row 2, column Deliver to", "not one of the stops")),
        ("Deliver to", ("99", ""), ("row 2, column Deliver to", "not one of the stops")),
        ("Deliver to", ("No such shop", ""), ("row 2, column Deliver to", "not one of the stops")),
        ("Deliver to", ("2", "1"), ("row 3, column Deliver to", "loop")),
        ("Deliver to", ("2", "3", "1"), ("row 3, column Deliver to", "loop")),
        ("Deliver to", ("3", "3", ""), ("row 3, column Deliver to", "one pair at most")),
        ("Deliver to", ("1", ""), ("row 2, column Deliver to", "its own stop")),
        ("Weight\tDeliver to", ("5\t2", "7\t"), ("row 3, column Weight", "differs")),
        ("Type\tShipment", ("P\tS", "D\tS", "D\tS"), ("row 4, column Shipment", "a pair has two")),
        ("Closed from\tClosed to", ("12:00\t",), ("row 2, column Closed from", "both ends")),
        ("Max late", ("-5",), ("row 2, column Max late", "negative")),
        ("Chilled?", ("Y", "N", "Y", "maybe"), ("row 5, column Chilled?", "neither yes nor no")),
    ],
)
def test_a_rule_that_cannot_hold_is_named_by_row_and_column(header, rows, parts):
    first = problems(load, stops_with(header, *rows), vehicles=fleet_with("Fridge", "Y"))[0]
    assert all(part in first for part in parts), first


def test_depots_have_hours_and_a_loading_time():
    for header, row in (("Opens,Closes", "05:30,18:00"), ("Opening hours", "5:30-18:00")):
        depots = f"id,lat,lon,{header},Loading time\nD,47,9,{row},20"
        depot = load(stops_with("kg", "1"), depots).instance.depots[0]
        assert (depot.opens, depot.closes, depot.service) == (330, 1080, 20)
