import shlex

import pytest

from emvrp_core import evaluate, solve
from emvrp_core.analysis.choose import pick
from emvrp_core.cli import main
from emvrp_core.formats.instance_json import instance_from_json
from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample, sample_names
from emvrp_core.model.errors import InputError
from emvrp_core.paths import dashboard_folder
from tests.support.shared import refereed_points


def test_the_commands_in_the_readme_make_the_samples(tmp_path, monkeypatch):
    readme = (dashboard_folder() / "sample_instances" / "README.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    for line in readme.splitlines():
        if line.startswith("emvrp generate"):
            assert main(shlex.split(line)[1:]) == 0
    made = {
        path.stem: instance_from_json(path.read_text("utf-8")).instance
        for path in tmp_path.glob("*.json")
    }
    assert made == {name: load_sample(name) for name in sample_names()}


def test_the_default_comes_first_and_the_rest_by_size():
    first, *rest = sample_names()
    sizes = [len(load_sample(name).customers) for name in rest]
    assert first == DEFAULT_SAMPLE
    assert load_sample(first).geographic
    assert sizes == sorted(sizes)
    assert (sizes[0], sizes[-1]) == (8, 800)
    assert all(load_sample(name).description.startswith("Made up") for name in sample_names())


@pytest.mark.parametrize("name", ["collection-round-60", "delivery-day-80"])
def test_the_search_finds_a_wide_trade_off_with_an_on_time_end(name):
    front = solve(load_sample(name), "search", iterations=50_000, workers=1)
    assert (front.unserved, front.plans[-1].lateness) == ((), 0)
    assert len(front.plans) > 20
    assert front.plans[-1].energy > 1.1 * front.plans[0].energy


def test_the_default_has_a_trade_off_and_recommends_a_plan_that_can_be_sent():
    instance = load_sample(DEFAULT_SAMPLE)
    front = solve(instance, "search", iterations=50_000, workers=1)
    assert len(refereed_points(instance, front)) > 10 and not front.unserved
    assert front.plans[-1].cost > 1.03 * front.plans[0].cost
    chosen = evaluate(instance, front.plans[pick(front, "recommended", instance)])
    assert len(chosen.late_visits) <= 3 and all(v.overdue < 20 for v in chosen.late_visits)
    assert {"reload", "break"} < {v.kind for one in chosen.schedules for v in one.visits}


def test_an_unknown_sample_is_refused():
    with pytest.raises(InputError, match="tiny-8"):
        load_sample("../pyproject")
