"""A cold start beside a real project, and the keys of the loop."""

import re
import shutil
from contextlib import nullcontext

import keyed_loop
import pytest
from day import work_with_a_reference
from playwright.sync_api import expect

from support import eventually, keyed, parsers, writers
from support.vscode import (
    focus_action,
    open_file,
    press,
    release_keys,
    run_command,
    shoot,
    slow_connection,
    webview,
    windows,
)

pytestmark = pytest.mark.editor

KEYS = {
    "next": "Alt+N",
    "next_at_line_end": "Alt+N",
    "confirm": "Control+Enter",
    "accept": "Tab",
    "first_row": "Tab",
    "word": "Control+ArrowRight",
    "match": "Alt+1",
    "markup": "Alt+M",
    "copy_source": "Alt+C",
    "enter": "Enter",
    "save": "Control+S",
}


def spaced(text):
    return " ".join(text.split())


class VsCode:
    def __init__(self, page, folder):
        self.page = page
        self.folder = folder

    def press(self, key):
        press(self.page, KEYS[key])

    def type(self, text):
        self.page.keyboard.type(text, delay=40)

    def resume(self, is_dirty=False):
        """After saving, one just types on."""
        expect(self.page.locator(".tab.active.dirty")).to_have_count(int(is_dirty))

    def status(self):
        return self.page.locator(".statusbar").inner_text()

    def wait_for_the_index(self):
        eventually(lambda: "pairs, en → fr" in self.status(), 300)

    def panel(self):
        return webview(self.page, is_panel=True).locator("body").text_content()

    def ghost(self):
        return spaced(
            "".join(self.page.locator(".ghost-text-decoration, .ghost-text-decoration-preview").all_text_contents())
        )

    def menu(self):
        return self.page.locator(".suggest-widget.visible .monaco-list-row .label-name").all_text_contents()

    def text(self):
        """What is on screen, without ghost text and white space."""
        script = """view => [...view.children].sort((a, b) => a.offsetTop - b.offsetTop)
            .flatMap(line => [...line.querySelectorAll("span > span:not([class*=ghost-text])")]).map(span => span.textContent).join("")"""
        return "".join(self.page.locator(".editor-instance .view-lines").first.evaluate(script).split())

    def has(self, text):
        eventually(lambda: "".join(text.split()) in self.text())

    def has_said(self, words):
        eventually(lambda: words in self.status())

    def mend(self, fix, shoot):
        expect(self.page.locator(".editor-instance .squiggly-warning")).to_have_count(1)
        focus_action(self.page, f"Replace with “{fix}”")
        shoot()
        press(self.page, "Enter")

    def shoot(self, name):
        shoot(self.page, f"vscode-{name}")

    def open(self, name):
        open_file(self.page, self.folder, name)


@pytest.fixture(scope="module")
def starts(tmp_path_factory):
    """A file that gains a line whenever the server is started."""
    return tmp_path_factory.mktemp("program") / "starts"


@pytest.fixture(scope="module")
def window(tmp_path_factory, starts):
    program = writers.write(
        starts.with_name("transpot"), f'#!/bin/sh\necho >>"{starts}"\nexec "{shutil.which("transpot")}" "$@"\n'
    )
    program.chmod(0o755)
    # A setting of the user makes no workspace a translation project.
    settings = {"transpot.ignore": ["consistency"], "workbench.editor.enablePreview": False}
    with windows(tmp_path_factory.mktemp("vscode"), settings, program) as window:
        yield window


@pytest.fixture(scope="module")
def editor(days, window):
    page = window(days.folder, days.folder / "guide.po", height=720)
    press(page, "Control+B")
    return VsCode(page, days.folder)


def test_in_a_software_repository_nothing_starts_until_a_translation_is_opened(window, starts, tmp_path):
    files = {
        "main.ts": "function first<TS>(list: TS[]) {}\n",
        "README.md": "# App\n",
        "users.tsv": "id\tname\n",
        "package.json": "{}\n",
        "fr.po": writers.po([("A cat", "Un chat")]),
    }
    for name, text in files.items():
        writers.write(tmp_path / name, text)
    editor = VsCode(window(tmp_path, tmp_path / "main.ts", height=1600), tmp_path)
    for name in ("README.md", "users.tsv", "package.json"):
        editor.open(name)
    run_command(editor.page, "Developer: Show Running Extensions")
    expect(editor.page.locator(".runtime-extensions-editor")).to_contain_text("Transpot")
    assert not starts.exists() and not re.search("Transpot|pairs", editor.status())
    editor.open("fr.po")
    editor.has_said("1 done · 0 draft · 0 empty")
    assert starts.read_text() == "\n"
    assert "Transpot" not in str(editor.page.locator(".notification-toast").all_text_contents())
    editor.page.close()


