"""Hovers, completion and the concordance in VS Code."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from keyed_loop import hanging_server
from playwright.sync_api import expect

from support import require, writers
from support.vscode import (
    ATTEMPT_MILLISECONDS,
    EXTENSION,
    HOVER,
    NODE,
    focus_action,
    insist,
    open_file,
    press,
    run_command,
    shoot,
    webview,
    windows,
)

pytestmark = pytest.mark.editor

SETTINGS = {"editor.autoClosingQuotes": "never", "transpot.panel": False, "transpot.wrap": False}


@pytest.fixture(scope="module")
def page(project, tmp_path_factory):
    with windows(tmp_path_factory.mktemp("vscode"), SETTINGS) as window:
        page = window(project, writers.write(project / "new.po", ""))
        status = page.locator(".statusbar")
        expect(status).to_contain_text(re.compile("pairs|Transpot(?!:)"), timeout=90_000)
        assert "319 pairs" in status.inner_text(), status.aria_snapshot()
        page.keyboard.press("Control+B")
        yield page


def start(page, source):
    """Leaves the cursor at the end of the source."""
    page.locator(".editor-instance .view-lines").first.click(position={"x": 5, "y": 5})
    press(page, "Escape Control+A")
    page.keyboard.insert_text(f'msgid "{source}"\nmsgstr ""')
    press(page, "Escape Control+Home End ArrowLeft")


def row_of(page, label):
    return page.locator(".suggest-widget.visible .monaco-list-row .label-name").get_by_text(label, exact=True)


def accept(page, label, screenshot="other"):
    row = row_of(page, label)
    expect(row).to_be_visible()
    shoot(page, screenshot)
    row.click()


def test_hover(page):
    start(page, "Schedule an incremental backup")
    press(page, "Control+K Control+I")
    expect(page.locator(HOVER)).to_contain_text("sauvegarde incrémentielle 5×")
    expect(page.locator(f"{HOVER} blockquote").first.locator("mark, strong")).to_have_text(
        ["incremental backup", "sauvegarde incrémentielle"]
    )
    shoot(page, "vscode-hover")


def test_selection_hover(page):
    start(page, "An external hard disk")
    press(page, "ArrowLeft " * 5 + "Shift+ArrowLeft " * 13 + "Control+K Control+I")
    expect(page.locator(HOVER)).to_contain_text("external hard · 1 occurrence")


def test_completion(page):
    start(page, "Export the encryption key")
    press(page, "Control+End ArrowLeft")
    page.keyboard.type("Exporter la cle", delay=60)
    accept(page, "clé de chiffrement", "vscode-completion")
    expect(page.locator(".editor-instance .view-lines")).to_contain_text('msgstr "Exporter la clé de chiffrement"')


def test_a_list_that_the_server_gives_late_opens_all_the_same(page, project):
    start(page, "Export the encryption key")
    press(page, "Control+End ArrowLeft")
    with hanging_server(project):
        page.keyboard.type("Exporter la cle", delay=60)
    accept(page, "clé de chiffrement")
    expect(page.locator(".editor-instance .view-lines")).to_contain_text('msgstr "Exporter la clé de chiffrement"')


def test_a_match_says_what_it_is(page):
    start(page, "Check the hard disk. The last backup is more than 14 days old.")
    press(page, "Control+End ArrowLeft Control+Space")
    expect(page.locator(".suggest-widget.visible .monaco-list-row").nth(1)).to_contain_text("this sentence only")
    press(page, "Control+Space")
    expect(page.locator(".suggest-details")).to_contain_text("from 2 sentences")
    shoot(page, "vscode-match")
    press(page, "Control+Space Escape")


def test_pretranslation_is_undone_in_one_step(page):
    start(page, 'Check the hard disk."\nmsgstr ""\n\nmsgid "CHECK THE HARD DISK.')
    run_command(page, "Transpot: Pre-translate This File")
    lines = page.locator(".editor-instance .view-lines")
    for text in ("Vérifiez le disque dur.", "#, fuzzy", "VÉRIFIEZ LE DISQUE DUR."):
        expect(lines).to_contain_text(text)
    shoot(page, "vscode-pretranslate")
    press(page, "Control+Z")
    expect(lines).not_to_contain_text(re.compile("disque|fuzzy", re.I))
    expect(lines).to_contain_text("CHECK THE HARD DISK.")
    press(page, "Escape")


def test_memory_text_stays_text(page, hostile):
    start(page, "Zebra crossing")
    press(page, "Control+K Control+I")
    expect(page.locator(HOVER)).to_contain_text(hostile)
    press(page, "Escape Control+End ArrowLeft Control+Space")
    accept(page, f"Zèbre {hostile}")
    expect(page.locator(".editor-instance .view-lines")).to_contain_text(hostile.replace("\\", "\\\\"))


def test_panel(page, hostile):
    start(page, "Check the storage pool")
    press(page, "Alt+Shift+T")
    view = webview(page)
    expect(view.locator(".translations bdi")).to_have_text(["groupe de stockage", "pool de stockage"])
    expect(view.get_by_label("Method")).to_be_hidden()
    shoot(page, "vscode-panel")
    view.get_by_role("button", name="pool de stockage").click()
    expect(view.locator("article").first.locator("mark")).to_have_text(["storage pool", "pool de stockage"])
    view.get_by_label("Term").fill("zebra")
    view.get_by_label("Term").press("Enter")
    expect(view.locator("article")).to_contain_text(hostile)


def test_a_hover_s_last_line_opens_the_other_occurrences(page):
    start(page, "A file")
    press(page, "Control+K Control+I")
    link = page.locator(HOVER).get_by_text(re.compile(r"\d other occurrences"))
    expect(link).to_be_visible()
    count = int(link.inner_text()[0])
    shoot(page, "vscode-others")
    link.click()
    view = webview(page)
    expect(view.get_by_label("Term")).to_have_value("file")
    expect(view.locator("article")).to_have_count(count)
    shoot(page, "vscode-others-opened")


def test_a_code_action_opens_a_sketch(page):
    start(page, "Schedule a backup")
    focus_action(page, "Show how “backup” is used", below=1)
    press(page, "Enter")
    view = webview(page)
    expect(view.locator(".sketch")).to_contain_text("incremental backup → sauvegarde", timeout=90_000)


def test_a_translation_is_completed_in_a_keyed_file(page, project, translation):
    name, text = translation
    *above, before = text.partition("‸")[0].split("\n")
    page.locator(".editor-instance .view-lines").first.click(position={"x": 5, "y": 5})
    open_file(page, project, name)
    press(page, "Control+Home " + "ArrowDown " * len(above) + "ArrowRight " * len(before))
    expect(page.locator(".statusbar")).to_contain_text(f"Ln {len(above) + 1}, Col {len(before) + 1}")
    page.keyboard.type("Exporter la cle", delay=60)

    def see_the_row():
        try:
            expect(row_of(page, "clé de chiffrement")).to_be_visible(timeout=ATTEMPT_MILLISECONDS)
        except AssertionError:
            # The list waits for VS Code's own server for the file's language, which is only starting.
            press(page, "Escape" + " Backspace" * len(" cle"))
            page.keyboard.type(" cle", delay=60)
            raise

    insist(see_the_row)
    accept(page, "clé de chiffrement", f"vscode-{Path(name).suffix[1:]}")
    line = text.replace("‸", "Exporter la clé de chiffrement").split("\n")[len(above)].strip()
    expect(page.locator(".editor-instance .view-lines").first).to_contain_text(line)


def test_the_status_names_the_files_that_are_passed_over(page):
    press(page, "Escape")
    page.locator(".statusbar").get_by_text("319 pairs, en → fr").hover()
    expect(page.locator(".monaco-hover:not(.hidden)").last).to_contain_text("Read: PO (2)")
    shoot(page, "vscode-status")
    run_command(page, "Transpot: Show Status")
    expect(page.locator(".editor-instance .view-lines").first).to_contain_text("locales/fr/common.json")


def test_an_untrusted_workspace_chooses_no_program(tmp_path):
    esbuild = EXTENSION / "node_modules" / ".bin" / "esbuild"
    require(esbuild.exists() and NODE.exists(), "The extension's build tools")
    planted = writers.write(tmp_path / ".venv" / "bin" / "transpot", "")
    planted.chmod(0o755)
    module = subprocess.check_output([esbuild, EXTENSION / "src" / "program.ts", "--format=cjs"], text=True)
    searches = [
        {"folder": str(tmp_path), "trusted": t, "workspacePath": p} for t in (True, False) for p in ("", str(planted))
    ]
    script = f"{module}; console.log(JSON.stringify({json.dumps(searches)}.map(findProgram)))"
    found = json.loads(subprocess.check_output([NODE, "-e", script], cwd=tmp_path))
    assert [path == str(planted) for path in found] == [True, True, False, False]
