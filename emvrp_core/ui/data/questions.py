"""What the reader had to guess or cannot tell, each with the control that settles it."""

from collections.abc import Sequence

import streamlit as st

from emvrp_core.formats.guesses import Guess
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.data.wording import distinct, without_flags
from emvrp_core.ui.frame import shell

_LETTERS_IN_A_ROW = 36  # of all choices together; longer ones go in a list


def show_guesses(upload: Upload, guesses: Sequence[Guess]) -> None:
    if not guesses:
        return
    with st.container(border=True, key="guesses"):
        st.markdown("**Is this right?**")
        for guess in _in_order(upload, guesses):
            control, reason = st.columns(2, gap="small", vertical_alignment="center")
            with control:
                _control(upload, guess)
            (text,) = map(shell.plain, without_flags([upload.shortened(guess.text)]))
            if not guess.taken:
                reason.warning(text, icon=":material/help:")
            elif guess.doubtful and not guess.answered:
                reason.markdown(f":small[:orange[:material/warning: **Please check.**] {text}]")
            elif not guess.answered:
                reason.caption(text)


def _in_order(upload: Upload, guesses: Sequence[Guess]) -> list[Guess]:
    """Open and doubtful ones first. Each keeps its place once it is answered."""
    ranks = upload.values.setdefault("guess order", {})
    for guess in guesses:
        ranks.setdefault(guess.key, (bool(guess.taken), not guess.doubtful, len(ranks)))
    return sorted(guesses, key=lambda guess: ranks[guess.key])


def _control(upload: Upload, guess: Guess) -> None:
    labels = dict(guess.choices)
    if guess.taken:
        labels.setdefault(guess.taken, guess.taken)
    labels = distinct(labels)
    key = upload.key(f"guess-{guess.key}-{upload.version}")
    question = shell.plain(guess.question)
    index = list(labels).index(guess.taken) if guess.taken else None

    def answer() -> None:
        if value := st.session_state.get(key):
            upload.choose(upload.options.answering(guess.key, value))

    if not guess.example and sum(map(len, labels.values())) <= _LETTERS_IN_A_ROW:
        st.radio(
            question,
            list(labels),
            index,
            lambda value: shell.plain(labels[value]),
            key=key,
            on_change=answer,
            horizontal=True,
        )
        return
    st.selectbox(
        question,
        list(labels),
        index,
        lambda value: labels.get(value, value),
        key=key,
        on_change=answer,
        accept_new_options=bool(guess.example),
        placeholder="Choose one",
        help=guess.example and f"Or type your own, such as {shell.plain(guess.example)}.",
    )
