"""What a column can mean, and the names that planners give it.

Names are written without spaces or accents, the surest first. `if_fitting` names count only if
the cells look the part: "Location" may hold coordinates or a place name.
"""

from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from emvrp_core.formats.sheets.layout.table import Column, Table

Kind = Literal["stops", "depots", "vehicles", "distances", "durations", "settings", "ignore"]
Measure = Literal[
    "text", "degrees", "pair", "length", "weight", "time", "period", "duration", "number", "role"
]

LISTS: tuple[Kind, ...] = ("stops", "depots", "vehicles")
MATRICES: tuple[Kind, ...] = ("distances", "durations")
KIND_LABELS: dict[Kind, str] = {
    "stops": "Stops",
    "depots": "Depots",
    "vehicles": "Vehicles",
    "distances": "Distances",
    "durations": "Travel times",
    "settings": "Settings",
    "ignore": "Not used",
}
KINDS = tuple(KIND_LABELS)


class Field(NamedTuple):
    name: str
    label: str
    measure: Measure
    names: str = ""
    if_fitting: str = ""
    help: str = ""

    @property
    def unit(self) -> str:
        """The model's unit, where the places are on the globe."""
        return {"weight": "kg", "duration": "min"}.get(self.measure, "")


def _joined(firsts: str, seconds: str) -> str:
    """Every word of `firsts` followed by every word of `seconds`."""
    return " ".join(a + b for a in firsts.split() for b in seconds.split())


# Words that may stand before any name, as in "Customer latitude".
PREFIXES: dict[Kind, str] = {
    "stops": "customer cust client stop order job site location shipment consignment task visit "
    "store shop point node delivery pickup collection destination osm gps geo total kunden",
    "depots": "depot warehouse hub yard base site location facility dc gps geo",
    "vehicles": "vehicle veh truck van lorry fleet fahrzeug",
}

_ID = "id identifier code ref reference key no nr num number nummer kennung codigo"
_NAME = "name title label bezeichnung nom nombre naam nome"
_WINDOW = "window timewindow tw timeslot slot zeitfenster tijdvenster"
_OPENS = "start from begin open opens opening earliest starttime von"
_CLOSES = "end to until till close closes closing latest endtime bis"
_ARRIVAL = "arrival time start arrivaltime starttime delivery deliverytime pickup pickuptime"
_CALL = "arrive deliver collect visit"
_LOAD = "quantity qty weight amount load demand"

_POSITION = (
    Field(
        "lat", "Latitude", "degrees", "latitude laty ylat breitengrad breite latitud breedtegraad"
    ),
    Field(
        "lon",
        "Longitude",
        "degrees",
        "longitude lng long lonx xlon langengrad laengengrad longitud lengtegraad",
        "lange laenge",
    ),
    Field(
        "lat,lon",
        "Latitude, longitude",
        "pair",
        _joined("lat latitude", "lon lng long longitude") + " latitudeandlongitude",
        "coordinates coordinate coords gps position location geolocation geo geocode geometry wkt "
        "point koordinaten coordonnees coordenadas",
    ),
    Field(
        "lon,lat", "Longitude, latitude", "pair", _joined("lon lng long longitude", "lat latitude")
    ),
    Field("x", "x", "length", "xcoord xcoordinate coordx xpos posx easting"),
    Field("y", "y", "length", "ycoord ycoordinate coordy ypos posy northing"),
)

_STOPS = (
    Field("id", "Id", "text", f"{_ID} osmnode node stop order job"),
    Field(
        "name",
        "Name",
        "text",
        f"{_NAME} customer client company companyname kunde cliente klant site store shop location "
        "place description",
    ),
    *_POSITION,
    Field(
        "quantity",
        "Load to pick up",
        "weight",
        f"{_joined('pickup collection collect', _LOAD)} pickup pickups collect weight demand qty "
        "load amount neededamount mass payload grossweight gewicht menge bedarf poids quantite "
        "peso cantidad demanda",
        "collection topickup tocollect loadtopickup volume size",
    ),
    Field(
        "delivery",
        "Load to deliver",
        "weight",
        f"{_joined('delivery deliver drop dropoff', _LOAD)} deliveries deliver liefermenge",
        "drop dropoff delivered todeliver loadtodeliver lieferung livraison",
    ),
    Field(
        "earliest",
        "Earliest arrival",
        "time",
        f"{_joined('earliest', _ARRIVAL)} "
        f"{_joined(_WINDOW, _OPENS)} "
        f"{_joined(_CALL, 'from after')} twmin "
        "readytime ready notbefore open opens opening openfrom opentime openingtime opensat "
        "starttime timefrom fromtime availablefrom fruhestens fruehestens",
        "start from begin after early von ab beginn debut desde van",
    ),
    Field(
        "latest",
        "Latest arrival",
        "time",
        f"{_joined('latest', _ARRIVAL)} {_joined(_WINDOW, _CLOSES)} twmax "
        "duetime duedate due dueby deadline notafter close closes closing opento openuntil "
        "closetime closingtime closesat endtime timeto totime availableto availableuntil "
        f"{_joined(_CALL, 'by before until till')} spatestens spaetestens",
        "end to until till before by late bis ende fin hasta tot",
    ),
    Field(
        "window",
        "Time window, from–to",
        "period",
        f"{_WINDOW} timewindows timerange arrivalwindow servicewindow creneau",
        "openinghours openingtimes businesshours hours time times open offnungszeiten horario",
    ),
    Field(
        "service",
        "Time at the stop",
        "duration",
        "servicetime serviceduration stoptime stopduration duration dwell dwelltime timeonsite "
        "onsitetime timeatstop timeatthestop handlingtime unloadingtime unloadtime loadingtime "
        "svctime servicezeit standzeit dauer duree",
        "droptime svc handling unloading unload loading onsite",
    ),
    Field("priority", "Priority", "number", "prio importance prioritat priorite prioridad"),
    Field(
        "role", "Depot, pickup or delivery", "role", "", "type kind role action activity typ art"
    ),
)

