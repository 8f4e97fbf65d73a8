"""What is known of one field of the model."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

Owner = Literal["instance", "depot", "customer", "vehicle"]
Kind = Literal[
    "id",
    "text",
    "choice",
    "flag",
    "coordinate",
    "number",
    "count",  # a whole number
    "reference",  # the id or key of something that `refers_to` names
    "references",
    "names",  # a list of texts
    "amounts",  # a map to numbers
    "texts",  # a map to texts
    "periods",
    "breaks",
    "fuels",
    "traffic",
    "matrix",
    "profiles",
]
COLLECTION_KINDS = frozenset(
    ("references", "names", "amounts", "texts", "periods", "breaks", "fuels", "traffic", "profiles")
)
# Products and sums of such numbers stay far from overflow.
LARGEST_NUMBER = 1e15


@dataclass(frozen=True)
class Field:
    """`unit` holds in geographic instances; "time" is a time of day, in minutes after midnight.

    `least` and `most` bound numbers, also inside a map; `longest` bounds a list or map.
    `rule` is what a method must honour once the field is set. `version` is that of the first
    instance file to have the field. `spellings` are the headers that planners give it.
    """

    owner: Owner
    name: str
    kind: Kind
    label: str
    help: str = ""
    unit: str = ""
    least: float = 0.0
    most: float = LARGEST_NUMBER
    longest: int = 100
    choices: tuple[str, ...] = ()
    refers_to: Literal["", "depot", "customer", "fuel", "profile"] = ""
    not_below: str = ""  # another field of the same owner
    affects_cost: bool = True
    rule: str = ""
    version: int = 2
    spellings: str = ""

    @cached_property
    def default(self) -> Any:
        """That of the owner's class; `dataclasses.MISSING` if the field must be given."""
        from emvrp_core.model import instance  # which needs the table to check itself

        return getattr(instance, self.owner.title()).__dataclass_fields__[self.name].default

    def is_set(self, item: object) -> bool:
        value = getattr(item, self.name)
        return value is not self.default and (self.kind == "matrix" or value != self.default)
