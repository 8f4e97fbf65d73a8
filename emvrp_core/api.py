"""Reading and solving, as the public API offers them."""

import os
import warnings
from pathlib import Path

from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.settings import Settings


def read(path: str | os.PathLike[str]) -> Instance:
    """Read any supported input. Defaults taken and rules not applied come as warnings."""
    from emvrp_core.formats.reading import read_input  # keeps `import emvrp_core` light

    loaded = read_input(Path(path))
    for note in loaded.notes:
        warnings.warn(note, stacklevel=2)
    return loaded.instance


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Front | None = None,
    on_time_first: bool = False,
) -> Front:
    """Find the trade-off between the instance's objective and lateness.

    `start` is an earlier front to search on from. `on_time_first` seeks only the least late end.
    """
    budget = time_limit, iterations
    settings = Settings(method, *budget, seed, workers, start, on_time_first=on_time_first)
    return dispatch.solve(instance, settings)
