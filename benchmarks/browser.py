"""A headless Chromium that is off the network, for the page's tests, timings and screenshot."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
MISSING = "this needs Chromium, on the PATH or named in the variable CHROMIUM"


def chromium() -> str | None:
    names = os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launched() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    if chromium() is None:
        raise OSError(MISSING)
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium(), args=_FLAGS)


def new_tab(browser: Any, width: int, height: int, **options: Any) -> Any:
    return browser.new_page(offline=True, viewport={"width": width, "height": height}, **options)


def settled(page: Any) -> Any:
    """The same page, once it has painted the result of the last action."""
    page.evaluate("new Promise(requestAnimationFrame)")
    page.wait_for_selector("body[data-drawn]")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page


def search(page: Any, text: str) -> None:
    page.get_by_role("textbox").fill(text)
    page.get_by_role("textbox").press("Enter")
    settled(page)
