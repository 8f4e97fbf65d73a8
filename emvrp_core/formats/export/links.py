"""Links for a driver's phone. Each is built from checked numbers, never from a planner's text."""

import re
import unicodedata
from html import escape

from emvrp_core.model.instance import Customer, Depot, Instance

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&amp;destination={lat:.6f}%2C{lon:.6f}"
_NAMES_A_PHONE = re.compile(
    r"phone|fon|foon|mobi|movil|celul|cellul|telemovel|handy|portable|gsm|whatsapp|rufnummer"
    r"|(?<![a-z])(tel|tlf|cell|mob)(no|nr)?(?![a-z])|^[ck]onta[ck]?t+[eo]?\W*(n[oru]\w*)?\W*$"
)
_NUMBER = re.compile(r"(?<![\w+])\+?\(?[0-9](?:[0-9]|[ ./\-]?\(?[0-9]|\) ?[0-9])+")
_FEWEST_DIGITS, _MOST_DIGITS = 6, 15  # E.164 allows no more


def navigation_link(instance: Instance, place: Depot | Customer) -> str:
    """It opens the phone's map app. Nothing is sent anywhere until it is tapped."""
    if not instance.geographic or place.x is None or place.y is None:
        return ""
    url = _DIRECTIONS.format(lat=float(place.y), lon=float(place.x))
    return f'<a class="go" href="{url}" rel="noreferrer">Navigate</a>'


def with_call_links(name: str, text: str) -> str:
    """A detail's text as HTML. An order number has digits too, so its name must say phone."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    is_phone = bool(_NAMES_A_PHONE.search(plain.replace("_", " ")))
    parts, done = [], 0
    for found in _NUMBER.finditer(text):
        international = found[0].startswith("+")
        digits = re.sub("[^0-9]", "", found[0].replace("(0)", "") if international else found[0])
        sure = is_phone or (international and len(digits) >= 10)
        if sure and _FEWEST_DIGITS <= len(digits) <= _MOST_DIGITS:
            link = f'<a href="tel:{"+" * international}{digits}">{escape(found[0])}</a>'
            parts += [escape(text[done : found.start()]), link]
            done = found.end()
    return "".join([*parts, escape(text[done:])])
