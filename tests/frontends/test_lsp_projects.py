"""Keyed files, pages and subtitles as open documents, and projects of many languages."""

import json
import shutil

import pytest
import yaml

from support import SAMPLE, eventually, keyed, run, writers
from support.client import Client
from support.reading import folder_of, texts_in

SOURCE, TARGET = "Check the hard disk.", "Vérifiez le disque dur."
ODD = ('Say "a & b" <now> {', '@Dites : "l\'a & b" <vite> \\ #1 }\nà deux')
every_format = pytest.mark.parametrize("name", keyed.FORMATS)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Each test has a hidden folder in the workspace, so the memory stays as it is."""
    folder = tmp_path_factory.mktemp("keyed")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    writers.write(folder / "odd.po", writers.po([ODD]))
    with Client(folder) as client:
        yield client


@pytest.fixture
def folder(client, tmp_path):
    return client.folder / ".open" / tmp_path.name


def opened(folder, name, sources, targets):
    """Saves the files, and gives the translation's name and its text with the cursor."""
    format_ = keyed.FORMATS[name]
    path = format_.write(folder, sources, {key: text.replace("‸", "") for key, text in targets.items()})
    return path, format_.texts(sources, targets)[format_.target]


def segment(client, path, text):
    params = client.open(path, text)
    return client.call("transpot/segment", textDocument=params["textDocument"], position=params["position"])


@every_format
def test_segment_hover_and_completion(client, folder, name):
    sources = {"first": "Other", "disk": SOURCE}
    path, text = opened(folder, name, sources, {"disk": "Vérifiez le dis‸", "first": "Autre"})
    entry = segment(client, path, text)
    assert (entry["source"], entry["target"], entry["state"]) == (
        SOURCE,
        "Vérifiez le dis",
        "done",
    ) and "disk" in entry["key"]
    assert text.replace("dis‸", "disque dur.") in client.completed(path, text)
    term, card = client.hover(path, text.replace("dis‸", "dis‸que dur"))
    assert term == "disque dur" and "**hard disk**" in card
    assert segment(client, path, "‸" + text.replace("‸", "")) is None


@every_format
def test_a_match_is_inserted_with_the_format_s_escapes(client, folder, name):
    path, text = opened(folder, name, {"odd": ODD[0]}, {"odd": "‸"})
    assert segment(client, path, text)["state"] == "empty"
    assert texts_in(writers.write(path, client.completed(path, text)[0]), "en", "fr") == [ODD]


@every_format
def test_checks_in_the_editor_and_on_the_command_line(client, folder, name):
    path, text = opened(folder, name, {"a": "Copy %s to the disk"}, {"a": "Copiez ‸%d sur le disque"})
    client.open(path, text)

    def published():
        return [note for note in client.noted("textDocument/publishDiagnostics") if note["uri"] == client.uri]

    (diagnostic,) = eventually(published)[-1]["diagnostics"]
    assert client.text[slice(*client.stretch(diagnostic["range"]))] == "%d"
    place = diagnostic["range"]["start"]
    assert f"{path.name}:{place['line'] + 1}:{place['character'] + 1}: " in run("check", path, cwd=client.folder).stdout


@every_format
def test_in_the_source_a_key_that_the_translation_lacks_is_an_empty_entry(client, folder, name):
    format_ = keyed.FORMATS[name]
    format_.write(folder, {"a": "Other", "b": SOURCE}, {"a": "Autre"})
    text = (folder / format_.source).read_text("utf-8")
    entries = [segment(client, folder / format_.source, text.replace(word, "‸" + word)) for word in ("Other", "hard")]
    assert [(entry["source"], entry["target"], entry["state"]) for entry in entries] == [
        ("Other", "Autre", "done"),
        (SOURCE, "", "empty"),
    ]
    assert "**disque dur**" in client.hover(folder / format_.source, text.replace("hard", "ha‸rd"))[1]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("android", '<resources>\n<string name="disk">Vérifiez le dis‸\n<string name="b'),
        ("json", '{"app": {\n"disk": "Vérifiez le dis‸\n"b": '),
        ("strings", '"disk" = "Vérifiez le dis‸\n"b" = "c";'),
        ("rails", 'fr:\r\n  app:\r\n    b: "open\r\n    disk: Vérifiez le dis‸\r\n    c: "x"\r\n'),
        ("fluent", "b = { $\r\ndisk = Vérifiez le dis‸\r\n"),
    ],
)
def test_half_typed_files(client, folder, name, text):
    path, _ = opened(folder, name, {"disk": SOURCE}, {})
    assert text.replace("dis‸", "disque dur.") in client.completed(path, text)


@pytest.mark.parametrize("value", ["‸", " ‸", " '‸'", " |-\n      x‸"])
def test_every_yaml_style_takes_a_match(client, folder, value):
    path, _ = opened(folder, "rails", {"odd": ODD[0]}, {})
    params = client.open(path, f"fr:\n  app:\n    odd:{value}\n    next: Suite\n")
    actions = client.call("textDocument/codeAction", **params, context={"diagnostics": []})
    (edit,) = actions[0]["edit"]["changes"][client.uri]
    assert yaml.safe_load(client.applied(edit))["fr"]["app"] == {"odd": ODD[1], "next": "Suite"}


