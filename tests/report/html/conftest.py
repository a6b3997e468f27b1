import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def tab():
    """One tab for all tests, since each new one takes seconds, and what went wrong in it."""
    if not (program := shutil.which(os.environ.get("CHROMIUM", "chromium"))):
        pytest.skip("there is no Chromium")
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(permissions=["clipboard-read", "clipboard-write"])
        page.on("pageerror", faults.append)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("request", lambda r: r.is_navigation_request() or faults.append(r.url))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        yield page, faults


@pytest.fixture
def visit(tab):
    """Opens a file. Any error in the console fails the test, and so does any other request."""
    page, faults = tab
    faults.clear()

    def open_page(file, address="", width=1280, reload=False):
        if reload:
            page.goto("about:blank")
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(f"{file.as_uri()}#{address}")
        page.wait_for_selector("#meaning", state="attached")
        return page

    yield open_page
    assert faults == []