def test_ten_entries_of_a_catalogue(editor, days):
    days.po.work(editor)


def test_ten_entries_of_xliff(editor, days):
    editor.open("guide.xlf")
    days.xliff.work(editor)


def test_android(editor, days):
    keyed_loop.work_in_android(editor, days.folder)


def test_fluent(editor, days):
    keyed_loop.work_in_fluent(editor, days.folder)


def test_a_match_from_a_reference_is_a_draft_as_ghost_text_and_from_the_list(editor):
    work_with_a_reference(editor)


def test_a_save_straight_after_a_step_has_that_step_and_no_empty_key(editor, days):
    sources = {f"key{n}": f"Text {n}" for n in range(8)}
    path = keyed_loop.ANDROID.write(days.folder / "hurry", sources, {"key0": "Texte"})
    editor.open(path)
    editor.has_said("1 done · 0 draft · 7 empty")
    # Outside an entry this only moves on. VS Code holds a command back at its first use, and a save would overtake it.
    editor.press("confirm")
    editor.has('name="key1">')
    done = {"key0": "Texte"}
    for key in list(sources)[1:-1]:
        editor.type("l'a")
        editor.has(f'"{key}">l\'a<')
        # The last step is answered only after VS Code has stopped waiting.
        with keyed_loop.hanging_server(days.folder) if key == "key6" else nullcontext():
            editor.press("confirm")
            assert '"></string>' not in keyed_loop.saved(editor, path)
        done[key] = "l'a"
        eventually(lambda: path.read_text("utf-8") == keyed_loop.ANDROID.writer(done, "fr"))
        editor.resume()


def test_a_save_that_the_server_answers_late_is_made_again_without_the_empty_key(editor, days):
    path = keyed_loop.ANDROID.write(days.folder / "late", {"one": "One", "two": "Two"}, {"one": "Un"})
    editor.open(path)
    editor.has_said("1 done · 0 draft · 1 empty")
    editor.press("next")
    editor.has('name="two">')
    press(editor.page, "Escape ArrowUp End" + " ArrowLeft" * len("</string>") + " e")
    with keyed_loop.hanging_server(days.folder):
        assert parsers.android(keyed_loop.saved(editor, path))["one"] == "Une"
    eventually(lambda: path.read_text("utf-8") == keyed_loop.ANDROID.writer({"one": "Une"}, "fr"))
    editor.resume()


def write_keyed(folder, name, line_end, sources, targets):
    """Writes the source file and the translation in the named format, and returns the translation's path."""
    format_ = keyed.FORMATS[name]
    for file, text in format_.texts(sources, targets).items():
        writers.write(folder / file, text.replace("\n", line_end))
    return folder / format_.target


@pytest.mark.parametrize(("name", "line_end"), [("json", "\r\n"), ("rails", "\n"), ("resx", "\r\n")])
def test_after_a_save_a_letter_and_a_step_go_into_the_key_that_it_took_out(editor, days, name, line_end):
    sources = {"one": "One", "two": "Two", "three": "Three", "four": "Four"}
    path = write_keyed(days.folder / name, name, line_end, sources, {"one": "Un", "three": "Trois"})
    before = path.read_bytes()
    editor.open(path)
    editor.has_said("2 done · 0 draft · 2 empty")
    editor.press("next")
    editor.has("two")
    keyed_loop.saved(editor, path)
    editor.resume()
    assert path.read_bytes() == before
    editor.type("Deux")
    editor.has_said("3 done")
    editor.press("confirm")
    editor.has("four")
    keyed_loop.saved(editor, path)
    editor.resume()
    editor.press("copy_source")
    editor.has("Four")
    done = {"one": "Un", "two": "Deux", "three": "Trois", "four": "Four"}
    assert parsers.KEYED[name](keyed_loop.saved(editor, path)) == done


