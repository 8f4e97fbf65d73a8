"""Columns that are no field of the model, but spell one in another way: a window in one cell.

Each is a name, a label, a measure, its spellings (see `model/fields/spellings`) and perhaps help.
"""

from emvrp_core.model.fields.spellings.common import (
    FROM,
    LATITUDE,
    LENGTH_OF_TIME,
    LONGITUDE,
    OPENING_HOURS,
    TO,
    WINDOW,
    X,
    Y,
    either_order,
    if_fitting,
    joined,
    with_unit,
)
from emvrp_core.model.fields.spellings.vehicles import SHIFT, USE

_LAT, _LON = "lat latitude", "lon lng long longitude"
_CLOSED = (
    "closed lunch lunchbreak break closedforlunch mittagspause pause geschlossen ferme cerrado "
    "chiuso gesloten"
)
_BREAK = "break lunch lunchbreak breakwindow pause pausen mittagspause descanso pausa almoco pauze"
_ITEM = (
    "unit item piece each case box carton parcel package pallet stuck einheit unite unidad "
    "unidade pezzo stuk"
)
_PER_ITEM = joined("per je pro par por", _ITEM)

_PLACE = (
    ("lat", "Latitude", "degrees", LATITUDE),
    ("lon", "Longitude", "degrees", LONGITUDE),
    (
        "lat,lon",
        "Latitude, longitude",
        "pair",
        f"{joined(_LAT, _LON)} latitudeandlongitude "
        + if_fitting(
            "coordinates coordinate coords gps position location geolocation geo geocode geometry "
            "wkt point koordinaten coordonnees coordenadas coordinaten startlocation homelocation "
            "endlocation"
        ),
    ),
    ("lon,lat", "Longitude, latitude", "pair", joined(_LON, _LAT)),
    ("x", "x", "length", X),
    ("y", "y", "length", Y),
    (
        "house_number",
        "House number",
        "text",
        "houseno housenr streetnumber streetno buildingnumber hausnummer hausnr hnr numerorue "
        "numerocalle numeroporta civico numerocivico huisnummer huisnr",
    ),
    (
        "postcode",
        "Postcode",
        "text",
        "postalcode zip zipcode plz postleitzahl codepostal cp codigopostal cep cap? codicepostale",
    ),
    (
        "town",
        "Town",
        "text",
        "city village locality municipality suburb ort stadt gemeinde wohnort ville commune ciudad "
        "localidad poblacion municipio cidade localidade citta comune localita plaats woonplaats "
        "stad",
    ),
    ("country", "Country", "text", "land pays pais paese nazione"),
)
_DATE = (
    "date",
    "Day",
    "date",
    if_fitting(
        "date day weekday deliverydate deliveryday servicedate routedate plandate shipdate datum "
        "tag "
        "wochentag liefertag lieferdatum jour datelivraison fecha dia fechaentrega data "
        "dataentrega "
        "giorno dataconsegna dag leverdatum"
    ),
    "With several days in one sheet, you pick one.",
)
_STATUS = if_fitting("status state statut etat estado stato")

STOPS = (
    *_PLACE,
    (
        "window",
        "Time window, from–to",
        "period",
        f"{WINDOW} timewindows windows timerange arrivalwindow servicewindow "
        f"{if_fitting(OPENING_HOURS)}",
        "Such as 8:00-12:00, or 8:00-12:00, 13:30-17:00.",
    ),
    ("closed_from", "Closed from", "time", either_order(_CLOSED, FROM)),
    ("closed_to", "Closed until", "time", either_order(_CLOSED, TO)),
    (
        "hard",
        "Must be on time",
        "yes_no",
        if_fitting(
            "hard windowtype timewindowtype hardwindow hardtimewindow hardtw harddeadline strict "
            "strictwindow mustbeontime "
            "fixtermin"
        ),
        "Yes allows no lateness at all.",
    ),
    (
        "unit_weight",
        "Weight of one item",
        "weight",
        f"{either_order(f'{_ITEM} {_PER_ITEM}', 'weight gewicht poids peso')} "
        f"poidsunitaire pesounitario einzelgewicht {with_unit(joined('per', _ITEM))}",
        "Multiplies the number of items.",
    ),
    (
        "role",
        "Depot, pickup or delivery",
        "role",
        if_fitting(
            "type kind role action activity typ art tipo soort pickupdelivery pickupordelivery"
        ),
    ),
    (
        "pair",
        "Shipment, shared by a pickup and its drop",
        "text",
        "pairid pairno pairing shipment link linkid pdid sendung envoi envio remessa spedizione "
        "zending",
    ),
    (
        "collect_from",
        "Stop where its load is collected",
        "stop",
        if_fitting("collectfrom collectedfrom pickupfrom pickedupat pickupat pickupstop pickupid"),
    ),
    _DATE,
    ("status", "Status", "status", _STATUS, "Cancelled orders can be left out."),
)

