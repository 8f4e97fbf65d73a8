"""What reading an instance gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from emvrp_core.formats.guesses import Guess
from emvrp_core.formats.sheets.files.grid import Grid
from emvrp_core.model.instance import Instance


class SourceRows(NamedTuple):
    """Where the stops stand in the planner's own sheet. Rows count from 1; 0 is no header."""

    grid: Grid
    header_row: int
    numbers: Mapping[str, int]  # by the stop's id


@dataclass(frozen=True)
class Loaded:
    """`notes` tell the user of defaults taken, and of anything in the file that is not applied.

    They include the sentence of each open guess. `choices` is the text of a choices file, which
    has the next day's file read in the same way.
    """

    instance: Instance
    notes: tuple[str, ...] = ()
    guesses: tuple[Guess, ...] = ()
    choices: str = ""
    rows: SourceRows | None = None
    located: Sequence[Any] = ()

    @property
    def plain_notes(self) -> tuple[str, ...]:
        """For a page that shows the guesses apart."""
        sentences = {guess.sentence for guess in self.guesses}
        return tuple(note for note in self.notes if note not in sentences)
