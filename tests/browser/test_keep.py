"""Work is never lost: not to a reload, a dead server, a damaged store or a full disk."""

import re
from dataclasses import replace

from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample
from emvrp_core.ui.frame.navigation import PAGES
from emvrp_core.workspace.library import STORE_NAME, Library
from emvrp_core.workspace.storage.project_file import write_project
from tests.support import full_disk
from tests.support.browser import (
    SOLVING_MS,
    button,
    download,
    expect,
    go_to,
    settle,
    stop_at_first_front,
    visit,
)
from tests.support.instances import random_instance
from tests.support.workspaces import contents, full_work, library_at

CSV = "Download routes (CSV)"
NOT_SAVED = "Your changes are not being saved."


def long_job(home, name, method="search"):
    """Saved work whose next run goes on until it is stopped. Returns its id."""
    work = Library(home).create(replace(load_sample(DEFAULT_SAMPLE), name=name))
    work.current.put("method", method)
    work.current.put("time_limit", 3600)
    return work.id


def on_disk(home, id):
    return Library(home).open(id)


def id_in(page):
    expect(page).to_have_url(address := re.compile(r"work=([0-9a-f]{32})"))
    return address.search(page.url)[1]


def await_live_front(page):
    expect(page.locator(".st-key-live_front .point").first).to_be_visible(timeout=SOLVING_MS)


def rename(page, name):
    button(page, "Rename").click()
    page.get_by_role("textbox", name="Name", exact=True).fill(name)
    button(page, "Save name").click()
    expect(page.locator(".st-key-this_work").get_by_role("heading")).to_have_text(name)
    settle(page)


def upload_project(page, data):
    file = {"name": "day.emvrp", "mimeType": "application/zip", "buffer": data}
    page.locator("input[type=file]").set_input_files(file)


def test_one_run_outlives_a_double_click_other_pages_and_reloads(server, page):
    id = long_job(server.home, "Reloaded")
    visit(page, f"/?work={id}")
    button(page, "Find plans").dblclick()
    await_live_front(page)
    go_to(page, "Saved work")
    page.reload()
    expect(page.get_by_text("finding plans now")).to_be_visible()
    go_to(page, "Plan")
    expect(button(page, "Stop")).to_be_visible()
    stop_at_first_front(page)
    page.get_by_text("Least late", exact=True).click()
    settle(page)
    routes = download(page, CSV)

    page.reload()
    assert download(page, CSV) == routes
    saved = on_disk(server.home, id).current
    assert [[run.status for run in each.runs] for each in saved.rounds] == [["stopped"]]
    assert saved.chosen.index == len(saved.front.plans) - 1


def test_a_killed_server_comes_back_with_the_last_front(start_server, new_page):
    first = start_server()
    id, page = long_job(first.home, "Power cut"), new_page(first.url)
    visit(page, f"/?work={id}")
    button(page, "Find plans").click()
    while not on_disk(first.home, id).current.fronts:
        await_live_front(page)
    first.kill()

    second = start_server(first.home, port=first.port)
    visit(page, f"/saved_work?work={id}")
    expect(page.get_by_text(re.compile("Search, .* s, interrupted"))).to_be_visible()
    go_to(page, "Plan")
    expect(page.get_by_text("These are the plans it had saved.")).to_be_visible()
    assert download(page, CSV).count(b",stop,") == 60

    visit(page := new_page(second.url))
    page.locator(".st-key-recent_work").get_by_text("Power cut").click()
    expect(button(page, CSV)).to_be_visible()
    assert id_in(page) == id


def test_only_looking_saves_nothing_and_the_first_run_gives_an_address(server, page):
    before = Library(server.home).entries()
    visit(page)
    for title in reversed(PAGES):
        go_to(page, title)
        assert "work=" not in page.url
    assert {entry.id for entry in Library(server.home).entries()} == {e.id for e in before}
    button(page, "Find plans").click()
    id = id_in(page)
    stop_at_first_front(page)
    assert on_disk(server.home, id).current.runs


def test_plans_for_older_data_are_not_shown_as_current(server, page):
    work = full_work(library_at(server.home))
    work.current.replace_instance(replace(work.current.instance, speed=2))
    visit(page, f"/?work={work.id}")
    expect(page.get_by_text("The data has changed since")).to_be_visible()
    expect(button(page, CSV)).to_have_count(0)


