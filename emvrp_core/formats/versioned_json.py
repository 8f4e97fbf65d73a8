"""The envelope of our JSON files: a format name and a version."""

import json
from collections import Counter
from typing import Any

from emvrp_core.formats.json_limits import check_json_extent
from emvrp_core.model.errors import InputError


def parse_document(text: str, source: str) -> Any:
    check_json_extent(text, source)
    try:
        document = json.loads(text.lstrip("\ufeff"), object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg}). Mend the text there, or save the file again."
        ) from None
    except ValueError as error:
        raise InputError(f"{source} cannot be read as JSON: {error}. Mend the file.") from None
    return document


def check_envelope(document: Any, kind: str, newest: int, source: str) -> None:
    found = document.get("format") if isinstance(document, dict) else None
    if found != kind:
        actual = f"is an {found} file" if str(found).startswith("emvrp-") else "does not say so"
        raise InputError(
            f'{source} should be a file with "format": "{kind}", but {actual}. '
            "Choose another file, or add that field."
        )
    version = document.get("version")
    if (
        isinstance(version, bool)
        or not isinstance(version, int | float)
        or version % 1
        or version < 1
    ):
        raise InputError(f'{source}: the version is {version!r}. Write "version": {newest}.')
    if version > newest:
        raise InputError(
            f"{source} is {kind} version {version}, and this emvrp reads up to version {newest}. "
            "Upgrade emvrp to open it."
        )


def document_text(document: dict[str, Any]) -> str:
    """JSON with one line for each entry of a list, which people and diffs can read."""

    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def field(value: Any) -> str:
        if not isinstance(value, list) or not value:
            return compact(value)
        return "[\n  " + ",\n  ".join(map(compact, value)) + "\n ]"

    return "{\n" + ",\n".join(f' "{key}": {field(v)}' for key, v in document.items()) + "\n}\n"


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the field '{repeated:.60}' appears twice in one entry")
    return entry
