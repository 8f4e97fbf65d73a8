import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emvrp_core.formats import json_limits
from emvrp_core.formats.versioned_json import parse_document
from emvrp_core.model import memory
from emvrp_core.model.errors import InputError


def nested(value, levels):
    return (
        nested([value] if levels % 2 else {value_key(value): value}, levels - 1)
        if levels
        else value
    )


def value_key(value):
    return value if isinstance(value, str) else "key"


@given(st.text('\\"[]{}é\n', max_size=12), st.sampled_from([3, 7, 1000]))
def test_depth_is_counted_outside_texts_only(text, piece):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_limits, "_CHARACTERS_AT_ONCE", piece)
        deepest = [text, nested(text, 31)]
        assert parse_document(json.dumps(deepest, ensure_ascii=False), "f") == deepest
        with pytest.raises(InputError, match="limit of 32 levels"):
            parse_document(json.dumps([text, nested(text, 32)], ensure_ascii=False), "f")


def test_too_many_objects_are_refused_before_they_are_built():
    with pytest.raises(InputError, match="limit of 5,000,000 lists and objects"):
        parse_document("[" + "{}," * 5_000_000 + "not even JSON", "f")


def test_a_repeated_field_is_named_among_many():
    fields = "".join(f'"{n}": 0, ' for n in range(50_000))
    with pytest.raises(InputError, match="'49999' appears twice"):
        parse_document(f'{{{fields}"49999": 1}}', "f")


def test_a_need_of_memory_is_stated_or_refused(monkeypatch):
    assert memory.free_memory() > 0
    monkeypatch.setattr(memory, "free_memory", lambda: 4 * memory.GIGABYTE)
    assert memory.memory_notice(memory.matrix_bytes(1000, 6), "This") == ""
    assert memory.memory_notice(memory.matrix_bytes(10_000, 4), "This") == (
        "This needs about 3.0 GB of memory."
    )
    with pytest.raises(InputError, match=r"about 4\.5 GB of memory, and 4\.0 GB is free"):
        memory.memory_notice(memory.matrix_bytes(10_000, 6), "This")
