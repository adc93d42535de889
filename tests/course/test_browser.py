"""The course in real JupyterLab."""

import os
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from tests.course.browser import CHROMIUM, browser_page, lab, open_lesson, run_all
from tests.helpers import LESSONS


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    if not CHROMIUM:
        missing = "Chromium is not on the PATH"
        pytest.fail(missing) if os.environ.get("ODSM_REQUIRE_BROWSER") else pytest.skip(missing)
    with lab(tmp_path_factory.mktemp("lab")) as url:
        yield url


@pytest.fixture(scope="module")
def page(address):
    with browser_page() as page:
        page.goto(address)
        expect(page.locator(".jp-NotebookPanel h1")).to_contain_text("Start here")
        yield page


def changes(picture, action):
    """Do something, and wait for the picture to become another that has loaded."""
    before = picture.get_attribute("src")
    action()
    expect(picture).not_to_have_attribute("src", before)
    expect(picture).to_have_js_property("complete", True)
    assert picture.evaluate("image => image.naturalWidth") > 500


def test_the_token_is_on(address):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(address.partition("/lab")[0] + "/api/contents")


def test_a_newcomer_types_a_formula_and_steps_through_the_search(page):
    panel = open_lesson(page, LESSONS[2].name)
    expect(panel.locator(".jp-RenderedImage img")).to_have_count(4)  # explorers show as pictures before any run
    expect(panel).not_to_contain_text("Error displaying widget")
    run_all(page)
    explorer = panel.locator(".widget-vbox").first
    picture, box = explorer.locator("img"), explorer.get_by_placeholder("type a formula")

    def type_in(text):
        box.fill(text)
        box.press("Enter")

    changes(picture, lambda: type_in("x^2 + 5 sin x"))
    expect(explorer.locator(".widget-htmlmath mjx-container")).to_be_visible()
    changes(picture, lambda: explorer.locator(".noUi-handle").press("ArrowRight"))
    expect(explorer.locator("tr[aria-current] td").first).to_have_text("2")
    expect(explorer).to_contain_text("f(c) > f(d), so the minimum cannot be left of c.")

    good = picture.get_attribute("src")
    type_in("<b>(x + 1")
    expect(explorer).to_contain_text("<b>(x + 1")
    assert picture.get_attribute("src") == good


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])
def test_every_lesson_runs_and_its_explorer_responds(page, path):
    panel = open_lesson(page, path.name)
    run_all(page)
    expect(panel.locator(".widget-vbox")).to_have_count(path.read_text("utf-8").count("odsm.explore("))
    expect(
        panel.locator("[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror, .jupyter-widgets-error-widget")
    ).to_have_count(0)
    explorer = panel.locator(".widget-vbox").first

    def nudge():
        explorer.locator(".noUi-handle:visible").last.press("ArrowRight")
        for button in explorer.get_by_role("button", name="Run").all():
            expect(explorer).to_contain_text("Press Run")
            button.click()

    changes(explorer.locator("img"), nudge)
