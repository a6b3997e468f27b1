import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which(os.environ.get("CHROMIUM", "chromium"))):
        pytest.skip("there is no Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Opens a file. Any error in the console fails the test, and so does any other request."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    faults, files = [], []

    def open_page(file, address="", width=1280):
        files.append(file.as_uri())
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", faults.append)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("request", lambda r: r.url.partition("#")[0] in files or faults.append(r.url))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.goto(f"{files[-1]}#{address}")
        page.wait_for_selector("#meaning", state="attached")
        return page

    yield open_page
    context.close()
    assert faults == []
