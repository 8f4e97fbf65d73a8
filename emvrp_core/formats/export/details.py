"""The planner's own columns, which stay with a stop as its address and details."""

from collections.abc import Collection, Iterable

from emvrp_core.formats.export.columns import ExportColumn, Row, distinct
from emvrp_core.formats.vroom.kept import KEPT_DETAILS
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle

_PREFIX = "details:"
# `check` reads columns of these names, also in files where we have no use for them.
_RESERVED = ("trip", "break", "break_min", "break (min)", "wait_until", "wait until", "unserved")


def detail_names(instance: Instance) -> list[str]:
    """In the order of the planner's columns, stops first."""
    items: list[Customer | Depot | Vehicle] = [*instance.customers, *instance.depots]
    items += instance.vehicles
    return list(dict.fromkeys(name for item in items for name in details_of(item)))


def details_of(
    item: Customer | Depot | Vehicle, shown: Collection[str] | None = None
) -> dict[str, str]:
    return {
        name: text
        for name, text in item.details.items()
        if text and name not in KEPT_DETAILS and (shown is None or name in shown)
    }


def detail_columns(
    items: Iterable[Customer | Depot | Vehicle], taken: Iterable[str]
) -> list[ExportColumn]:
    """The address and the details that any of the items has, under names that are not `taken`."""
    listed = list(items)
    address = [ExportColumn("address", "Address", "text")] if any(i.address for i in listed) else []
    names = list(dict.fromkeys(name for item in listed for name in details_of(item)))
    titles = distinct(names, (*taken, *_RESERVED, *(column.key for column in address)))
    return address + [
        ExportColumn(_PREFIX + name, title, "text", title)
        for name, title in zip(names, titles, strict=True)
    ]


def detail_cells(item: Customer | Depot | Vehicle) -> Row:
    return {"address": item.address, **{_PREFIX + k: v for k, v in details_of(item).items()}}
