"""Spellings of the fields of vehicles."""

from emvrp_core.model.fields.spellings.common import (
    ADDRESS,
    FROM,
    MOST,
    NAME,
    TIME,
    TO,
    WINDOW,
    either_order,
    if_fitting,
    joined,
    with_unit,
)

SHIFT = (
    "shift shifttime work working available availabletime availability schicht arbeits "
    "arbeitszeit dienst "
    "poste service turno jornada"
)
USE = (
    "fuel use fueluse consumption fuelconsumption energyconsumption energyuse economy fueleconomy "
    "fuelefficiency efficiency verbrauch kraftstoffverbrauch consommation conso consumo verbruik"
)
_COST = "cost costs rate price kosten cout couts coste costo custo tarif tarief"
_EMPTY = "empty unladen unloaded leer vide vacio vazio vuoto leeg"
_FULL = "full laden loaded fullyloaded voll beladen plein charge lleno cargado cheio pieno vol"
_TRIPS = (
    "trips runs rounds tours loads touren fahrten tournees voyages viajes viagens viaggi ritten"
)
_STOPS = (
    "stops drops orders jobs tasks visits deliveries customers stopps arrets paradas paragens "
    "fermate"
)
_DISTANCE = "distance dist mileage strecke fahrstrecke distancia distanza afstand"
_WORKING = (
    "duration time routetime routeduration shift shiftlength shiftduration working workingtime "
    "work "
    "worktime duty dutytime day arbeitszeit dauer duree tempstravail duracion jornada duracao "
    "durata "
    "werktijd duur"
)