@pytest.mark.parametrize(("name", "line_end"), [("android", "\n"), ("rails", "\r\n"), ("json", "\n")])
def test_letters_that_are_typed_as_soon_as_a_new_key_shows_go_into_it(editor, days, name, line_end):
    sources = {"one": "One", "two": "Two", "three": "Three", "four": "Four", "five": "Five"}
    done = {"one": "Un", "four": "Quatre"}
    path = write_keyed(days.folder / f"slow-{name}", name, line_end, sources, done)
    editor.open(path)
    editor.has_said("2 done · 0 draft · 3 empty")
    typed = {"two": "l'os $1", "three": "R&D", "five": "Cinq"}
    with slow_connection(editor.page, 500):
        for key, target in typed.items():
            editor.press("confirm")
            editor.has(key)
            editor.type(target)
    editor.press("confirm")
    editor.has_said("Every entry is done.")
    assert parsers.KEYED[name](keyed_loop.saved(editor, path)) == done | typed


def test_in_markdown_enter_starts_a_line_and_accepts_nothing(editor):
    editor.open("notes.fr.md")
    eventually(lambda: "Open the file" in editor.panel())
    editor.type("Ouvrir le ")
    eventually(editor.menu)
    editor.press("enter")
    editor.has_said("Ln 2, Col 1")
    assert editor.text() == "Ouvrirle"


def test_what_the_panel_and_a_hover_show_is_inserted_and_opened(editor):
    page = editor.page
    editor.open("more.po")
    editor.has_said("2 empty")
    editor.press("next")
    terms = webview(page, is_panel=True).get_by_label("terms")
    terms.get_by_role("link", name="fichier", exact=True).click()
    editor.has('msgstr "Fichier"')
    press(page, "Alt+I")
    expect(page.locator(".quick-input-list")).to_contain_text("fichier")
    shoot(page, "vscode-pick")
    press(page, "Escape")
    expect(page.locator(".quick-input-list")).to_be_hidden()
    release_keys(page)
    press(page, "ArrowUp End ArrowLeft Control+K Control+I")
    shoot(page, "vscode-hover-links")
    page.locator(".monaco-hover:not(.hidden)").locator("a", has_text="fichier").first.click()
    editor.has('msgstr "Fichier fichier"')
    press(page, "Alt+O")
    description = page.locator(".quick-input-list .monaco-list-row .label-description").first
    expect(description).to_have_text(re.compile(r":\d+$"))
    place = description.inner_text()
    press(page, "Enter")
    editor.has_said(f"Ln {place.rpartition(':')[2]}, Col 1")
    press(page, "Control+W")


def test_a_term_is_added_with_a_typed_translation_and_a_note(editor, days):
    page = editor.page
    editor.open("more.po")
    press(page, "Control+End ArrowUp ArrowUp Home " + "ArrowRight " * 11 + "Alt+A")
    expect(page.locator(".quick-input-title")).to_contain_text("Add “quokka” to the glossary")
    editor.type("kangourou nain")
    shoot(page, "vscode-glossary")
    press(page, "Enter")
    expect(page.locator(".quick-input-message")).to_contain_text("A note")
    editor.type("Not a wallaby")
    press(page, "Enter")
    eventually(lambda: re.search("kangourou nain.*Not a wallaby", editor.panel()))


def test_a_syntax_error_shows_as_it_is_typed_and_formatting_rewraps(editor, days):
    editor.open("more.po")
    press(editor.page, "Escape Control+End ArrowUp End ArrowLeft")
    editor.type('Un "q')
    expect(editor.page.locator(".editor-instance .squiggly-error")).to_have_count(1)
    press(editor.page, "Escape Backspace Backspace")
    editor.page.keyboard.insert_text("quokka sourit" + " et sourit" * 12)
    expect(editor.page.locator(".editor-instance .squiggly-error")).to_have_count(0)
    press(editor.page, "Escape")
    run_command(editor.page, "Format Document")
    editor.has('msgstr """Un quokka')
    editor.press("save")
    path = days.folder / "more.po"
    eventually(lambda: "sourit" in path.read_text("utf-8"))
    assert max(map(len, path.read_text("utf-8").splitlines())) <= 79
    assert parsers.po(path.read_text("utf-8"))["A quokka smiles"] == "Un quokka sourit" + " et sourit" * 12
