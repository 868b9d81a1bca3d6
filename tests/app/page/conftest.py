import os

import pytest

pytest.importorskip("playwright")
from browser import Tab, browser_path, chromium, serving


@pytest.fixture(scope="session")
def address():
    with serving() as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    if browser_path() is None and not os.environ.get("CI"):
        pytest.skip("These need Chromium on the PATH, or named by THERMOPROBE_BROWSER.")
    with chromium() as browser:
        yield browser


@pytest.fixture
def context(browser):
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    yield context
    context.close()


@pytest.fixture
def tab(context, address):
    yield (tab := Tab(context, address))
    assert tab.faults == []
    assert [url for url in tab.requests if not url.startswith((address, "data:", "blob:"))] == []
