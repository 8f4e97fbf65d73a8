"""The notes that say a depot or a fleet was guessed, for as long as that is true."""

from collections.abc import Iterable

from emvrp_core.model.instance import Instance

STILL_A_GUESS = {
    "depots": "The depot's position is a guess: the most central stop. Enter the real one.",
    "vehicles": "The fleet is a guess that has room for the load. Enter your own vehicles.",
}


def notes_after_edit(notes: Iterable[str], before: Instance, after: Instance) -> list[str]:
    old, new = _guessable(before), _guessable(after)
    answered = {note for kind, note in STILL_A_GUESS.items() if old[kind] != new[kind]}
    return [note for note in notes if note not in answered]


def _guessable(instance: Instance) -> dict[str, object]:
    return {
        "depots": [(depot.x, depot.y) for depot in instance.depots],
        "vehicles": [(vehicle.id, vehicle.capacity) for vehicle in instance.vehicles],
    }
