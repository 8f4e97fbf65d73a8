"""Tables in other languages and shapes: no header, several days, joined sheets, lists of legs."""

import datetime as dt
import json

import numpy as np
import pytest

from emvrp_core.model.address import Candidate, Lookup, Match
from tests.support.sheets import guess, load, noted, open_book, problems, stops_with, xlsx

REST = {"Depots": [["id", "lat", "lon"], ["D", 47, 9]], "Trucks": [["id", "capacity"], ["T", 900]]}
NAMED = "id,weight\nMill,1\nForge,1", "id\nYard", "id,capacity\nT,9"


@pytest.mark.parametrize(
    ("stops", "vehicles"),
    [
        (
            "Kundennummer;Breitengrad;Längengrad;Gewicht (kg);Zeitfenster von;Zeitfenster "
            "bis;Entladezeit (Min.)",
            "Kennzeichen;Nutzlast;Leergewicht;Schichtbeginn;Schichtende",
        ),
        (
            "N° client;Latitude;Longitude;Poids en kg;Heure de début;Heure de fin;Temps de service",
            "Immatriculation;Charge utile;Poids à vide;Début de service;Fin de service",
        ),
        (
            "code;lat;lng;quantité;horaire début;horaire fin;durée visite",
            "véhicule;capacité;tare;heure de départ;heure de fin",
        ),
        (
            "Código del cliente;Latitud;Longitud;Peso (kg);Hora de inicio;Hora de fin;Tiempo de "
            "servicio (min)",
            "Matrícula;Capacidad;Peso en vacío;Inicio de turno;Fin de turno",
        ),
        (
            "Código;Latitude;Longitude;Quantidade;Início da janela;Fim da janela;Tempo de "
            "atendimento",
            "Placa;Capacidade;Tara;Início do turno;Fim do turno",
        ),
        (
            "Codice cliente;Latitudine;Longitudine;Peso;Dalle;Alle;Tempo di scarico",
            "Targa;Portata;Tara;Inizio turno;Fine turno",
        ),
        (
            "Klantnummer;Breedtegraad;Lengtegraad;Gewicht;Tijdvenster van;Tijdvenster tot;Lostijd",
            "Kenteken;Laadvermogen;Leeggewicht;Starttijd;Eindtijd",
        ),
        (
            "CUSTOMER_CODE;CUSTOMER_LATITUDE;CUSTOMER_LONGITUDE;ORDER_TOTAL_WEIGHT_KG;CUSTOMER_DELIVERY_TIME_WINDOW_FROM;CUSTOMER_TIME_WINDOW_TO;CUSTOMER_DELIVERY_SERVICE_TIME_MIN",
            "VEHICLE_CODE;VEHICLE_TOTAL_CAPACITY_KG;VEHICLE_EMPTY_WEIGHT_KG;VEHICLE_AVAILABLE_TIME_FROM;VEHICLE_AVAILABLE_TIME_TO",
        ),
    ],
)
def test_headers_in_other_languages_and_from_systems(stops, vehicles):
    loaded = load(
        f"{stops}\nA;47,1;9,5;20;09:00;12:00;15", vehicles=f"{vehicles}\nT;900;800;07:00;17:00"
    )
    s, v = loaded.instance.customers[0], loaded.instance.vehicles[0]
    assert not noted(loaded, "not used")
    assert (s.id, s.y, s.earliest, s.latest, s.service) == ("A", 47.1, 540, 720, 15)
    assert s.quantity + s.delivery == 20
    assert (v.id, v.capacity, v.curb_weight, v.shift_start, v.shift_end) == (
        "T",
        900,
        800,
        420,
        1020,
    )


@pytest.mark.parametrize("columns", [(), ("stops:A=lon", "stops:B=lat"), ("A=lon", "B=lat")])
def test_a_file_with_no_header_keeps_its_first_row(columns):
    loaded = load("9.51,47.11,Mill\n9.52,47.12,Forge\n9.53,47.13,Dairy", columns=columns)
    assert [(s.id, s.y) for s in loaded.instance.customers] == [
        ("Mill", 47.11),
        ("Forge", 47.12),
        ("Dairy", 47.13),
    ]
    assert noted(loaded, "no header") == (not columns)


def test_the_other_columns_of_a_file_with_no_header_are_asked_about():
    loaded = load("Mill,47.11,9.51,300,9:00\nForge,47.12,9.52,200,10:00")
    assert [each.key for each in loaded.guesses if each.doubtful] == [
        "axes:stops",
        "column:stops:D",
        "column:stops:E",
    ]
    assert '--column "stops:D=quantity"' in guess(loaded, "column:stops:D").flag


