"""What a reader had to guess or cannot tell, in a form that a page or a flag can answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from emvrp_core.model.errors import InputError


@dataclass(frozen=True)
class Guess:
    """`question` labels a control, and `text` says what was taken and why.

    `choices` are values with their labels. `taken` is the value in force; while it is empty, the
    input is refused. With an `example`, other values than the choices may be typed. A `doubtful`
    guess could well be wrong, and is shown prominently. `flag` changes it in a command.
    """

    key: str
    question: str
    text: str
    choices: tuple[tuple[str, str], ...]
    taken: str
    example: str = ""
    doubtful: bool = False
    answered: bool = False
    flag: str = ""

    @property
    def sentence(self) -> str:
        return f"{self.text} You can {'change' if self.taken else 'settle'} that ({self.flag})."


class ReadError(InputError):
    """A refusal, with the guesses that the user can settle to mend it."""

    guesses: Sequence[Guess] = ()


def guesses_of(error: InputError) -> Sequence[Guess]:
    return error.guesses if isinstance(error, ReadError) else ()


def assume_flag(key: str, value: str) -> str:
    setting = f"{key}={value}"
    plain = all(letter.isalnum() or letter in "=-:._/+" for letter in setting)
    return f"--assume {setting}" if plain else f'--assume "{setting}"'
