"""Looking addresses up: in an extract first, and then on the operator's server."""

import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from emvrp_core.model.address import Candidate, Geocoder, Match
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Roads
from emvrp_core.travel.addresses import gazetteer
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.server import geocoder_kind
from emvrp_core.travel.source import Line, Progress, part

if TYPE_CHECKING:
    from emvrp_core.travel.addresses.matching import Matcher

Watch = Callable[[], AbstractContextManager[Progress]]
_READING_SHARE = 0.6
_PREFERENCE = ("house", "street", "postcode", "town")


def geocoder(extract: Callable[[], Roads] | None, watch: Watch) -> Geocoder | None:
    """None without a source. Nothing is opened, and no progress shown, until it is asked."""
    server = geocoder_kind()
    if not extract and not server:
        return None

    def find(addresses: Sequence[str], needed: Sequence[bool]) -> list[Match]:
        with watch() as progress:
            matches = [Match()] * len(addresses)
            if extract:
                # Positions that are given can do without their check, should the map be gone.
                with nullcontext() if any(needed) else suppress(InputError):
                    matches = extract_matches(extract(), addresses, progress)
            open_rows = [r for r, match in enumerate(matches) if needed[r] and not match.is_sure]
            if server and open_rows:
                from emvrp_core.travel.addresses.servers import server_matches

                answers = server_matches(server, [addresses[row] for row in open_rows], progress)
                for row, answer in zip(open_rows, answers, strict=True):
                    matches[row] = min(matches[row], answer, key=_weakness)
        return matches

    return find


def extract_matches(roads: Roads, addresses: Sequence[str], progress: Progress) -> list[Match]:
    shelved = _shelved(shelf.folder(roads.key))
    with shelved.lock:
        reading = 0.0 if shelved.matcher else _READING_SHARE
        shelved.matcher = matcher = shelved.matcher or _open(roads, part(progress, 0, reading))
    matches = []
    for done, address in enumerate(addresses):
        message = f"Looking up addresses: {done:,} of {len(addresses):,}"
        part(progress, reading, 1)(done / len(addresses), message)
        matches.append(matcher.match(address))
    return matches


def surroundings(roads: Roads, points: Line) -> list[Candidate]:
    """The mapped houses and streets near these points, if the extract has been searched."""
    matcher = _shelved(shelf.folder(roads.key)).matcher
    return gazetteer.near(matcher.gazetteer, points) if matcher else []


class _Shelved:
    """Two users of one extract wait for a single reading of it."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.matcher: Matcher | None = None


@lru_cache(maxsize=2)
def _shelved(folder: Path) -> _Shelved:
    return _Shelved()


def _open(roads: Roads, progress: Progress) -> "Matcher":
    # Imported here, so that a day without addresses never pays for loading the libraries.
    from emvrp_core.travel.addresses.matching import Matcher
    from emvrp_core.travel.addresses.reading import read_gazetteer

    if (known := gazetteer.load(folder := shelf.folder(roads.key))) is None:
        known = read_gazetteer(shelf.path_of(roads), roads.name, progress)
        gazetteer.save(folder, known)
    return Matcher(known)


def _weakness(match: Match) -> tuple[bool, int, bool, bool]:
    grade = _PREFERENCE.index(match.candidates[0].grade) if match.best else 0
    return not match.best, grade, bool(match.caveat), not match.candidates
