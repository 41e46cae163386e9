import re

import pytest

from support import writers
from support.client import Client
from support.reading import pairs_of

SOURCE, TARGET = "Check the hard disk.", "Vérifiez le disque dur."
ODD = ('Say "a & b" <now>', 'Dites "a & b" <vite> \\ ${1} !')


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    writers.write(
        folder / "m.po", writers.po([ODD, ("A cat sleeps", "Un chat dort"), ("A cat and a cat", "Un chat et un chat")])
    )
    with Client(folder) as client:
        yield client


def actions(client, name, text):
    return client.call("textDocument/codeAction", **client.open(name, text), context={"diagnostics": []})


@pytest.mark.parametrize(
    ("source", "typed", "wanted"),
    [
        ("Open the hard disk", "Ouvrir le disque d", "Ouvrir le disque dur"),
        ("Open the encryption key", "Ouvrir la clé de ch", "Ouvrir la clé de chiffrement"),
        ("Open the encryption key", "Ouvrir la cle de ch", "Ouvrir la cle de chiffrement"),
        ("Open the snapshot", "Ouvrir l'ins", "Ouvrir l'instantané"),
        ("Open:\\nsnapshot", "Ouvrir :\\nins", "Ouvrir :\\ninstantané"),
    ],
)
def test_an_editor_that_replaces_the_word_and_ignores_the_range(client, source, typed, wanted):
    """As Kate does."""
    items = client.items("a.po", f'msgid "{source}"\nmsgstr "{typed}‸"')
    results = [re.sub(r"\w*$", "", typed) + item.get("insertText", item["textEdit"]["newText"]) for item in items]
    assert wanted in results
    assert all(result.lower().startswith(typed.lower()) for result in results), results


@pytest.mark.parametrize("name", writers.EDITABLE)
def test_completion_in_every_format(client, name):
    def document(target):
        return writers.EDITABLE[name]([("Other", "Autre"), (SOURCE, target), ("Last", "")])

    assert document(TARGET) in client.completed(name, document("Vérifiez le dis‸"))
    assert client.completed(name, document("").replace("Check", "Ch‸eck")) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.po", f'msgid "{SOURCE}"\nmsgstr "Vérifiez le dis‸\n\nmsgid "broken'),
        ("a.po", 'msgctxt "x"\nmsgid "Check the "\n"hard disk."\r\nmsgstr ""\r\n"Vérifiez "\r\n"le dis‸"\r\n'),
        ("a.po", f'msgid "A bird"\nmsgid_plural "{SOURCE}"\nmsgstr[0] "Un oiseau"\nmsgstr[1] "Vérifiez le dis‸"'),
        (
            "a.xlf",
            f"<xliff><trans-unit><source>{SOURCE}</source><target>Vérifiez le dis‸\n</trans-unit><trans-unit><sou",
        ),
        ("a.tmx", f'<tmx><tu><tuv xml:lang="en"><seg>{SOURCE}</seg></tuv><tuv xml:lang="fr"><seg>Vérifiez le dis‸'),
        ("a.ts", f'<TS><message><source>{SOURCE}</source><translation type="unfinished">Vérifiez le dis‸</message>'),
        ("a.tsv", f"{SOURCE}\tVérifiez le dis‸"),
    ],
)
def test_completion_in_half_typed_files(client, name, text):
    assert text.replace("dis‸", "disque dur.") in client.completed(name, text)


@pytest.mark.parametrize("name", writers.EDITABLE)
def test_inserted_text_is_escaped_for_its_format(odd, tmp_path, name):
    text = writers.EDITABLE[name]([(ODD[0], "‸")])
    assert pairs_of(tmp_path / name, odd.completed(name, text)[0]) == [ODD]
    (edit,) = actions(odd, name, text)[0]["edit"]["changes"][odd.uri]
    assert pairs_of(tmp_path / name, odd.applied(edit)) == [ODD]


