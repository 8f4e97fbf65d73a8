"""Spellings of the fields of stops and depots."""

from emvrp_core.model.fields.spellings.common import (
    ADDRESS,
    CLOSES,
    FROM,
    ID,
    LENGTH_OF_TIME,
    MOST,
    NAME,
    OPENS,
    TIME,
    TO,
    WINDOW,
    X,
    Y,
    either_order,
    if_fitting,
    joined,
    with_unit,
)

_ARRIVAL = "arrival time start arrivaltime starttime delivery deliverytime pickup pickuptime"
_CALL = (
    "arrive deliver collect pickup visit appt appointment available lieferung anlieferung "
    "livraison entrega consegna"
)
_LOAD = "quantity qty weight amount load demand gewicht menge poids quantite peso cantidad volume"
_PICKUP = (
    "pickup collection collect abhol abholung collecte enlevement recogida coleta recolha ritiro "
    "ophaal"
)
_DELIVERY = (
    "delivery deliver drop dropoff liefer lieferung livraison entrega consegna lever aflever"
)
_WORK = (
    "service stop visit unloading unload loading handling onsite drop dwell stand entlade ablade "
    "halte aufenthalts visite arret dechargement servicio parada descarga visita servico "
    "atendimento paragem servizio sosta scarico los bezoek"
)
_COUNT = "total no number num nb n count anzahl nombre numero aantal order size space"

STOP = {
    "id": f"{ID} osmnode node stop order job trackingnumber trackingnum trackingno trackingid "
    "tracking auftrag commande pedido ordine sn sno srno slno serial serialno serialnumber lfdnr "
    "n deliveryid pickupid deliverystop pickupstop",
    "name": f"{NAME} customer client company companyname kunde cliente klant site store shop "
    "location place description firma empfanger societe empresa destinatario ragionesociale "
    "account accountname",
    "x": X,
    "y": Y,
    "quantity": f"{either_order(_PICKUP, _LOAD.removesuffix(' volume'))} pickup? "
    f"pickups collect weight "
    f"demand qty "
    "load amount neededamount mass payload grossweight gewicht menge bedarf poids quantite qte "
    "peso cantidad demanda carga quantidade qtd quantita carico domanda hoeveelheid vraag "
    + if_fitting(f"{_PICKUP} topickup tocollect loadtopickup size charge aantal ")
    + " "
    + with_unit(f"volume volumen {_COUNT} {joined(_PICKUP, 'volume')}"),
    "delivery": f"{either_order(_DELIVERY, _LOAD.removesuffix(' volume'))} deliveries "
    f"deliver delivery "
    + if_fitting(f"{_DELIVERY} delivered todeliver loadtodeliver")
    + " "
    + with_unit(joined(_DELIVERY, "volume")),
    "earliest": f"{joined('earliest', _ARRIVAL)} "
    f"{either_order(WINDOW, f'{FROM} open opens opening earliest starttime')} "
    f"{joined(_CALL, f'{FROM} after')} twmin {OPENS} {either_order(TIME, FROM)} notbefore "
    f"fruhestens "
    "fruehestens auplustot vroegst vroegste readytime ready "
    + if_fitting(f"{FROM} after early de das"),
    "latest": "deliverto? "
    f"{joined('latest', _ARRIVAL)} "
    f"{either_order(WINDOW, f'{TO} close closes closing latest endtime')} twmax "
    f"duetime duedate due dueby deadline notafter {CLOSES} {either_order(TIME, TO)} "
    f"{joined(_CALL, f'{TO} by before')} spatestens spaetestens auplustard heurelimite horalimite "
    "uiterlijk " + if_fitting(f"{TO} before by late a entro"),
    "service": f"{either_order(_WORK, LENGTH_OF_TIME)} duration dwell timeatstop "
    f"timeatthestop svctime "
    "dauer duree duracion duracao durata duur "
    + if_fitting(
        "svc sosta parada visita handling unloading unload loading onsite entladen servicio "
        "servico servizio descarga "
        "scarico dechargement lossen"
    ),
    "priority": "prio importance urgency prioritat prioritaet priorite prioridad prioridade "
    "priorita prioriteit",
    "max_late": either_order(
        MOST, "late lateness delay minuteslate verspatung retard retraso atraso ritardo vertraging"
    )
    + " latetolerance allowedlateness alloweddelay latenessallowed tolerance? toleranz? grace? "
    "graceperiod",
    "closed": "closedforlunch closedlunch closedperiod closedperiods closedhours closedbetween "
    "lunchclosure lunchclosing mittagspause pausedejeuner pausemidi fermeturemidi cierremediodia "
    "pausapranzo middagpauze lunchpauze "
    + if_fitting(
        "closed lunch lunchbreak lunchtime break geschlossen ferme cerrado fechado almoco chiuso "
        "gesloten"
    ),
    "skills": "skill requires required? requirement requirements requiredskills skillsrequired "
    "needs requiredequipment equipmentrequired equipment equipmentneeded vehiclerequirements "
    "vehicleneeds specialrequirements? anforderung anforderungen benotigt erfordert ausstattung "
    "exigences competences equipement requis requiere requisitos habilidades requer requisiti "
    "richiede vereist vereisten vaardigheden "
    + if_fitting(
        "temperature temp temperaturezone tempzone regime temperatur temperatura temperatuur"
    ),
    "deliver_to": if_fitting(
        "deliverto deliversto dropat dropto dropoffat takeTo destination deliverystop dropstop "
        "deliveryid dropid dropoffid pairedwith lieferan lieferungan livrera entregara "
        "consegnarea leverenaan".lower()
    ),
    "ready": "goodsready goodsreadyat goodsreadytime goodsreadyfrom goodsavailable readyatdepot "
    "readytoload readyfordispatch releasetime release? releasedate warebereit warebereitab "
    "bereitab marchandiseprete mercancialista mercadoriapronta mercepronta goederengereed "
    + if_fitting("readyat readyfrom"),
    "setup": "setuptime setupduration parkingtime parking? fixedservicetime fixedstoptime "
    "rustzeit ruestzeit parkzeit tempspreparation tiempopreparacion tempopreparacao "
    "tempopreparazione voorbereidingstijd",
    "address": ADDRESS,
}

DEPOT = {
    "id": f"{ID} depot terminal warehouse hub yard base lager entrepot deposito almacen armazem "
    f"magazzino",
    "name": f"{NAME} site location place description",
    "x": X,
    "y": Y,
    "opens": f"{OPENS} {either_order(f'{WINDOW} {TIME}', FROM)} earliest readytime availablefrom "
    + if_fitting(FROM),
    "closes": f"{CLOSES} {either_order(f'{WINDOW} {TIME}', TO)} latest duetime duedate availableto "
    f"availableuntil {if_fitting(TO)}",
    "service": either_order(
        "loading load reload reloading service turnaround lade belade chargement carga "
        "carregamento carico laad",
        LENGTH_OF_TIME,
    )
    + " "
    + if_fitting("loading reload reloading turnaround"),
    "address": ADDRESS,
}
