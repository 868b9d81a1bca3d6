"""Starts the page's server and a real browser, and works the page as a person does."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 120_000
# The browser makes no request of its own, and draws WebGL without a graphics card.
FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--disable-quic", "--no-first-run", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"),
]


def browser_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("THERMOPROBE_BROWSER") or next(
        filter(None, map(shutil.which, names)), None
    )


@contextmanager
def serving(command=(sys.executable, "-m", "thermoprobe"), port=0, **options):
    """Gives the page's address."""
    arguments = [*command, "serve", "--port", str(port), "--no-browser", "--json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield json.loads(server.stdout.readline())["address"]
        finally:
            server.send_signal(2)
            try:
                server.wait(20)
            finally:
                server.kill()


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=FLAGS)
        yield browser
        browser.close()


class Tab:
    def __init__(self, context, address):
        self.page, self.address = context.new_page(), address
        self.faults, self.requests = [], []
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.faults.append("dialog"), dialog.dismiss()))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)

    def __call__(self, selector):
        return self.page.locator(selector)

    def start(self, job):
        self.page.get_by_role("button", name=job).click()
        return self.settled()

    def open_case(self, path):
        self(".start input[type=file]").set_input_files(path)
        expect(self(".summary .headline")).to_have_attribute("data-state", "current")
        return self

    def settled(self):
        """Once all that follows the typing is up to date."""
        expect(self(".review")).to_have_attribute("data-state", "current")
        return self

    @contextmanager
    def changing(self):
        """What is done within makes a new review, which is then waited for."""
        link = self(".review .download").first
        before = link.get_attribute("href")
        yield
        expect(link).not_to_have_attribute("href", before)
        self.settled()

    def field(self, key):
        return self(f'[data-key="{key}"]')

    def option(self, name):
        return self(f'[data-option="{name}"]')

    def type(self, key, text):
        self.field(key).locator("input").first.fill(text)

    def choose(self, within, label, place=-1):
        """From a list in `within`. One that can be searched is narrowed first."""
        select = within.locator(".q-select").nth(place)
        select.click()
        if select.locator("input:not([readonly])").count():
            select.locator("input").fill(label)
        self.page.get_by_role("option", name=label, exact=True).click()
        expect(self(".q-menu")).to_have_count(0)

    def add(self, name, search=None):
        self.press("Add a part or an input")
        self.page.get_by_label("Search").fill(search or name)
        self(f'[data-choice="{name}"]').click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def go_to(self, title):
        self.page.get_by_role("tab", name=title, exact=True).click()

    def run(self, action):
        """Gives the result's headline."""
        button = self.page.get_by_role("button", name=action, exact=True)
        button.wait_for()
        self(".result .headline").evaluate_all("all => all.forEach(one => one.dataset.old = '')")
        button.click()
        self(".result .headline:not([data-old])").wait_for()
        expect(self(".result")).to_have_attribute("data-state", "current")
        return self(".result .headline").inner_text()

    def download(self, label, folder):
        with self.page.expect_download() as started:
            self(".download:visible, .top button").filter(has_text=label).click()
        started.value.save_as(target := Path(folder) / started.value.suggested_filename)
        return target

    def numbers(self, folder):
        return json.loads(self.download("Numbers (JSON)", folder).read_text(encoding="utf-8"))
