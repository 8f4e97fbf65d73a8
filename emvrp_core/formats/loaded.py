"""What reading an instance gives."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from emvrp_core.formats.guesses import Guess
from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.model.instance import Instance

if TYPE_CHECKING:
    from emvrp_core.formats.sheets.layout.table import Table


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
    stop_sheet: StopSheet | None = None
    tables: tuple["Table", ...] = ()  # with the meanings that their columns had in the end

    @property
    def plain_notes(self) -> tuple[str, ...]:
        """For a page that shows the guesses apart."""
        sentences = {guess.sentence for guess in self.guesses}
        return tuple(note for note in self.notes if note not in sentences)