def test_items_keep_their_order_and_text_in_any_editor(odd):
    capabilities = {"textDocument": {"completion": {"completionItem": {"snippetSupport": True}}}}
    with Client(odd.folder, capabilities=capabilities) as client:
        first = client.items("a.po", writers.po([(ODD[0], "‸")]))[0]
        assert (first["detail"], first["insertTextFormat"]) == ("100% match", 2)
        assert first["textEdit"]["newText"].endswith(r"<vite> \\\\ \${1\} !")
        items = client.items("a.po", writers.po([("A cat sleeps", "Un chat‸")]))
    assert [item["sortText"] for item in items] == sorted(item["sortText"] for item in items)
    assert {(item["filterText"], str(item["textEdit"]["range"])) for item in items} == {
        ("chat", str(items[0]["textEdit"]["range"]))
    }
    assert not any(item.get("preselect") or item.get("commitCharacters") for item in items)
    assert "**chat dort**" in items[0]["documentation"]["value"]


def test_a_match_shows_its_percentage_and_diff(client):
    first = client.items("a.po", writers.po([("The last backup is more than 14 days old.", "‸")]))[0]
    assert first["detail"] == "95% repaired match"
    assert "more than ~~7~~ **14** days" in first["documentation"]["value"]


def test_a_segment_is_not_its_own_match(odd):
    text = (odd.folder / "m.po").read_text().replace("Un chat dort", "‸")
    assert "100% match" not in [item["detail"] for item in odd.items("m.po", text)]
    assert odd.items("other.po", text)[0]["detail"] == "100% match"


def test_inline_tags_are_copied(client):
    text = (
        writers.xliff([("SOURCE", 'Le <g id="1">disque‸')])
        .replace("SOURCE", 'The <g id="1">disk</g>')
        .replace("&lt;", "<")
        .replace("&gt;", ">")
    )
    assert text.replace("‸", "</g>") in client.completed("a.xlf", text)


def test_inline_completion(client):
    text = writers.po([(SOURCE, "Vérifiez le dis‸")])
    (item,) = client.call("textDocument/inlineCompletion", **client.open("a.po", text), context={"triggerKind": 2})[
        "items"
    ]
    assert client.applied({"range": item["range"], "newText": item["insertText"]}) == writers.po([(SOURCE, TARGET)])


@pytest.mark.parametrize(
    ("source", "target"),
    [("guide.en.md", "guide.fr.md"), ("en/a/guide.txt", "fr/a/guide.txt"), ("doc.md", "doc.fr.md")],
)
def test_a_twin_file_gives_the_source(client, source, target):
    client.open(source, f"# One\n\nFirst.\n\nSecond.\n\n# Two\n\n- Open the file\n- {SOURCE}\n")
    text = "# Un\n\nPas fini.\n\n# Deux\n\n- Ouvrir le fichier\n- ‸"
    assert client.completed(target, text)[0] == text.replace("‸", TARGET)


def test_with_no_twin_a_typed_term_is_translated(client):
    assert client.completed("notes.md", "Changez le hard disk‸")[0] == "Changez le disque dur"


def test_references(odd):
    found = odd.call("textDocument/references", **odd.open("a.txt", "Two ca‸ts"), context={"includeDeclaration": True})
    lines = (odd.folder / "m.po").read_text("utf-8").split("\n")
    assert {location["uri"] for location in found} == {(odd.folder / "m.po").as_uri()}
    ranges = [(r["start"]["line"], r["start"]["character"], r["end"]["character"]) for r in (f["range"] for f in found)]
    assert [lines[line][start:end] for line, start, end in set(ranges)] == ["cat"] * 3


def test_a_selection_can_be_looked_up_by_an_action(client):
    command = actions(client, "a.po", writers.po([("The ‸hard disk‸", "")]))[0]["command"]
    client.call("workspace/executeCommand", command=command["command"], arguments=command["arguments"])
    assert "hard disk: disque dur 15×" in client.noted("window/showMessage")[-1]["message"]


@pytest.mark.parametrize("target", ["", "<target/>"])
def test_the_best_match_is_inserted_where_there_is_no_target(client, target):
    text = f"<xliff><trans-unit><source>Check ‸the hard disk.</source>{target}</trans-unit></xliff>"
    (edit,) = actions(client, "a.xlf", text)[0]["edit"]["changes"][client.uri]
    assert f"</source><target>{TARGET}</target></trans-unit>" in client.applied(edit)
