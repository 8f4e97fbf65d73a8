"""The headers that planners type, in English, German, French, Spanish, Portuguese, Italian, Dutch.

A spelling has no spaces, accents or words such as "of" and "de", and the surest comes first. One
that ends in ? counts only if the cells look the part: "Location" may hold coordinates or a name.
One that ends in + counts only beside a unit that fits, as "Max" does in "Max km".
"""

from emvrp_core.model.fields.spellings.places import DEPOT, STOP
from emvrp_core.model.fields.spellings.vehicles import VEHICLE

_SETTINGS = {
    "speed": "geschwindigkeit vitesse velocidad velocidade velocita snelheid",
    "objective": "goal minimise minimize optimise optimize ziel objectif objetivo obiettivo doel",
    "currency": "wahrung waehrung devise monnaie moneda moeda valuta",
    "max_late": "maxlateness maximumlateness maxdelay maxminuteslate",
    "traffic": "rushhour rushhours verkehr trafic trafico transito traffico verkeer",
}
SPELLINGS = {"instance": _SETTINGS, "depot": DEPOT, "customer": STOP, "vehicle": VEHICLE}
