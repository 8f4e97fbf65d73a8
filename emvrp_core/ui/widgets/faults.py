"""What a plan leaves undone or does wrong, said where it cannot be missed."""

from collections.abc import Sequence

import streamlit as st

from emvrp_core.figures.wording import some_of
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import shell

_NAMED = 2


def unserved_warning(instance: Instance, unserved: Sequence[Unserved]) -> None:
    if not unserved:
        return
    by_reason: dict[str, list[str]] = {}
    for stop in unserved:
        by_reason.setdefault(stop.reason, []).append(label(instance.customer(stop.id)))
    commonest = sorted(by_reason.items(), key=lambda pair: -len(pair[1]))[:_NAMED]
    title = f"**{count_text(len(unserved), 'stop')} not served.**"
    if len(unserved) > _NAMED:
        title += " The tab *Not served*, below, lists them all."
    lines = [
        shell.plain(f"{some_of(names[:_NAMED], len(names))} – {reason}")
        for reason, names in commonest
    ]
    st.error("  \n".join([title, *lines]), icon=":material/wrong_location:")


def violations_warning(violations: Sequence[str]) -> None:
    if not violations:
        return
    rest = ["The Adjust page lists them all."] if len(violations) > _NAMED else []
    count = f"**This plan breaks {count_text(len(violations), 'rule')}.**"
    named = map(shell.plain, violations[:_NAMED])
    st.error(" ".join([count, *named, *rest]), icon=":material/report:")