VEHICLE = {
    "id": "id identifier code ref reference vehicle truck van lorry registration reg regno plate "
    "numberplate licenseplate licenceplate kennzeichen fahrzeug vehicule immatriculation vehiculo "
    "matricula placa veiculo viatura veicolo targa voertuig kenteken codigo codice no nr "
    + joined("vehicle truck van fleet", "number num"),
    "name": f"{NAME} type typ tipo model modell modele modelo modello description driver fahrer "
    "chauffeur conductor motorista autista",
    "depot": "depotid startdepot startdepotid homedepot assigneddepot depotname depotcode depotno "
    "fromdepot base homebase terminal home warehouse hub yard startlocation origin standort lager "
    "entrepot "
    "deposito almacen armazem magazzino standplaats start? from?",
    "capacity": "payload maxload maxpayload maximumload loadcapacity weightcapacity capacityweight "
    "maxcapacity cap loadlimit nutzlast zuladung kapazitat kapazitaet capacite chargeutile "
    "capacidad cargautil cargamaxima capacidade capacita portata capaciteit laadvermogen "
    + with_unit(
        f"{MOST} load volume volumen spaces space places positions posti plazas lugares plaatsen "
        f"no number maxno maxnumber "
    )
    + " "
    + with_unit(either_order(f"{MOST} capacity load cargo", "volume volumen")),
    "curb_weight": "kerbweight curb kerb emptyweight weightempty tare tareweight unladenweight "
    "unladen empty vehicleweight emptymass ownweight leergewicht eigengewicht poidsavide poidsvide "
    "tara pesovacio pesovazio pesoavuoto leeggewicht ledigegewicht",
    "gross_weight": "gvw gvwr gvm mam gross grossvehicleweight grossmass maxgrossweight "
    f"{either_order(MOST, 'weight gewicht poids peso')} totalweight ladenweight gesamtgewicht zgg "
    "zulgesamtgewicht zulassigesgesamtgewicht ptac poidstotal mma pma pbt pesobruto pesototal ptt "
    "massacomplessiva totaalgewicht",
    "shift_start": f"{joined(f'{SHIFT} {WINDOW}', f'{FROM} starts starttime')} "
    f"{joined(FROM, SHIFT)} "
    f"{either_order(TIME, FROM)} clockin signon departure departuretime earliest earlieststart "
    f"abfahrt "
    f"{joined(TIME, 'depart salida saida partenza')} vertrek vertrektijd "
    + if_fitting(f"{FROM} leaves depart salida saida partenza"),
    "shift_end": f"{joined(f'{SHIFT} {WINDOW}', f'{TO} ends endtime')} {joined(TO, SHIFT)} "
    f"{either_order(TIME, TO)} clockout signoff returnby returntime backby finishtime latest "
    f"latestreturn " + if_fitting(f"{TO} finish return ruckkehr retour regreso retorno rientro"),
    "end_depot": "enddepotid returndepot finishdepot todepot returnto returnsto endsat endlocation "
    "zieldepot depotarrivee depotfin depositofinal einddepot end? to?",
    "skills": "skill equipment equippedwith features capabilities abilities provides "
    "qualifications ausstattung ausrustung fahigkeiten equipement equipements competences "
    "equipamiento equipo habilidades equipamento dotazione dotazioni attrezzatura uitrusting "
    "vaardigheden temperature?",
    "reload_depots": "reloaddepot reloadat reloadsat reload reloads? canreload reloading refillat "
    "tipat tip? nachladen nachladedepot rechargement recarga ricarico herladen",
    "max_trips": f"{either_order(MOST, _TRIPS)} {joined(_TRIPS, 'perday allowed')} "
    f"{joined('maxno maxnumber no number', _TRIPS)} {if_fitting(_TRIPS)}",
    "end_empty": "endsempty mustendempty returnempty finishempty emptyatend tipbeforeend musttip "
    "tipping? tipatend",
    "open_end": "openended openroute endatlaststop endsatlaststop finishatlaststop noreturn oneway "
    "offenesende",
    "max_duration": f"{either_order(MOST, _WORKING)} shiftlength? shiftduration? "
    + with_unit(f"{MOST} maxper"),
    "max_distance": f"{either_order(MOST, _DISTANCE)} maxrange maxroutelength maxroutedistance "
    "batteryrange electricrange reichweite autonomie autonomia actieradius range? "
    + with_unit(f"{MOST} maxdaily"),
    "max_stops": f"{either_order(MOST, _STOPS)} {joined('maxno maxnumber', _STOPS)} stoplimit",
    "breaks": "break breaktime breakduration breaklength lunch lunchbreak lunchduration mealbreak "
    "rest? restbreak driverbreak pause pausen pausenzeit pausendauer mittagspause dureepause "
    "pausedejeuner descanso pausa almuerzo almoco intervalo pausapranzo pauze pauzeduur",
    "speed_factor": "speedmultiplier relativespeed geschwindigkeitsfaktor facteurvitesse "
    "factorvelocidad fatorvelocidade fattorevelocita snelheidsfactor",
    "profile": "profile routingprofile roadprofile",
    "fuel": "fueltype powertrain propulsion energytype energysource kraftstoff kraftstoffart "
    "antrieb carburant combustible combustivel carburante alimentazione brandstof fuel? engine? "
    "energy? energie?",
    "use_empty": f"{either_order(USE, _EMPTY)} {with_unit(_EMPTY)}",
    "use_full": f"{either_order(USE, _FULL)} {with_unit(_FULL)}",
    "fixed_cost": f"{either_order(_COST, 'fixed fix fixe fijo fixo fisso vaste daily day tages')} "
    f"standingcost tagespauschale tagessatz fixkosten {with_unit(_COST)}",
    "cost_per_km": f"kilometerkosten kmkosten kmrate distancecost {with_unit(_COST)} "
    + with_unit(joined("variable running distance mileage", _COST)),
    "cost_per_hour": f"{joined('hourly hour stunden', f'{_COST} wage pay lohn satz')} wage wages "
    "driverwage couthoraire tauxhoraire costoorario uurloon uurtarief "
    + with_unit(f"{_COST} pay driver {joined('driver labour labor time', _COST)} driverpay"),
    "height": "height? maxheight hohe hoehe hauteur altura altezza hoogte",
    "width": "width? maxwidth breite largeur ancho anchura largura larghezza breedte",
    "length": "length? maxlength lange laenge longueur largo comprimento lunghezza lengte",
    "bicycle": if_fitting(
        "bicycle bike cargobike fahrrad lastenrad velo bicicleta bici fiets bakfiets"
    ),
    "preset": "vehiclepreset",
    "address": ADDRESS,
}
