"""What follows the cursor, and the links of a hover."""

import json
import re
from urllib.parse import unquote

import pytest

from support import SAMPLE, eventually, keyed, writers
from support.client import Client
from support.typist import PLUG_IN, Typist


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("panel")
    writers.write(folder / "memory.tsv", (SAMPLE / "memory.tsv").read_bytes())
    writers.write(folder / "glossary.tsv", "en\tfr\tnote\nhard disk\tdisque dur\tNever abridged\n")
    with Client(folder, capabilities=PLUG_IN) as client:
        yield client


def pieces(typist, name):
    (section,) = (section for section in typist.ask("transpot/panel")["sections"] if section["name"] == name)
    return [piece for item in section["items"] for row in item for piece in row]


def test_a_draft_shows_its_source_its_comments_and_what_has_changed(client):
    text = '# Ask\n#. A button\n#: ui.c:3\n#, fuzzy\n#| msgid "Eject the "\n#| "tape"\nmsgctxt "menu"\nmsgid "Eject the %s"\nmsgstr "‸É"'
    typist = Typist(client, "a.po", text)
    assert typist.panel()["source"] == [
        "Eject the %s",
        "Missing: %s",
        "Context: menu",
        "Comment: A button",
        "Comment: Ask",
        "ui.c:3",
        "Changed since the draft: Eject the tape %s",
    ]
    marked = [(piece["style"], piece["text"]) for piece in pieces(typist, "source")[-3:]]
    assert marked == [("removed", "tape"), ("plain", " "), ("added", "%s")]
    assert typist.ask("transpot/panel")["sections"][0]["title"] == "Source · 1 of 1 · draft"


def test_matches_and_terms_can_be_inserted_and_opened(client):
    typist = Typist(client, "a.po", writers.po([("Check the old hard disk.", "‸")]))
    panel = typist.panel()
    assert panel["matches"][:2] == ["1  Vérifiez le disque dur.", "Check the old hard disk."]
    assert next(piece["text"] for piece in pieces(typist, "matches") if piece["style"] == "added") == "old"
    assert any(re.fullmatch(r"hard disk → disque dur \d+× ✓ glossary", row) for row in panel["terms"])
    assert "Never abridged" in panel["terms"]

    place = next(piece["place"] for piece in pieces(typist, "matches") if piece["place"])
    assert (
        (client.folder / place["file"]).read_text().splitlines()[place["line"] - 1].startswith("Check the hard disk.")
    )
    match = next(piece["step"] for piece in pieces(typist, "matches") if piece["step"])
    term = next(piece["step"] for piece in pieces(typist, "terms") if piece["text"] == "disque dur")
    assert 'msgstr "Vérifiez le disque dur. disque dur‸"' in typist.step(**match).step(**term).shown


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.xlf", writers.xliff([("A", "‸")]).replace("</target>", "</target><note from='x'>A &amp; note</note>")),
        (
            "a.xliff",
            writers.xliff2([("A", "‸")]).replace("<segment>", "<notes><note>A &amp; note</note></notes><segment>"),
        ),
        ("a.ts", writers.qt([("A", "‸")]).replace("</source>", "</source><extracomment>A &amp; note</extracomment>")),
        ("a.tmx", writers.tmx([("A", "‸")]).replace("<tu>", "<tu><note>A &amp; note</note>")),
        ("a.xcstrings", keyed.xcstrings({"fr": {"A": "‸"}}).replace('"localiz', '"comment" : "A & note", "localiz')),
    ],
)
def test_comments_of_bilingual_files(client, name, text):
    assert "Comment: A & note" in Typist(client, name, text).panel()["source"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("android", "<string ", "<!-- A note -->\n    <string "),
        ("strings", '"note"', "note"),
        ("properties", "", ""),
        ("resx", "</value></data>\n", "</value><comment>A note</comment></data>\n"),
        ("fluent", "", ""),
        ("rails", "    k:", "    # A note\n    k:"),
        ("extension", " in en", ""),
        ("arb", "", ""),
        ("symfony", "</target>", "</target><note>A note</note>"),
    ],
)
def test_comments_come_from_the_source_file(client, name, old, new):
    format_ = keyed.FORMATS[name]
    path = format_.write(client.folder / "app" / name, {"k": "Some words"}, {"k": "Des mots"})
    source = client.folder / "app" / name / format_.source
    writers.write(source, source.read_text().replace(old, new))
    assert "Comment: A note" in Typist(client, path, path.read_text().replace("Des", "D‸es")).panel()["source"]