def test_several_orders_for_one_customer():
    rows = "\nK1,47.1,9.5,10\nK1,47.1,9.5,20\nK1-2,47.2,9.5,5"
    stops = load("Customer code,lat,lon,weight" + rows).instance.customers
    assert [(s.id, s.quantity) for s in stops] == [("K1", 10), ("K1-3", 20), ("K1-2", 5)]
    assert "repeats=orders" in problems(load, "id,lat,lon,weight" + rows)[0]
    assert (
        len(load("id,lat,lon,weight" + rows, answers={"repeats": "orders"}).instance.customers) == 3
    )


def test_an_orders_number_is_the_id_beside_a_customers_that_repeats():
    stops = load("Customer ID,Order no,lat,lon\nK,1,47,9\nK,2,47,9").instance.customers
    assert [(s.id, s.details) for s in stops] == [(n, {"Customer ID": "K"}) for n in "12"]


@pytest.mark.parametrize(
    ("header", "cells", "day"),
    [
        ("Delivery date", ("2026-03-02", "2026-03-03", "3 March 2026"), "2026-03-03"),
        ("Datum", ("02.03.2026", "03.03.2026", "03.03.2026"), "2026-03-03"),
        ("Date", ("02/03/2026", "04/03/2026", "04/03/2026"), "04/03/2026"),
        ("Date", ("46083", "46084", "20260303"), "2026-03-03"),
        ("Day", ("Monday", "TUESDAY", "tuesday"), "tuesday"),
        ("latest", ("2026-03-02 9:00", "2026-03-03 9:00", "2026-03-03 10:00"), "2026-03-03"),
    ],
)
def test_of_several_days_the_planner_picks_one(header, cells, day):
    stops = stops_with(header, *cells)
    assert guess(load(stops), "day").doubtful
    picked = load(stops, answers={"day": day}).instance.customers
    assert [stop.id for stop in picked] == ["2", "3"]
    assert picked[0].latest in (None, 540)


def test_the_same_stops_on_several_days_need_a_pick():
    rows = [
        ["id", "lat", "lon", "Date"],
        *(["A", 47.1, 9.5, dt.date(2026, 3, day)] for day in (2, 3)),
    ]
    (problem,) = problems(open_book, xlsx({"Stops": rows, **REST}))
    assert "--assume day=2026-03-02" in problem


def test_the_limit_on_stops_holds_for_the_day_picked():
    rows = (f"{n},47,9,2026-03-{n % 20 + 1:02}" for n in range(12_000))
    stops = "\n".join(["id,lat,lon,Date", *rows])
    assert len(load(stops, answers={"day": "2026-03-02"}).instance.customers) == 600


def test_cancelled_orders_are_left_out_with_a_warning():
    loaded = load(stops_with("Status", "open", "Cancelled"))
    assert [stop.id for stop in loaded.instance.customers] == ["1"]
    assert guess(loaded, "cancelled").doubtful


@pytest.mark.parametrize("name", ["Time Constraint", "Windows", "Sheet2", "Delivery times"])
def test_a_sheet_of_windows_is_joined_by_id(name):
    stops = [["id", "lat", "lon"], ["Mill", 47.1, 9.5], ["Forge", 47.2, 9.5]]
    windows = [
        ["Customer ID", "Start Time Window", "End Time Window"],
        ["forge", "9:00", "11:00"],
        ["Gone", "1:00", "2:00"],
    ]
    loaded = open_book(xlsx({"Stops": stops, name: windows, **REST}))
    assert [stop.latest for stop in loaded.instance.customers] == [None, 660]
    assert noted(loaded, "has nothing for row 2")
    assert noted(loaded, "not used: 'Gone'")


def test_each_sheet_joins_the_list_whose_ids_it_has_and_a_history_joins_none():
    sheets = {
        "Stops": [["id", "lat", "lon"], *([n, 47.1, 9.5] for n in range(1, 7))],
        "Contacts": [["id", "Phone"], [4, "0113"]],
        "Depots": REST["Depots"],
        "Trucks": [["id", "capacity"], [1, 9], [2, 9]],
        "Drivers": [["id", "From", "To"], [1, "6:00", "14:00"], [2, "9:00", "17:00"]],
        "History": [["id", "Latest"], *([1, "9:00"] for _ in range(5))],
    }
    loaded = open_book(xlsx(sheets))
    stops, fleet = loaded.instance.customers, loaded.instance.vehicles
    assert [(s.details, s.latest) for s in stops[0:4:3]] == [({}, None), ({"Phone": "0113"}, None)]
    assert (len(stops), [v.shift_end for v in fleet]) == (6, [840, 1020])
    assert noted(loaded, "sheet History: not used")


