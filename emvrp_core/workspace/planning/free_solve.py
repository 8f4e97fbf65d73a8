"""What steady routes or fair loads cost: the same run again in the background, without them."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import asdict
from threading import Lock, Thread
from typing import Any

from emvrp_core.analysis.yardstick import FreePlan, Yardstick, yardstick
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.scenario import Scenario

_starting = Lock()
_under_way: set[tuple[str, str]] = set()


def free_solve(
    scenario: Scenario, without: str, solve: Callable[[], Front], usual: Mapping[str, str]
) -> Yardstick | None:
    """For the plans now shown. None until `solve`, which the first call starts, has ended.

    `without` names what it is free of. `usual` are the vehicles that moves are counted from.
    """
    kept = Kept(f"free_solve.{without}", _from_entry, _entry)
    shown, instance = scenario.results[0].id, scenario.instance
    if (saved := kept.get(scenario)) and saved[0] == shown:
        return saved[1]
    task = scenario.id, without

    def work() -> None:
        found = Yardstick((), 0)
        try:
            found = yardstick(instance, solve(), usual)
        except InputError:
            pass  # the page says that there is no figure
        except Exception:
            logging.getLogger(__name__).exception("A free solve failed")
        kept.put(scenario, (shown, found))
        _under_way.discard(task)

    with _starting:
        if task not in _under_way:
            _under_way.add(task)
            Thread(target=work, daemon=True).start()
    return None


def _entry(kept: tuple[str, Yardstick]) -> dict[str, Any]:
    return {"round": kept[0], **asdict(kept[1])}


def _from_entry(entry: Any) -> tuple[str, Yardstick]:
    plans = tuple(FreePlan(*map(float, row)) for row in entry["plans"])
    return str(entry["round"]), Yardstick(plans, int(entry["unserved"]))