_DEPOTS = (
    Field("id", "Id", "text", f"{_ID} depot warehouse hub yard base"),
    Field("name", "Name", "text", f"{_NAME} site location place description"),
    *_POSITION,
)

_VEHICLES = (
    Field(
        "id",
        "Id",
        "text",
        "id identifier code ref reference vehicle truck van lorry registration reg plate "
        "numberplate licenseplate licenceplate kennzeichen fahrzeug vehicule vehiculo no nr "
        + _joined("vehicle truck van fleet", "number num"),
    ),
    Field("name", "Name or type", "text", f"{_NAME} type typ model description driver"),
    Field(
        "count",
        "How many",
        "number",
        "howmany numberofvehicles noofvehicles numvehicles numberoftrucks numberavailable anzahl",
        "vehicles trucks quantity qty",
    ),
    Field(
        "depot",
        "Start depot",
        "text",
        "depotid startdepot startdepotid homedepot assigneddepot depotname depotcode depotno "
        "fromdepot base homebase home warehouse hub yard startlocation origin standort",
        "start from",
    ),
    Field(
        "capacity",
        "Capacity",
        "weight",
        "payload maxload maxpayload maximumload loadcapacity weightcapacity capacityweight "
        "maxcapacity cap maxweight loadlimit nutzlast kapazitat kapazitaet capacite chargeutile "
        "capacidad capaciteit laadvermogen",
    ),
    Field(
        "curb_weight",
        "Empty weight",
        "weight",
        "kerbweight curb kerb emptyweight weightempty tare tareweight unladenweight unladen "
        "empty vehicleweight emptymass ownweight leergewicht eigengewicht poidsavide tara",
    ),
    Field(
        "shift_start",
        "Shift start",
        "time",
        "shiftstarts shiftfrom shiftbegin shiftstarttime starttime departure departuretime "
        "availablefrom workstart earliest earlieststart twstart schichtbeginn",
        "start from begin leaves von beginn",
    ),
    Field(
        "shift_end",
        "Shift end",
        "time",
        "shiftends shiftto shiftuntil shiftendtime endtime returnby returntime backby finishtime "
        "availableto availableuntil workend latest latestreturn twend schichtende",
        "end to until finish return bis ende",
    ),
    Field(
        "shift",
        "Shift, from–to",
        "period",
        "",
        f"shift shifttime shifthours workinghours hours available schicht {_WINDOW}",
    ),
    Field(
        "end_depot",
        "End depot",
        "text",
        "enddepotid returndepot finishdepot todepot returnto returnsto endsat endlocation",
        "end to",
    ),
)

FIELDS: dict[Kind, dict[str, Field]] = {
    kind: {field.name: field for field in fields}
    for kind, fields in zip(LISTS, (_STOPS, _DEPOTS, _VEHICLES), strict=True)
}


def meanings(table: "Table", column: "Column") -> dict[str, str]:
    """The fields that a column could be given, with their labels."""
    return {name: field.label for name, field in FIELDS[table.kind].items()}


def is_text(field: Field, geographic: bool) -> bool:
    """Whether an editor takes the field as text, and not as a number."""
    return field.measure == "text" or (field.measure == "time" and geographic)


ROLES = {
    word: role
    for role, names in (
        ("depot", "depot warehouse hub"),
        ("pickup", "pickup collection collect p abholung"),
        ("delivery", "delivery deliver drop dropoff lieferung"),
        ("stop", "stop customer client order"),
    )
    for word in names.split()
}