def test_only_customers_with_an_order_are_planned():
    customers = [["Customer", "lat", "lon"], ["A", 47.1, 9.5], ["B", 47.2, 9.5]]
    book = xlsx({"Customers": customers, "Orders": [["Customer", "Latest"], ["B", "9:00"]], **REST})
    assert [(s.id, s.y) for s in open_book(book).instance.customers] == [("B", 47.2)]


def test_days_with_the_same_columns_are_not_joined():
    day = [["id", "Address"], ["A", "1 Mill Lane"]]
    assert "Several tables" in problems(open_book, xlsx({"Mon": day, "Tue": day, **REST}))[0]


def test_orders_are_joined_to_their_customers_and_faults_keep_their_sheet():
    orders = [["Order no", "Customer code", "kg"], ["1", "B", 5], ["2", "A", 6], ["3", "B", 7]]
    customers = [
        ["Customer code", "Name", "lat", "lon"],
        ["A", "Mill", 47.1, 9.5],
        ["B", "Forge", 47.2, 9.5],
    ]
    stops = open_book(xlsx({"Customers": customers, "Orders": orders, **REST})).instance.customers
    assert [(s.id, s.name, s.y, s.quantity) for s in stops] == [
        ("1", "Forge", 47.2, 5),
        ("2", "Mill", 47.1, 6),
        ("3", "Forge", 47.2, 7),
    ]
    customers[2][2] = "north"
    (problem,) = problems(open_book, xlsx({"Customers": customers, "Orders": orders, **REST}))
    assert "sheet Customers, row 3, column lat" in problem


@pytest.mark.parametrize(
    "text",
    [
        "km,Yard,Mill,Forge\nYard,0,,\nMill,5,0,\nForge,8,4,0",
        "km,Forge,Mill,Yard\nForge,0,4,8\nMill,,0,5\nYard,,,0",
        "km,Yard,Mill,Forge\nYard\nMill,5\nForge,8,4",
        "km,Yard,Mill,Forge\nYard,0,5,8\nMill,0,0,4\nForge,0,0,0",
        "from,to,km\nYard,Mill,5\nForge,Yard,8\nMill,Forge,4",
        "Origin ID;Destination ID;Distance (m)\nYard;Mill;5000\nYard;Forge;8000\nMill;Forge;4000",
        "Yard,Mill,5\nYard,Forge,8\nMill,Forge,4",
    ],
)
def test_half_of_the_legs_are_mirrored_with_a_note(text):
    loaded = load(*NAMED, distances=text)
    assert loaded.instance.distances.tolist() == [[0, 5, 8], [5, 0, 4], [8, 4, 0]]
    assert noted(loaded, "mirrored")
    one_way = load(*NAMED, distances=text, answers={"mirror": "one-way"}).instance.distances
    assert (one_way != one_way.T).sum() == 6


def test_a_list_of_legs_gives_both_matrices_and_keeps_each_direction():
    legs = [["von", "nach", "km", "Fahrzeit (min)"], ["D", "1", 5, 9], ["1", "D", 6, 11]]
    instance = open_book(
        xlsx({"Stops": [["id", "kg"], ["1", 1]], **REST, "Depots": [["id"], ["D"]], "Wege": legs})
    ).instance
    assert (instance.distances.tolist(), instance.durations.tolist()) == (
        [[0, 5], [6, 0]],
        [[0, 9], [11, 0]],
    )
    twice = "from,to,km\nYard,Mill,5\nYard,Forge,1\nYard,Mill,6"
    assert "row 4, column km: '6' differs from row 2" in problems(load, *NAMED, distances=twice)[0]


NUMBERED = "km,DC,1,2,3\nDC,0,5,6,90\n1,5,0,2,88\n2,6,2,0,87\n3,90,88,87,0"


@pytest.mark.parametrize(
    "stops",
    [
        "S/N,Customer name\n1,Mill\n3,Mill",
        "Zug,Customer name\n1,Mill\n3,Mill",
        "Order,Location ID\n2,1\n1,3",
        "Order,Location\nA,1\nB,3",
        "id,index,Site\n1,3,2\n3,1,2",
    ],
)
def test_the_column_that_keys_the_matrix(stops):
    instance = load(stops, "id\nDC", NAMED[2], NUMBERED).instance
    assert instance.distances[0].tolist() == [0, 5, 90]


