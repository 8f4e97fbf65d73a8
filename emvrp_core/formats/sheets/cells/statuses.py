"""The words that take an order or a vehicle out of the day."""

import re

from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import Cell, cell_text

_OUT = re.compile(
    r"\b(cancel+ed|void|on hold|storniert|annulee?|cancelad[oa]|anulad[oa]|annullato|geannuleerd|"
    r"unavailable|not available|inactive|off (the )?road|vor|out of (service|order|use)|workshop|"
    r"garage|maintenance|repairs?|broken|breakdown|sold|werkstatt|defekt|nicht verfugbar|panne|"
    r"indisponible|hors service|no disponible|taller|averiado|indisponivel|manutencao|oficina|"
    r"non disponibile|guasto|officina|manutenzione|onderhoud|niet beschikbaar|defect)\b"
)


def means_out(cell: Cell) -> bool:
    return bool(_OUT.search(" ".join(words(cell_text(cell)))))
