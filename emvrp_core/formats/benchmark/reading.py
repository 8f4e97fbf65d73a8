"""Recognising a benchmark file by its content, and reading it."""

from emvrp_core.formats.benchmark import cordeau, solomon, vrp
from emvrp_core.formats.benchmark.parsed import finished
from emvrp_core.formats.loaded import Loaded
from emvrp_core.model.errors import InputError

_FORMATS = (vrp, solomon, cordeau)
_HEAD = 4096


def recognises(text: str) -> bool:
    return any(format.recognises(text[:_HEAD]) for format in _FORMATS)


def read_benchmark(text: str, source: str, *, deliveries: bool = False) -> Loaded:
    """Demands are pickups, unless `deliveries`. `source` names the file in messages."""
    format = next((format for format in _FORMATS if format.recognises(text[:_HEAD])), None)
    if format is None:
        raise InputError(f"{source} is not a Solomon, Cordeau or VRPLIB file. Choose another.")
    try:
        loaded = finished(format.read(text), source.rpartition(".")[0] or source, deliveries)
    except InputError as error:
        raise InputError(*(_placed(source, problem) for problem in error.problems)) from None
    return Loaded(loaded.instance, tuple(_placed(source, note) for note in loaded.notes))


def _placed(source: str, message: str) -> str:
    return f"{source}{', ' if message.startswith('line ') else ': '}{message}"