def test_each_plural_form_and_attribute_has_its_source(client, folder):
    writers.write(
        folder / "en" / "a.ftl", "n = { $n ->\n  [one] One file\n *[other] { $n } files\n}\n  .title = Files\n"
    )
    text = "n = { $n ->\n  [one] 1\n  [many] 2\n *[other] Des fichiers\n}\n  .title = 3\n"
    entries = [segment(client, folder / "fr" / "a.ftl", text.replace(mark, "‸")) for mark in "123"]
    assert [(entry["key"], entry["source"], entry["state"]) for entry in entries] == [
        ("n[one]", "One file", "empty"),
        ("n[many]", "{ $n } files", "empty"),
        ("n.title", "Files", "empty"),
    ]


def test_an_unsaved_source_counts(client, folder):
    path, text = opened(folder, "json", {"a": "Old"}, {"a": "‸"})
    client.open(folder / keyed.FORMATS["json"].source, keyed.nested({"a": "New"}, "en"))
    assert segment(client, path, text)["source"] == "New"


def test_other_json_and_yaml_get_nothing(client):
    for name in ("package.json", "ci.yml", "pom.xml"):
        assert client.hover(name, '{"name": "hard d‸isk"}') is None
        assert client.items(name, '{"name": "hard disk‸"}') == []


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.po", '#, fuzzy\nmsgctxt "menu"\nmsgid "Open"\nmsgstr "Ou‸vrir"', ("Ouvrir", "menu", "draft")),
        ("a.po", 'msgid "Op‸en"\nmsgstr "Ouvrir"', ("Ouvrir", "", "done")),
        (
            "a.xlf",
            '<xliff><trans-unit id="7"><source>Open</source><target state="needs-review-l10n">‸Ouvrir</target>',
            ("Ouvrir", "7", "draft"),
        ),
        ("a.xlf", '<xliff><trans-unit id="7"><source>‸Open</source></trans-unit>', ("", "7", "empty")),
    ],
)
def test_the_segment_of_a_catalogue(client, name, text, expected):
    assert tuple(segment(client, name, text).values()) == ("Open", *expected)


def test_a_page_that_lags_and_a_cue(client, folder):
    writers.write(
        folder / "en" / "a.md",
        f"# One\n\n```sh\n# code\n```\n\n## New\n\nAdded later.\n\n## Disk\n\nRun `df` now.\n\n{SOURCE}\n\nThe end.\n",
    )
    page = "# Un\n\n```sh\n# code\n```\n\n## Disque {#disk}\n\nLancez `df`.\n\nVérifiez le dis‸\n"
    assert segment(client, folder / "fr" / "a.md", page)["source"] == SOURCE
    assert segment(client, folder / "fr" / "a.md", page.replace("‸", "").replace("# code", "# co‸de")) is None
    writers.write(
        folder / "a.en.srt",
        "1\n00:00:01,000 --> 00:00:02,000\nCheck the\n\n2\n00:00:02,000 --> 00:00:03,000\nhard disk.\n",
    )
    cue = "1\n00:00:01,100 --> 00:00:03,000\n‸\n\n"
    assert client.completed(folder / "a.fr.srt", cue)[0] == cue.replace("‸", TARGET)


def test_the_open_file_decides_the_pair(tmp_path):
    folder_of(tmp_path, {"en.json": '{"a": "A cat"}', "pt.json": '{"a": "Um gato"}'})
    with Client(tmp_path) as client:
        assert client.wait()["target"] == "pt"
        for code, text in (("de", "Eine Katze"), ("pt-BR", "Um bichano"), ("pt-PT", "Um felino"), ("pt", "Um gato")):
            writers.write(tmp_path / f"{code}.json", json.dumps({"a": text}))
            client.open(f"{code}.json", json.dumps({"a": text}))
            eventually(lambda code=code: client.wait()["target"] == code)
            eventually(
                lambda text=text: (
                    [
                        item["label"]
                        for item in client.items("new.po", writers.po([("A cat", "‸")], target=client.wait()["target"]))
                    ][:1]
                    == [text]
                )
            )
        status = client.call("transpot/status", textDocument={"uri": (tmp_path / "de.json").as_uri()})
        assert (status["target"], status["formats"]) == ("de", [{"format": "JSON", "files": 1}])
        assert client.noted("$/transpot/status")[-1]["target"] == "de"


def test_in_a_file_of_many_languages_the_cursor_decides(tmp_path):
    text = keyed.xcstrings({"en": {"a": "A cat"}, "de": {"a": "Eine Katze"}, "fr": {"a": "Un chat"}})
    writers.write(tmp_path / "a.xcstrings", text)
    with Client(tmp_path) as client:
        for word, code in (("chat", "fr"), ("Katze", "de")):
            assert segment(client, "a.xcstrings", text.replace(word, "‸" + word))["source"] == "A cat"
            assert client.wait()["target"] == code
