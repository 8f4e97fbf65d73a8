"""What Nominatim and Photon answer, and which answer really is the address that was asked for.

Both offer the next best thing: the street for a missing house, or another street for a missing one.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from emvrp_core.model.address import Candidate, Grade, Match
from emvrp_core.travel.addresses.house_numbers import numbers_in
from emvrp_core.travel.addresses.localities import distinct
from emvrp_core.travel.addresses.spelling import Names
from emvrp_core.travel.addresses.tokens import Token, spellings_of, tokens_of
from emvrp_core.travel.source import Point

_GRADES: tuple[Grade, ...] = ("house", "street", "postcode", "town")
_SAME_PLACE_KM: dict[Grade, float] = {"house": 0.15, "street": 1.5, "postcode": 4, "town": 4}
_TOWNS = ("city", "town", "village", "municipality", "hamlet", "suburb", "district", "locality")
_REGIONS = ("county", "state", "country", "country_code", "countrycode")
_TOWN_RANK, _STREET_RANK, _HOUSE_RANK = 12, 26, 28  # of Nominatim's place_rank
_LONGEST_NAME = 9


class Answer(NamedTuple):
    place: Candidate
    name: str  # of a firm or a building
    street: str
    number: str
    towns: tuple[str, ...]  # and postcodes
    regions: tuple[str, ...]


def nominatim_answers(document: Any) -> list[Answer]:
    """From /search with format=jsonv2 and addressdetails=1."""
    if not isinstance(document, list):
        raise TypeError("no list of places")
    answers = []
    for item in document:
        address = item.get("address") or {}
        number = str(address.get("house_number") or "")
        rank = int(item.get("place_rank") or (_HOUSE_RANK if number else _STREET_RANK))
        grade: Grade = "house" if rank >= _HOUSE_RANK or number else "street"
        if rank < _STREET_RANK and not number:
            grade = "postcode" if item.get("type") in ("postcode", "postal_code") else "town"
        if rank >= _TOWN_RANK or grade == "postcode":
            place = Candidate(_point(item["lon"], item["lat"]), str(item["display_name"]), grade)
            answers.append(_answer(place, item.get("name"), address.get("road"), number, address))
    return answers


def photon_answers(document: Any) -> list[Answer]:
    """From /api, in GeocodeJSON."""
    answers = []
    for feature in document["features"]:
        about = feature["properties"]
        name, street, number = (str(about.get(k) or "") for k in ("name", "street", "housenumber"))
        layer = about.get("type") or {"highway": "street", "place": "city"}.get(
            about.get("osm_key")
        )
        grade: Grade = "house"
        if about.get("osm_value") == "postcode":
            grade = "postcode"
        elif layer == "street" and not number:
            grade, street, name = "street", name or street, ""
        elif layer in _TOWNS and not number:
            grade = "town"
        if layer not in _REGIONS:
            town = " ".join(str(about[key]) for key in ("postcode", "city") if about.get(key))
            label = ", ".join(filter(None, (name, f"{street} {number}".strip(), town)))
            place = Candidate(_point(*feature["geometry"]["coordinates"][:2]), label, grade)
            answers.append(_answer(place, name, street, number, about))
    return answers


def best_of(address: str, answers: list[Answer], checks_town: bool) -> Match:
    """Nominatim drops no word of a query, so its town is right under whatever name; Photon may."""
    tokens = tokens_of(address)
    ranked = []
    for answer in answers:
        in_town = _covered(tokens, answer.towns)
        rest = set(range(len(tokens))) - in_town - _covered(tokens, answer.regions)
        rest -= _covered(tokens, (answer.name, answer.street, *numbers_in(answer.number)))
        is_unexplained = any(len(tokens[at].word) > 3 for at in rest)
        if grade := _grade(tokens, answer, is_unexplained):
            elsewhere = checks_town and is_unexplained and not in_town
            place = Candidate(answer.place.point, answer.place.label, grade)
            ranked.append(((elsewhere, not in_town, _GRADES.index(grade)), place))
    offered = [answer.place for answer in answers]
    if not ranked or (top := min(rank for rank, _ in ranked))[0]:
        return Match(distinct(offered))
    best = [place for rank, place in ranked if rank == top]
    kept = distinct(best, _SAME_PLACE_KM[best[0].grade])
    return Match(distinct([*kept, *offered]), len(kept))


def _grade(tokens: tuple[Token, ...], answer: Answer, is_unexplained: bool) -> Grade | None:
    """None if the answer is not what was asked for."""
    grade = answer.place.grade
    if grade in ("postcode", "town"):
        return None if is_unexplained and answer.towns else grade
    if not answer.street and not answer.name:
        return grade if answer.number or grade == "street" else "street"
    if grade == "house" and _covered(tokens, (answer.name,)) and answer.name != answer.street:
        return "house"
    if not _covered(tokens, (answer.street or answer.name,)):
        return None
    numbers = {"".join(spellings_of(tokens_of(number))[0]) for number in numbers_in(answer.number)}
    return "house" if numbers & set(_numbers(tokens)) else "street"


def _numbers(tokens: tuple[Token, ...]) -> Iterator[str]:
    for token, following in zip(tokens, (*tokens[1:], None), strict=False):
        if token.word.isdigit():
            letter = following if following and len(following.word) == 1 else None
            if letter and letter.word.isalpha():
                yield token.word + letter.word
            if not letter or letter.gap:
                yield token.word


def _covered(tokens: tuple[Token, ...], names: tuple[str, ...]) -> set[int]:
    """The tokens that spell one of these names."""
    known = Names(filter(None, names))
    return {
        at
        for start in range(len(tokens))
        for end in range(start + 1, min(start + _LONGEST_NAME, len(tokens)) + 1)
        if known.find(*spellings_of(tokens[start:end]))
        for at in range(start, end)
    }


def _answer(
    place: Candidate, name: Any, street: Any, number: str, parts: Mapping[str, Any]
) -> Answer:
    towns, regions = (
        tuple(str(parts[key]) for key in keys if parts.get(key))
        for keys in ((*_TOWNS, "postcode"), _REGIONS)
    )
    if name and place.grade in ("postcode", "town"):
        towns += (str(name),)
    return Answer(place, str(name or ""), str(street or ""), number, towns, regions)


def _point(lon: Any, lat: Any) -> Point:
    if not (abs(float(lon)) <= 180 and abs(float(lat)) <= 90):
        raise ValueError("off the globe")
    return float(lon), float(lat)
