"""The versions of the manifest, and the way from each to the next."""

from typing import Any

FORMAT, VERSION = "emvrp-project", 2


class NewerPart(Exception):
    """A part is in a version of its format that this emvrp does not know yet."""


def upgraded(document: Any) -> Any:
    return _from_version_1(document) if document["version"] == 1 else document


def _from_version_1(document: Any) -> Any:
    """It had no ids for runs and rounds, and nothing passed from one round to the next."""

    def round(entry: Any, id: str) -> Any:
        runs = [
            {**run, "id": f"{id}-{number}", "parameters": {}, "constraints": {}}
            for number, run in enumerate(entry["runs"])
        ]
        return {**entry, "id": id, "runs": runs, "earlier": [], "picked_before": None}

    def scenario(entry: Any) -> Any:
        rounds = [round(each, f"{entry['id']}-{n}") for n, each in enumerate(entry["rounds"])]
        return {**entry, "rounds": rounds, "profiles": {}}

    scenarios = [scenario(entry) for entry in document["scenarios"]]
    return {**document, "scenarios": scenarios, "values": {}, "preferences": {}}
