"""A plan's figures in words: money, hours, fuel, CO₂, and whichever of them is the objective."""

from collections.abc import Mapping

from emvrp_core.model.instance import Instance
from emvrp_core.model.units import distance_text, energy_text, number_text, shown_energy

COST_NAMES = {"energy": "energy", "distance": "distance", "co2": "CO₂", "money": "cost"}


def money_text(instance: Instance, amount: float) -> str:
    """€27.19, or CHF 1,204."""
    gap = " " if instance.currency[-1:].isalpha() else ""
    size = f"{abs(amount):,.{2 if abs(amount) < 1000 else 0}f}"
    return f"{'−' * (round(amount, 2) < 0)}{instance.currency}{gap}{size}"


def hours_text(instance: Instance, duration: float) -> str:
    """45 min, or 7 h 05."""
    if not instance.geographic:
        return number_text(duration)
    hours, minutes = divmod(round(duration), 60)
    return f"{hours:,} h {minutes:02}" if hours else f"{minutes} min"


def fuel_text(by_unit: Mapping[str, float]) -> str:
    """41.2 litres + 80 kWh."""
    return " + ".join(f"{number_text(amount)} {unit}" for unit, amount in by_unit.items())


def co2_text(kg: float) -> str:
    return f"{number_text(kg)} kg CO₂"


def cost_name(instance: Instance) -> str:
    return COST_NAMES[instance.objective]


def cost_title(instance: Instance, objective: str = "") -> str:
    """With its unit, for an axis or a column; of the instance's objective unless one is named."""
    objective = objective or instance.objective
    units = {"co2": "kg", "money": instance.currency}
    units |= {"energy": "tonne-km", "distance": "km"} if instance.geographic else {}
    name, unit = COST_NAMES[objective], units.get(objective)
    return name[0].upper() + name[1:] + (f" ({unit})" if unit else "")


def shown_cost(instance: Instance, cost: float) -> float:
    """In the unit of `cost_title`."""
    return shown_energy(instance, cost) if instance.objective == "energy" else cost


def cost_text(instance: Instance, cost: float) -> str:
    if instance.objective == "co2":
        return co2_text(cost)
    texts = {"energy": energy_text, "distance": distance_text, "money": money_text}
    return texts[instance.objective](instance, cost)