def test_ids_that_we_made_up_never_match_a_matrix():
    assert (
        "have no ids" in problems(load, "name,kg\nMill,1\nMill,2", "id\nDC", NAMED[2], NUMBERED)[0]
    )


@pytest.mark.parametrize("stops", ["Order,Site\nA,3\nB,3", "Customer code,kg\n3,1\n3,2"])
def test_orders_at_one_location_share_its_row(stops):
    distances = load(stops, "id\nDC", NAMED[2], NUMBERED).instance.distances
    assert distances.tolist() == [[0, 90, 90], [90, 0, 0], [90, 0, 0]]


def test_zeros_that_contradict_the_coordinates_are_named():
    tables = "id,lat,lon\nMill,52.03,0\nWharf,52.3,0", "id,lat,lon\nYard,52,0", NAMED[2]
    matrix = "km,Yard,Mill,Wharf\nYard,0,4,0\nMill,4,0,0\nWharf,0,0,0"
    loaded = load(*tables, matrix)
    assert "Wharf" in guess(loaded, "zeros").text
    assert "Mill" not in guess(loaded, "zeros").text
    assert loaded.instance.distances[0, 2] == pytest.approx(33.36 * 1.3, 1e-3)
    assert np.isinf(load(*tables, matrix, answers={"zeros": "no-way"}).instance.distances[2, 0])


def test_geojson_points_are_a_table():
    point = {"type": "Point", "coordinates": [9.5, 47.1]}
    feature = {"type": "Feature", "geometry": point, "properties": {"name": "Bin", "kg": 5}}
    stop = load(
        json.dumps({"type": "FeatureCollection", "features": [feature]})
    ).instance.customers[0]
    assert (stop.id, stop.x, stop.quantity) == ("Bin", 9.5, 5)


def lookup(**more):
    known = {
        "1 Mill Lane, AB1 Town": ((9.5, 47.1), "house"),
        "Forge Row, Town": ((9.6, 47.2), "street"),
    }

    def geocoder(addresses, _):
        return [
            Match((Candidate(known[a][0], a, known[a][1]),), 1) if a in known else Match()
            for a in addresses
        ]

    return Lookup(geocoder, **more)


ADDRESSES = "id,Address,Postcode,City,Deliver to\nA,1 Mill Lane,AB1,Town,\nB,Forge Row,,Town,"


def test_addresses_are_looked_up_and_a_rough_match_is_said():
    loaded = load(ADDRESSES, 'id,address\nD,"1 Mill Lane, AB1 Town"', lookup=lookup())
    assert [(place.x, place.y) for place in loaded.instance.places] == [
        (9.5, 47.1),
        (9.5, 47.1),
        (9.6, 47.2),
    ]
    assert noted(loaded, "row 3", "by its street only")


def test_an_address_that_matches_nothing_is_refused_or_left_out_with_its_pair():
    stops = ADDRESSES + "\nC,9 Nowhere,,,B"
    assert (
        "row 4, column Address: the address '9 Nowhere' was not found"
        in problems(load, stops, lookup=lookup())[0]
    )
    loaded = load(stops, lookup=lookup(skip_unmatched=True))
    assert [stop.id for stop in loaded.instance.customers] == ["A"]
    assert noted(loaded, "other stop of their pair: row 3")


def test_every_unmatched_address_is_named_and_the_advice_is_given_once():
    found = problems(
        load, "id,Address\n" + "\n".join(f"{n},{n} Nowhere" for n in range(9)), lookup=lookup()
    )
    assert all(f"'{n} Nowhere'" in text for n, text in zip(range(9), found, strict=True))
    assert sum("--skip-unmatched" in text for text in found) == 1


def test_a_number_inside_an_address_is_no_id():
    stop = load("Kunde;Straße;Nr.;PLZ;Ort;lat;lon\nA;Im Feld;7;9490;Vaduz;47;9").instance.customers[
        0
    ]
    assert (stop.id, stop.address) == ("A", "Im Feld 7, 9490 Vaduz")


def test_a_vehicles_home_is_looked_up():
    fleet = "id;capacity;Home address\nT;9;Forge Row, Town"
    instance = load(stops_with("kg", "1"), vehicles=fleet, lookup=lookup()).instance
    assert instance.depot(instance.vehicles[0].depot).y == 47.2
    assert noted(load(stops_with("kg", "1"), vehicles=fleet), "not looked up without a map")
