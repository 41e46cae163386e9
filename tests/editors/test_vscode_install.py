"""From the one file to the first hover, on a machine that has no Transpot."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from support import SAMPLE, eventually, writers
from support.clean_machine import offline
from support.vscode import ATTEMPT_MILLISECONDS, HOVER, insist, press, run_command, shoot, storage, windows

pytestmark = [pytest.mark.editor, pytest.mark.installation]

INSTALLED_MILLISECONDS = 300_000


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("vscode") / "Zoë's home #1"


@pytest.fixture(scope="module")
def window(home):
    with windows(home, program=None) as window:
        yield window


@pytest.fixture(scope="module")
def page(window, home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    # A project's files choose neither the Python nor the index.
    writers.write(folder / "uv.toml", "offline = true")
    writers.write(folder / ".python-version", "2.7")
    assert not storage(home).exists()
    return window(folder, writers.write(folder / "new.po", writers.po([("Replace the hard disk", "")])))


def notices(page):
    return page.locator(".notifications-toasts")


def see_the_hover(page):
    def hover():
        page.mouse.move(0, 0)
        line = page.locator(".editor-instance .view-line span span", has_text=re.compile(r"hard\sdisk")).first
        box = line.bounding_box(timeout=ATTEMPT_MILLISECONDS)
        text = line.inner_text()
        line.hover(position={"x": box["width"] * (text.index("hard") + 2) / len(text), "y": 5})
        expect(page.locator(HOVER).first).to_contain_text(re.compile(r"disque dur \d+×"), timeout=ATTEMPT_MILLISECONDS)

    insist(hover)


def test_opening_a_file_is_the_only_step(page, home):
    expect(notices(page)).to_contain_text("This downloads about 200 MB of libraries from PyPI. ", timeout=90_000)
    shoot(page, "vscode-installing")
    expect(page.locator(".statusbar")).to_contain_text("312 pairs", timeout=INSTALLED_MILLISECONDS)
    see_the_hover(page)
    assert (storage(home) / "server" / "bin" / "transpot").is_file()
    assert not list(storage(home).glob("downloads/*/*"))


def test_the_walkthrough_opens_the_sample_and_a_new_extension_updates_the_server(page, window, home):
    receipt = storage(home) / "server" / "receipt.json"
    current = eventually(lambda: receipt.exists() and receipt.read_text(), 300)
    receipt.write_text(json.dumps(json.loads(current) | {"digest": "an earlier wheel's"}))
    kept = writers.write(receipt.with_name("kept"), "")
    empty = window()
    run_command(empty, "Welcome: Open Walkthrough")
    empty.locator(".quick-input-list").get_by_text("Get Started with Transpot").click()
    with offline(home / "CONFIG"):
        empty.locator(".getting-started-step .monaco-button", has_text="Open the Sample").click()
        expect(empty.locator(".statusbar")).to_contain_text("318 pairs", timeout=INSTALLED_MILLISECONDS)
    see_the_hover(empty)
    shoot(empty, "vscode-walkthrough")
    assert receipt.read_text() == current and kept.exists()
    empty.close()


def test_offline_it_says_so_and_a_retry_installs(page, home):
    press(page, "Escape")
    with offline(home / "CONFIG"):
        run_command(page, "Transpot: Install the Server Again")
        expect(notices(page)).to_contain_text("needs the internet once", timeout=90_000)
    shoot(page, "vscode-offline")
    assert not (storage(home) / "server" / "receipt.json").exists()
    notices(page).get_by_role("button", name="Retry").click()
    expect(page.locator(".statusbar")).to_contain_text("312 pairs", timeout=INSTALLED_MILLISECONDS)
    see_the_hover(page)
