"""A short table whose rows become cards on a phone, so that no figure is off the screen."""

from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import Literal, NamedTuple

import streamlit as st

_STYLE = files("emvrp_core.ui.widgets").joinpath("stacked_table.css").read_text("utf-8")
_LONG_TEXT = 24


class Cell(NamedTuple):
    """Plain text. `note` follows it in the colour of its `tone`, and then a `flag`."""

    text: str
    note: str = ""
    tone: Literal["muted", "worse", "better"] = "muted"
    flag: str = ""


def stacked_table(rows: Sequence[Mapping[str, Cell | str]]) -> None:
    """The first column names each row."""
    titles = list(dict.fromkeys(title for row in rows for title in row))
    head = "".join(f"<th>{escape(title)}</th>" for title in titles)
    body = "".join(
        f"<tr>{''.join(_cell(title, row.get(title, '')) for title in titles)}</tr>" for row in rows
    )
    st.html(
        f'<style>{_STYLE}</style><table class="stacked"><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table>"
    )


def _cell(title: str, content: Cell | str) -> str:
    cell = Cell(content) if isinstance(content, str) else content
    html = escape(cell.text)
    if cell.note:
        html += f' <span class="{cell.tone}">{escape(cell.note)}</span>'
    if cell.flag:
        html += f' <span class="flag">{escape(cell.flag)}</span>'
    wide = ' class="wide"' if len(cell.text) > _LONG_TEXT else ""
    return f'<td data-title="{escape(title)}"{wide}>{html}</td>'
