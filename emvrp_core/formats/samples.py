"""The sample instances that come with emvrp. Each file's name ends in its number of stops."""

from functools import cache
from pathlib import Path

from emvrp_core.formats.instance_json import instance_from_json
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.paths import dashboard_folder

DEFAULT_SAMPLE = "food-day-60"


def sample_names() -> tuple[str, ...]:
    """The default first, then by size."""

    def order(name: str) -> tuple[bool, str]:
        return name != DEFAULT_SAMPLE, name.rpartition("-")[2].zfill(8)

    return tuple(sorted((path.stem for path in _folder().glob("*.json")), key=order))


@cache
def load_sample(name: str) -> Instance:
    if name not in sample_names():
        raise InputError(
            f"There is no sample {name!r}. Choose one of: {', '.join(sample_names())}."
        )
    path = _folder() / f"{name}.json"
    return instance_from_json(path.read_text("utf-8"), path.name).instance


def _folder() -> Path:
    return dashboard_folder() / "sample_instances"