DEPOTS = (
    *_PLACE,
    ("window", "Open, from–to", "period", if_fitting(f"{WINDOW} {OPENING_HOURS}")),
)

VEHICLES = (
    (
        "count",
        "How many",
        "number",
        "howmany numberofvehicles noofvehicles numvehicles numberoftrucks numberavailable anzahl "
        + if_fitting("vehicles trucks quantity qty aantal cantidad quantidade quantite quantita"),
        "Gives Van-1, Van-2, and so on.",
    ),
    (
        "shift",
        "Shift, from–to",
        "period",
        if_fitting(
            f"{SHIFT} shifthours workinghours hours horaires horario orario werktijden {WINDOW}"
        ),
    ),
    (
        "available",
        "Available",
        "yes_no",
        if_fitting(
            "available availabletoday availability active inuse inservice enabled verfugbar aktiv "
            "einsatzbereit disponible actif activo disponivel ativo disponibile attivo "
            "beschikbaar actief"
        ),
        "No leaves the vehicle out.",
    ),
    (
        "unavailable",
        "Off the road",
        "yes_no",
        if_fitting(
            "unavailable notavailable offroad offtheroad vor outofservice inworkshop inactive"
        ),
    ),
    ("status", "Status", "status", _STATUS, "Words such as 'in the workshop' leave it out."),
    (
        "returns",
        "Returns to a depot",
        "yes_no",
        if_fitting(
            "returns return returntodepot returnstodepot returntobase returntostart roundtrip "
            "backtodepot"
        ),
    ),
    ("max_reloads", "Max reloads", "whole", "maximumreloads reloadsallowed reloads?"),
    ("break_from", "Break from", "time", either_order(_BREAK, f"{FROM} earliest earlieststart")),
    ("break_to", "Break to", "time", either_order(_BREAK, f"{TO} latest lateststart by")),
    (
        "break_window",
        "Break, from–to",
        "period",
        f"{joined(_BREAK, 'window between timewindow')} pausenfenster",
    ),
    (
        "break_after",
        "Break after driving for",
        "duration",
        f"{joined(_BREAK, 'after afterdriving every nach apres')} maxcontinuousdriving "
        "drivingbeforebreak maxdrivingbeforebreak maxdrivingwithoutbreak",
    ),
    (
        "eu_break",
        "EU driving break",
        "yes_no",
        if_fitting(
            "eubreak eubreaks eurule eurules eudrivingbreak eudrivinghours tacho tachograph"
        ),
        "45 minutes after 4.5 hours of driving. It is not a tachograph check.",
    ),
    (
        "speed",
        "Average speed",
        "speed",
        "averagespeed avgspeed geschwindigkeit vitesse velocidad velocidade velocita snelheid",
    ),
    (
        "use",
        "Fuel use, as one figure",
        "fuel_use",
        f"{if_fitting(USE)} {joined('average avg', USE)} {with_unit('average avg mileage diesel')}",
        "In l/100 km, km/l, mpg or kWh/100 km.",
    ),
    (
        "fuel_price",
        "Price of its fuel",
        "price",
        "fuelcostperlitre priceperlitre priceperliter priceperl priceperkwh costperlitre "
        "costperkwh "
        "dieselprice energyprice kraftstoffpreis prixcarburant preciocombustible brandstofprijs",
    ),
    *_PLACE,
    _DATE,
)

TRAFFIC = (
    ("earliest", "From", "time", f"{FROM} starttime timefrom"),
    ("latest", "To", "time", f"{TO} endtime timeto"),
    ("window", "From–to", "period", "period time times hours when zeitraum periode periodo"),
    (
        "slowdown",
        "Driving takes so many times as long",
        "number",
        f"factor multiplier trafficfactor slowdownfactor delayfactor "
        f"{joined('travel driving', LENGTH_OF_TIME)} "
        "traveltimefactor faktor facteur fator fattore",
    ),
)

FUELS = (
    ("id", "Fuel", "text", "fuel fueltype name type kraftstoff carburant combustible brandstof"),
    ("unit", "Unit", "text", "units einheit unite unidad eenheid"),
    ("co2", "kg CO₂ for each unit", "number", "co2e co2perunit kgco2 kgco2e co2factor emissions"),
    (
        "price",
        "Price of each unit",
        "price",
        "priceperunit cost preis prix precio preco prezzo prijs",
    ),
)
