"""The bridge, in real OmegaT."""

import shutil

import psutil
import pytest

from support import SAMPLE, eventually, sample_pairs, writers
from support.omegat import omegat, project
from support.screen import photograph

pytestmark = pytest.mark.editor

SENTENCES = ["Snapshots are kept in the storage pool.", "😀 Replace the hard disk today.", "Feed the quokka."]
HTML = "<html><b>zèbre"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("omegat") / "Zoe's project", SENTENCES)
    writers.write(folder / "tm" / "client.tmx", writers.tmx([*sample_pairs(), ("😀 A zebra", f"😀 Un {HTML}")]))
    shutil.copy(SAMPLE / "glossary.tsv", folder / "glossary")
    return folder


@pytest.fixture(scope="module")
def editor(folder, tmp_path_factory):
    with omegat(tmp_path_factory.mktemp("home"), folder) as editor:
        editor.wait_for(source=SENTENCES[0], focus="EditorTextArea3")
        yield editor


def servers(editor):
    return [child for child in psutil.Process(editor.process.pid).children() if "stdio" in child.cmdline()]


def look_up(editor, query):
    editor.do("key", "alt+shift+t")
    return editor.wait_for(query=query, focus="JList")


def search(editor, query):
    editor.do("key", "alt+shift+t")
    editor.wait_for(status="Type a term, and press Enter.", focus="JTextField")
    editor.do("type", f"{query}\n")
    return editor.wait_for(lambda shown: shown["status"] not in ("Looking…", "Type a term, and press Enter."))


def close(editor, key, **values):
    editor.do("key", key)
    editor.wait_for(query=None, focus="EditorTextArea3", **values)


def next_entry(editor, number):
    editor.do("key", "Return")
    editor.wait_for(source=SENTENCES[number])


def test_a_word_that_is_selected_in_the_source_is_inserted_into_the_target(editor):
    editor.do("type", "Les ")
    x, y = editor.wait_for(target="Les ")["start"]
    editor.do("mousemove", int(x) + 10, int(y), "click", "--repeat", 2, "--delay", 60, 1)
    shown = look_up(editor, "Snapshots")
    assert shown["rows"][0].startswith("1   instantané") and shown["rows"][1].startswith("2   cliché")
    assert "tm/client.tmx:" in shown["examples"] and "instantané" in shown["marked"][1]
    photograph(editor.env, "omegat")
    close(editor, "2", target="Les " + shown["rows"][1].split()[1])


def test_the_term_at_the_caret_is_replaced_and_the_server_stays(editor):
    before = servers(editor)
    next_entry(editor, 1)
    editor.do("key", "ctrl+shift+r")
    editor.wait_for(target=SENTENCES[1])
    editor.do("key", "End", *["Left"] * len("sk today."))
    shown = look_up(editor, "hard disk")
    assert shown["rows"][0] == "1   disque dur   15×   glossary" and shown["marked"][:2] == ["hard disk", "disque dur"]
    close(editor, "Return", target="😀 Replace the disque dur today.")
    assert len(before) == 1 and servers(editor) == before


def test_a_translated_word_gives_its_sources(editor):
    editor.do("key", "Left")
    shown = look_up(editor, "disque dur")
    assert shown["rows"][0].startswith("1   hard disk") and "These are their sources" in shown["status"]
    editor.do("key", "Return")
    close(editor, "Escape", target="😀 Replace the disque dur today.")


def test_memory_text_stays_text_and_a_server_that_died_is_started_again(editor):
    next_entry(editor, 2)
    (server,) = servers(editor)
    server.kill()
    eventually(lambda: not server.is_running())
    shown = search(editor, "zebra")
    assert f"😀 Un {HTML}" in shown["examples"] and shown["marked"][0] == "zebra"
    close(editor, "Escape", target="")


def test_what_is_saved_is_learnt_and_the_server_ends_with_the_project(editor, folder):
    editor.do("type", "Nourrissez le quokka.")
    editor.do("key", "ctrl+s")
    eventually(lambda: "Nourrissez" in "".join(path.read_text("utf-8") for path in folder.glob("omegat/*.tmx")))
    editor.wait_for(focus="EditorTextArea3", target="Nourrissez le quokka.")
    editor.do("key", "ctrl+a", "BackSpace")

    def is_found():
        shown = search(editor, "quokka")
        close(editor, "Escape")
        return "omegat/project_save.tmx" in shown["examples"]

    eventually(is_found)
    (server,) = servers(editor)
    editor.do("key", "ctrl+shift+w")
    eventually(lambda: not server.is_running())
