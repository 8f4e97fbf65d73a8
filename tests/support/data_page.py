"""The gestures of the Data page."""

from tests.support.browser import button, expect, settle


def upload_files(page, *files):
    """On the Data page. Each file is a path, or a name and its bytes."""
    payloads = [
        {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        for name, data in (f if isinstance(f, tuple) else (f.name, f.read_bytes()) for f in files)
    ]
    settle(page)
    page.locator('[class*="st-key-data_files"] input[type="file"]').set_input_files(payloads)
    expect(page.locator(".st-key-review")).to_be_visible()
    settle(page)


def use_upload(page):
    button(page, "Use this data").click()
    expect(button(page, "Go to Plan")).to_be_visible()
    settle(page)


def cut_by_recipe(page, stops, depots, vehicles):
    page.get_by_text("Cut by the paper's recipe").click()
    for label, count in (("Stops (N)", stops), ("Depots (D)", depots), ("Vehicles (K)", vehicles)):
        page.get_by_label(label).fill(str(count))
        page.get_by_label(label).press("Enter")
        settle(page)
    expect(page.locator(".st-key-review")).to_contain_text(f"{vehicles} vehicle")
