"""What planners call their fuels."""

from emvrp_core.formats.sheets.cells.spelling import squashed

_FUELS = {
    name: names.split()[0]
    for names in (
        "diesel derv gasoil gazole gasoleo gasolio",
        "petrol gasoline unleaded benzin essence gasolina benzina benzine",
        "electric electricity ev bev battery elektro elektrisch strom electrique electrico "
        "eletrico "
        "elettrico",
    )
    for name in names.split()
}


def usual_fuel(text: str) -> str:
    """Diesel, petrol or electric; empty for anything else."""
    return _FUELS.get(squashed(text), "")