def test_what_is_no_translation_has_no_panel(client):
    for name, text in (("a.ts", "const a = ‸1;"), ("package.json", '{"name": "‸x"}')):
        assert Typist(client, name, text).ask("transpot/panel")["kind"] == ""


def test_a_hover_links_to_inserting_and_to_its_examples(client):
    def links(text):
        found = re.findall(r"\(command:(\w+)\?([^)]*)\)", client.hover("a.po", text)[1])
        return [(command, json.loads(unquote(unquote(argument)))[0]) for command, argument in found]

    in_the_source = links(writers.po([("The hard di‸sk", "")]))
    assert in_the_source[0] == ("step", {"action": "text", "text": "disque dur"})
    assert {"file", "line"} in [argument.keys() for command, argument in in_the_source if command == "open"]
    assert {command for command, _ in links(writers.po([("A", "Le disque du‸r")]))} == {"open"}


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("glossary.tsv", "", "\ufeffen\tfr\tnote\nzebra\tzèbre\tStriped, mostly\n"),
        (
            "glossary.tsv",
            "\ufeffen\tfr\r\ntea\tthé",
            "\ufeffen\tfr\tnote\r\ntea\tthé\r\nzebra\tzèbre\tStriped, mostly\r\n",
        ),
        ("glossary.csv", "comment,fr,en\n,thé,tea\n", 'comment,fr,en\n,thé,tea\n"Striped, mostly",zèbre,zebra\n'),
        ("glossary.txt", "tea\tthé\n", "tea\tthé\nzebra\tzèbre\tStriped, mostly\n"),
        ("terms.tbx", writers.tbx([("tea", "thé")]), None),
    ],
)
def test_a_term_is_added_with_the_translation_and_the_note_that_were_typed(tmp_path, name, before, after):
    writers.write(tmp_path / "m.po", writers.po([("The cat sleeps", "Le chat dort")]))
    if before:
        writers.write(tmp_path / name, before)
    with Client(tmp_path, capabilities=PLUG_IN) as client:
        term = Typist(client, "a.po", writers.po([("The ze‸bra", "")])).ask("transpot/newTerm")
        assert term == {"source": "zebra", "target": "", "reverse": False}
        typed = term | {"target": "zèbre", "note": "Striped,\nmostly"}
        client.call("workspace/executeCommand", command="transpot.addTerm", arguments=[typed])
        eventually(lambda: "✓ glossary — Striped, mostly" in client.hover("a.txt", "zeb‸ra")[1])
    assert after is None or (tmp_path / name).read_bytes().decode() == after


def test_an_editor_with_no_plug_in_opens_the_glossary_at_the_new_term(tmp_path):
    writers.write(tmp_path / "m.po", writers.po([("The cat sleeps", "Le chat dort")]))
    with Client(tmp_path, capabilities={"window": {"showDocument": {"support": True}}}) as client:
        listed = Typist(client, "a.po", writers.po([("The ‸zebra‸", "")])).ask(
            "textDocument/codeAction", context={"diagnostics": []}
        )
        (action,) = (action for action in listed if action["title"].endswith("edit it there"))
        client.call("workspace/executeCommand", **action["command"])
        (shown,) = client.noted("window/showDocument")
    assert (shown["uri"], shown["selection"]["start"]["line"]) == ((tmp_path / "glossary.tsv").as_uri(), 1)
