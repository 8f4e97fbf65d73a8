"""How deep and how large a JSON text may be. It is measured before it is parsed."""

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.memory import memory_notice

MAX_DEPTH = 32
MAX_CONTAINERS = 5_000_000
MAX_TEXTS = 30_000_000
_CHARACTERS_AT_ONCE = 4_000_000
_UNMARKED = bytes(set(range(256)) - set(b'"[]{}'))
# What Python takes for a number, a text and a list or object, with its place in a list.
_NUMBER_BYTES, _TEXT_BYTES, _CONTAINER_BYTES = 32, 32, 150


def check_json_extent(text: str, source: str) -> None:
    depth = containers = quotes = 0
    unfinished = b""  # a backslash whose partner is in the next piece
    for first in range(0, len(text), _CHARACTERS_AT_ONCE):
        piece = unfinished + text[first : first + _CHARACTERS_AT_ONCE].encode("ascii", "replace")
        piece = piece.replace(b"\\\\", b"").replace(b'\\"', b"")
        unfinished = b"\\" if piece.endswith(b"\\") else b""
        marks = np.frombuffer(piece.translate(None, _UNMARKED), dtype=np.uint8)
        is_quote = marks == ord('"')
        brackets = marks[~is_quote & ((quotes + np.cumsum(is_quote)) % 2 == 0)]
        opens = (brackets == ord("[")) | (brackets == ord("{"))
        levels = np.cumsum(np.concatenate([[depth], np.where(opens, 1, -1)]))
        depth, containers, quotes = levels[-1], containers + opens.sum(), quotes + is_quote.sum()
        if levels.max() > MAX_DEPTH:
            raise InputError(
                f"{source} nests lists and objects deeper than the limit of {MAX_DEPTH} levels. "
                "No plan needs that: check that it is the right file."
            )
        for count, most, noun in (
            (containers, MAX_CONTAINERS, "lists and objects"),
            (quotes // 2, MAX_TEXTS, "texts"),
        ):
            if count > most:
                raise InputError(
                    f"{source} holds more than the limit of {most:,} {noun}. "
                    "Remove what the plan does not need, or split the work by region or by day."
                )
    needed = _NUMBER_BYTES * text.count(",") + _TEXT_BYTES * int(quotes // 2)
    memory_notice(needed + _CONTAINER_BYTES * int(containers), f"Reading {source}")
