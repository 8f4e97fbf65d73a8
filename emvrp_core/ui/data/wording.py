"""The readers' messages on a page, where widgets stand in for command-line flags."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

import streamlit as st

from emvrp_core.formats.guesses import Guess
from emvrp_core.model.errors import InputError
from emvrp_core.ui.frame import shell

_FLAG_HINT = re.compile(r' \(--[a-z](?:"[^"]*"|[^()"])*\)')
_PROBLEMS_IN_VIEW = 8


def without_flags(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(_FLAG_HINT.sub("", text) for text in texts)


def as_settled(notes: Iterable[str], guesses: Iterable[Guess]) -> tuple[str, ...]:
    """Where a guess has no control of its own, its note must not offer one."""
    texts = {guess.sentence: guess.text for guess in guesses}
    return tuple(texts.get(note, note) for note in notes)


def show_problems(error: InputError) -> None:
    problems = without_flags(error.problems)
    if len(problems) <= _PROBLEMS_IN_VIEW:
        shell.show_problems(InputError(*problems))
        return
    with st.container(height=300, border=False):
        shell.show_problems(InputError(*problems))
    st.download_button(
        f"Download all {len(problems):,} problems",
        "\n".join(problems),
        "problems.txt",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def distinct(labels: Mapping[str, str]) -> dict[str, str]:
    """A widget knows its choices by their labels, and would take one for its namesake."""
    counts = Counter(labels.values())
    return {key: f"{text} ({key})" if counts[text] > 1 else text for key, text in labels.items()}


def bullets(notes: Iterable[str]) -> str:
    return "\n".join(f"- {shell.plain(note)}" for note in without_flags(notes))
