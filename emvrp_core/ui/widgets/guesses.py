"""The notes that say a depot, a fleet or the speed was guessed, for as long as that is true."""

from collections.abc import Iterable

from emvrp_core.model.instance import Instance

STILL_A_GUESS = {
    "depots": "The depot's position is a guess: the most central stop. Enter the real one.",
    "vehicles": "The fleet is a guess that has room for the load. Enter your own vehicles.",
}
_TRAVEL_ASSUMED = "Unless changed, travel assumes"


def notes_after_edit(notes: Iterable[str], before: Instance, after: Instance) -> list[str]:
    old, new = _guessable(before), _guessable(after)
    answered = {note for kind, note in STILL_A_GUESS.items() if old[kind] != new[kind]}
    if old["travel"] != new["travel"]:
        notes = (note for note in notes if not note.startswith(_TRAVEL_ASSUMED))
    return [note for note in notes if note not in answered]


def _guessable(instance: Instance) -> dict[str, object]:
    return {
        "depots": [(depot.x, depot.y) for depot in instance.depots],
        "travel": (instance.speed, instance.detour_factor, instance.durations is None),
        "vehicles": [(vehicle.id, vehicle.capacity) for vehicle in instance.vehicles],
    }
