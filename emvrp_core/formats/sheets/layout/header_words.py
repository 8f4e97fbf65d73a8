"""The words around a field's name in a header, and what they tell of the column."""

from emvrp_core.formats.sheets.cells.spelling import squashed, word_set, words
from emvrp_core.formats.sheets.cells.unit_names import UNITS
from emvrp_core.formats.sheets.layout.fields import Kind


def _in_order(names: str) -> tuple[str, ...]:
    return tuple(names.split())


_CUSTOMER = "customer cust client kunden kunde cliente klant"
# Words that may stand before any name, as in "Customer latitude", the surest first.
PREFIXES: dict[Kind, tuple[str, ...]] = {
    "stops": _in_order(
        "customer cust client stop order job site location shipment consignment task visit store "
        "shop point node delivery pickup collection destination osm gps geo total kunden kunde "
        "auftrags bestell liefer gesamt commande livraison cliente pedido entrega ordine consegna "
        "klant totaal totale"
    ),
    "depots": _in_order(
        "depot warehouse hub yard base site location facility dc gps geo lager deposito"
    ),
    "vehicles": _in_order(
        "vehicle veh truck van lorry fleet fahrzeug vehicule vehiculo veiculo veicolo voertuig "
        "total"
    ),
}
# Which end of a shipment or of a shift a place is: "Pickup lat", "End address".
SIDES = {
    word: side
    for side, names in (
        ("start", "pickup collection collect origin source from start home"),
        ("end", "delivery deliver drop dropoff destination dest to end finish"),
    )
    for word in names.split()
}
CONNECTIVES = word_set("of the de du d des la le l del do da di della der van s must be")
ORDINALS = {"1st": 1, "first": 1, "am": 1, "morning": 1, "vormittag": 1, "matin": 1}
ORDINALS |= {"2nd": 2, "second": 2, "pm": 2, "afternoon": 2, "nachmittag": 2, "3rd": 3, "third": 3}


def names_a_weight(header: str) -> bool:
    parts = words(header)
    weighed = len(parts) > 1 and (parts[-1] == "weight" or parts[-1] in UNITS["weight"])
    return weighed and not {"max", "maximum", "limit", "vehicle", "capacity"} & set(parts)


def names_a_customer(header: str) -> bool:
    """As opposed to an order, of which each has its own row."""
    places = f"{_CUSTOMER} account site store shop location debtor debitor".split()
    return any(word.startswith(tuple(places)) for word in words(header)) and not (
        {"order", "ref", "reference", "po"} & set(words(header))
    )


def side_of(header: str) -> str:
    text = squashed(header)
    first = next((word for word in ("pickup", "dropoff") if text.startswith(word)), "")
    parts = words(header)
    return next((SIDES[word] for word in (first, *parts[:1], *parts[-1:]) if word in SIDES), "")
