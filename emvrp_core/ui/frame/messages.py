"""Plain words for what goes wrong, and users' text kept as text."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from emvrp_core.model.errors import InputError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit rewrites these even when they are escaped, unless an empty span cuts them in two.
_REWRITTEN = re.compile(
    r"""(?<=www)(?=\.) | (?=://) | (?<=\w)(?=@)  # into links
      | (?<=[<>~-])(?=[=>-](?:\s|$))            # into arrows and dashes
      | (?<=:)(?=material_|streamlit:)          # into icons
    """,
    re.IGNORECASE | re.VERBOSE,
)
_log = logging.getLogger(__name__)


@contextmanager
def guard() -> Iterator[None]:
    """Show what goes wrong in the block, and carry on after it."""
    try:
        yield
    except InputError as error:
        show_problems(error)
    except Exception as fault:
        _log.exception("A page failed")
        st.error(
            f"Something went wrong inside emvrp ({type(fault).__name__}). Reload the page to try "
            "again. The details are in the window where the dashboard was started.",
            icon=":material/error:",
        )


def show_problems(error: InputError) -> None:
    lines = [plain(line) for line in str(error).splitlines()]
    text = lines[0] if len(lines) == 1 else "\n".join(f"- {line}" for line in lines)
    st.error(text, icon=":material/error:")


def plain(text: str) -> str:
    """Users' text, so that Markdown shows it as it was typed."""
    pieces = _REWRITTEN.split(" ".join(text.split()))
    return ":gray[]".join(_PUNCTUATION.sub(r"\\\g<0>", piece) for piece in pieces)
