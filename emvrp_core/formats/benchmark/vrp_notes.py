"""Naming whatever a VRPLIB file says that emvrp does not apply."""

from collections.abc import Iterator

from emvrp_core.formats.benchmark.vrp_rules import RULE_KEYWORDS, RULE_SECTIONS
from emvrp_core.formats.benchmark.vrp_text import Parts

_UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "capacity", "vehicles", "salesmen", "service_time"),
    *("edge_weight_type", "edge_weight_format", "node_coord_type", "display_data_type"),
}
_MEANINGS = {
    "prize": "optional stops",
    "mutually_exclusive_group": "visiting only one stop of a group",
    "backhaul": "which stops send goods back",
}
# Types whose rules are all in keywords and sections, where they are applied or named.
_PLAIN_TYPES = {
    *("", "TSP", "ATSP", "TSPTW", "VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "MDVRP"),
    *("MDVRPTW", "HFVRP", "HVRP", "VRPSPD", "VRPSPDTW", "VRPMPD", "OVRP", "PDPTW"),
    *("PDTSP", "SDVRPTW", "MTVRPTW", "MTVRPTWR"),
}
_TYPE_RULES = {
    "VRPB": "all deliveries before any pickup",
    "VRPBTW": "all deliveries before any pickup",
}


def has_paired_stops(parts: Parts) -> bool:
    """LKH's PICKUP_AND_DELIVERY_SECTION holds either amounts, or the nodes of partners."""
    amounts = parts.keywords.get("type", "").upper().startswith(("VRPSPD", "VRPMPD"))
    return "pickup_and_delivery" in parts.tables and not amounts


def unapplied_rules(parts: Parts) -> Iterator[str]:
    kind = parts.keywords.get("type", "").upper()
    if kind not in _PLAIN_TYPES:
        rule = _TYPE_RULES.get(kind, "any rule that this type implies")
        yield f"TYPE {kind[:40]} ({rule}) is not applied."
    for key, value in parts.keywords.items():
        if key not in _UNDERSTOOD | RULE_KEYWORDS:
            yield f"{key.upper()} : {value[:40]}{_meaning(key)} is not applied."
    for name in parts.others:
        if name not in ("depot", "edge_weight", *RULE_SECTIONS):
            yield f"{name.upper()}_SECTION{_meaning(name)} is not applied."
    for name in ("demand", "linehaul", "backhaul", "capacity", "service_time", "vehicles_depot"):
        if name in parts.tables and parts.tables[name].shape[1] > 1:
            yield f"only the first column of values in {name.upper()}_SECTION is applied."
    if "time_window" in parts.tables and parts.tables["time_window"].shape[1] > 2:
        yield "only the first window of each node is applied."
    if "edge_weight" not in parts.others:
        metric = parts.keywords.get("edge_weight_type", "EUC_2D")
        yield f"distances ({metric}) are not rounded, so totals may differ from published ones."


def _meaning(name: str) -> str:
    return f" ({_MEANINGS[name]})" if name in _MEANINGS else ""
