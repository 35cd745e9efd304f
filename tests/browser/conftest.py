import pytest
from playwright.sync_api import sync_playwright

from tests import needs
from tests.people import PASSWORD

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def chromium():
    path = needs.program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page_of(chromium, live_server, settings):
    """A page signed in as a person. The test fails on a script error, a policy violation or a server error."""
    settings.SITE_URL = live_server.url
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(user=None, width=1280):
        contexts.append(chromium.new_context(base_url=live_server.url, viewport={"width": width, "height": 860}))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", note)
        page.on("response", lambda response: response.status >= 500 and faults.append(response.url))
        if user:
            page.goto("/sign-in/?next=/account/")
            page.fill("[name=username]", user.email)
            page.fill("[name=password]", PASSWORD)
            page.press("[name=password]", "Enter")
            page.wait_for_url(f"{live_server.url}/account/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
