"""The words for what a stop needs of a vehicle, and which of them mean the same."""

import re

from emvrp_core.formats.sheets.cells.spelling import squashed, word_set

_ALIKE = (
    "fridge chilled chill cold cool cooled cooling coldchain refrigerated refrigeration reefer "
    "temperaturecontrolled tempcontrolled fresh kuhlung kuhlware gekuhlt kuhl kuehlung "
    "kuhlfahrzeug "
    "frigo frigorifique refrigere frais froid refrigerado frigorifico frio refrigerato frigorifero "
    "fresco gekoeld koeling koelwagen",
    "freezer frozen deepfrozen tiefkuhl tiefkuhlware tk surgele congele congelateur congelado "
    "congelador surgelato surgelati diepvries vriezer",
    "taillift liftgate tailgate lift ladebordwand hebebuhne hayon trampilla plataforma "
    "plataformaelevadora sponda spondaidraulica laadklep",
    "adr hazmat hazardous dangerousgoods gefahrgut matieresdangereuses",
    "crane hiab kran grue grua gru kraan",
    "forklift moffett stapler gabelstapler heftruck",
    "pallettruck palletjack pumptruck hubwagen transpalette",
    "twoman twoperson twomancrew twopersoncrew 2man 2person crew helper driversmate beifahrer",
    "wheelchair ramp rollstuhl",
)
_GROUP = {name: number for number, names in enumerate(_ALIKE) for name in names.split()}
_AROUND = word_set(
    "requires require required req needs need needed has have with is a goods order delivery van "
    "vehicle truck unit fitted equipped reqd notig benotigt erforderlich mit requis avec necesita "
    "requiere con com requer richiede richiesta nodig met"
)
_NEGATIONS = word_set("no not non without kein keine ohne sans sin sem senza geen zonder")
_NOTHING = frozenset(("", "none", "no", "n", "na", "ambient", "dry", "standard", "keine", "aucun"))


def skill_in_header(header: str) -> str:
    """'Needs tail lift? (Y/N)' gives 'tail lift'; 'No tail lift' is another thing."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\b[yY](es)? ?/ ?[nN]o?\b", " ", header[:200])
    parts = re.findall(r"[^\W_]+", spaced.replace("'", "").replace("’", "").lower())
    if not _NEGATIONS.intersection(map(squashed, parts)):
        phrases = (" ".join(parts[at : at + n]) for n in (3, 2, 1) for at in range(len(parts)))
        if len(parts) < 5 and (known := next(filter(is_known_skill, phrases), None)):
            return known
    return " ".join([word for word in parts if squashed(word) not in _AROUND] or parts)


def is_known_skill(name: str) -> bool:
    return squashed(name) in _GROUP


def mean_the_same(one: str, other: str) -> bool:
    return is_known_skill(one) and _GROUP[squashed(one)] == _GROUP.get(squashed(other))


def means_no_skill(name: str) -> bool:
    return squashed(name) in _NOTHING