def test_work_is_renamed_downloaded_deleted_and_uploaded_again(server, page):
    work, name = full_work(library_at(server.home)), "<b>x</b> *y* :red[z] $1$"
    visit(page, f"/saved_work?work={work.id}")
    rename(page, name)
    project, kept = download(page, "Download project file"), on_disk(server.home, work.id)
    button(page, "Delete").click()
    button(page, "Delete for good").click()
    expect(page.get_by_text("This is the sample.")).to_be_visible()

    visit(page, f"/saved_work?work={work.id}")
    expect(page.get_by_text("There is no saved work at this address.")).to_be_visible()
    upload_project(page, project[:-50])
    expect(page.get_by_text("day.emvrp is damaged")).to_be_visible()
    upload_project(page, project)
    expect(page.get_by_role("heading", name=name, exact=True)).to_be_visible()
    assert contents(on_disk(server.home, id_in(page))) == contents(kept)


def test_a_damaged_store_and_a_full_disk_overwrite_nothing(start_server, new_page, tmp_path):
    home, damaged = tmp_path / "served", b"SQLite format 3\0" + b"\xff" * 5000
    home.mkdir()
    (store := home / STORE_NAME).write_bytes(damaged)
    page = new_page(start_server(home, full_disk.server_environment(tmp_path)).url)
    visit(page, "/saved_work")
    expect(page.get_by_text("is damaged, and is left as it is")).to_be_visible()
    rename(page, "Carried on")
    assert store.read_bytes() == damaged
    button(page, "Start a new file").click()
    expect(page.get_by_text(NOT_SAVED)).to_have_count(0)
    assert [file.read_bytes() for file in home.glob("work-damaged-*")] == [damaged]
    assert on_disk(home, id_in(page)).name == "Carried on"

    large = Library(tmp_path).create(random_instance(1, customers=50, asymmetric=True))
    project, before = write_project(large), store.read_bytes()
    full_disk.flag(home).touch()
    upload_project(page, project)
    expect(page.get_by_text("is full. Free some space.")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text(NOT_SAVED)).to_be_visible()
    assert store.read_bytes() == before
    go_to(page, "Plan")
    rescued = library_at(tmp_path).import_project(download(page, "Download project file"), "x")
    assert contents(rescued) == contents(large)
    full_disk.flag(home).unlink()
    button(page, "Try saving again").click()
    expect(page.get_by_text(NOT_SAVED)).to_have_count(0)
    assert len(Library(home).entries()) == 2


def test_five_browsers_solve_at_once_and_see_only_their_own(start_server, new_page):
    server = start_server(env={"EMVRP_SHARED": "1"})
    names = [f"Region {letter}" for letter in "ABCDE"]
    ids = [long_job(server.home, name) for name in names]
    pages = [new_page(server.url) for _ in names]
    for page, id in zip(pages, ids, strict=True):
        visit(page, f"/?work={id}")
        button(page, "Find plans").click()
        expect(button(page, "Stop")).to_be_visible()
        go_to(page, "Saved work")
    for page, name in zip(pages, names, strict=True):
        expect(page.get_by_text("finding plans now")).to_be_visible()
        expect(page.get_by_text("saved work is not listed")).to_be_visible()
        assert set(re.findall(r"Region \w", page.inner_text("body"))) == {name}
    for page, name in zip(pages, names, strict=True):
        go_to(page, "Plan")
        stop_at_first_front(page)
        assert set(re.findall(r"Region \w", page.inner_text("body"))) == {name}
        page.close()
    assert [on_disk(server.home, id).current.front.instance_name for id in ids] == names

    visit(stranger := new_page(server.url))
    expect(button(stranger, "Find plans")).to_be_visible()
    assert "Region" not in stranger.inner_text("body")


def test_each_tab_keeps_its_own_scenario_through_pages_and_reloads(server, page, new_page):
    work = full_work(library_at(server.home))
    base, variant = work.scenarios

    def in_view(tab):
        return tab.locator("[class*=st-key-row-]").filter(has_text="in view").first

    visit(page, f"/saved_work?work={work.id}")
    visit(second := new_page(), f"/saved_work?work={work.id}")
    second.locator(f".st-key-row-{base.id}").get_by_role("button", name="Open").click()
    expect(second).to_have_url(re.compile(rf"/\?.*scenario={base.id}"))
    for tab, scenario in ((page, variant), (second, base)):
        go_to(tab, "Compare")
        go_to(tab, "Saved work")
        expect(in_view(tab)).to_contain_text(f"{scenario.name} in view")
        tab.reload()
        expect(in_view(tab)).to_contain_text(f"{scenario.name} in view")
