"""Recognising a benchmark file by its content, and reading it."""

from emvrp_core.formats.benchmark import cordeau, li_lim, solomon, vrp
from emvrp_core.formats.benchmark.parsed import finished
from emvrp_core.formats.loaded import Loaded
from emvrp_core.model.errors import InputError

_FORMATS = (vrp, solomon, cordeau, li_lim)
_HEAD = 4096


def recognises(text: str) -> bool:
    return any(format.recognises(text[:_HEAD]) for format in _FORMATS)


def read_benchmark(
    text: str, source: str, *, deliveries: bool = False, rules: bool = False
) -> Loaded:
    """Demands are pickups, unless `deliveries`. `source` names the file in messages.

    The file's own limits, reloads and costs are applied with `rules`, and otherwise named.
    """
    format = next((format for format in _FORMATS if format.recognises(text[:_HEAD])), None)
    if format is None:
        raise InputError(
            f"{source} is not a Solomon, Cordeau, Li and Lim or VRPLIB file. Choose another."
        )
    try:
        name = source.rpartition(".")[0] or source
        loaded = finished(format.read(text), name, deliveries, rules)
    except InputError as error:
        raise InputError(*(_placed(source, problem) for problem in error.problems)) from None
    return Loaded(loaded.instance, tuple(_placed(source, note) for note in loaded.notes))


def _placed(source: str, message: str) -> str:
    return f"{source}{', ' if message.startswith('line ') else ': '}{message}"
