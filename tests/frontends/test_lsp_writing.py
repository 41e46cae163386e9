"""What the loop leaves in a file: typed text is escaped, and no empty key is saved."""

import json
import shutil

import pytest
import yaml
from fluent.syntax import FluentParser, ast

from support import SAMPLE, eventually, keyed, parsers, writers
from support.client import Client
from support.reading import folder_of
from support.typist import Typist

TYPED = ["l'outil", 'Dites "OK"', "R&D", "a < b", "Touche <Entrée>", "C:\\dossier", "un, deux ; trois", "a : b", "x }"]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("writing")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    writers.write(folder / "other.tmx", writers.tmx([("A secret", "Un secret")]))
    writers.write(folder / "own.tmx", writers.tmx([("A habit", "Une habitude")]))
    with Client(
        folder, "-m", folder / "memory.tsv", "-m", folder / "own.tmx", "--reference", folder / "other.tmx"
    ) as client:
        yield client


@pytest.fixture(autouse=True)
def closed(client):
    yield
    client.notify("textDocument/didClose", textDocument={"uri": getattr(client, "uri", "")})


def typist_in(client, folder, files):
    """In the last file."""
    name, text = list(files.items())[-1]
    return Typist(client, folder_of(folder, files | {name: text.replace("‸", "")}) / name, text)


def saved(typist):
    """The text that an editor would write."""
    typist.apply(
        typist.client.answer(typist.client.ask("textDocument/willSaveWaitUntil", **typist.place(), reason=1))["result"]
        or []
    )
    return typist.text


def is_fluent(text):
    return not any(isinstance(entry, ast.Junk) for entry in FluentParser().parse(text).body)


@pytest.mark.parametrize("name", [*writers.EDITABLE, *keyed.FORMATS])
def test_confirming_escapes_what_was_typed(client, tmp_path, name):
    sources = {f"key{n}": f"Source {n}" for n in range(len(TYPED))}
    if name in keyed.FORMATS:
        typist = typist_in(client, tmp_path, keyed.FORMATS[name].texts(sources, dict.fromkeys(sources, "")))
    else:
        text = writers.EDITABLE[name]([(source, "") for source in sources.values()])
        typist = Typist(
            client, name, text.replace('"Language', '"Content-Type: text/plain; charset=UTF-8\\n"\n"Language')
        )
    typist.step("next")
    for text in TYPED:
        typist.type(text).step("confirm")
    assert list((parsers.KEYED | parsers.BILINGUAL)[name](typist.text).values()) == TYPED
    assert typist.counts() == (len(TYPED), 0, 0)


@pytest.mark.parametrize(
    ("before", "typed"),
    [("‸", "Note: ceci"), ("‸", "{n} fichiers"), ("‸", "12:30"), ("‸", "no"), ("'‸'", "l'outil"), ('"‸"', '"OK"')],
)
def test_confirming_quotes_yaml(client, tmp_path, before, typed):
    typist = typist_in(client, tmp_path, {"en.yml": "a: Some text\nb: More\n", "fr.yml": f"a: {before}\nb: Plus\n"})
    assert yaml.safe_load(typist.type(typed).step("confirm").text) == {"a": typed, "b": "Plus"}


@pytest.mark.parametrize(
    ("source", "typed", "written"),
    [
        ("Close", '"Fermer "', '"Fermer "'),
        ('\\"OK\\"', '"OK"', '\\"OK\\"'),
        ("Screen", "5\" d'écran", "5\\\" d\\'écran"),
        ("Me", "@moi", "\\@moi"),
        ("<b>A</b>", '<b class="a">l\'a</b>', '<b class="a">l\\\'a</b>'),
        ("&lt;b>A&lt;/b>", "<b>A</b>", "&lt;b>A&lt;/b>"),
    ],
)
def test_confirming_keeps_androids_own_syntax(client, tmp_path, source, typed, written):
    text = '<resources>\n<string name="a">{}</string>\n</resources>'
    typist = typist_in(client, tmp_path, {"values/a.xml": text.format(source), "values-fr/a.xml": text.format("‸")})
    assert typist.type(typed).step("confirm").text == text.format(written)


def test_an_entry_with_an_error_that_has_no_sure_fix_is_not_confirmed(client):
    text = writers.xliff([("@", "‸"), ("Next", "")]).replace("@", '<g id="1">A</g>')
    typist = Typist(client, "a.xlf", text).type('<g id="1">Un').step("confirm")
    assert "syntax error" in typist.remark and typist.counts() == (0, 1, 1)
    assert typist.shown == text.replace("‸", '<g id="1">Un‸')


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("android", "R&D", "Q&R"),
        ("android", "l'eau", "a < b"),
        ("resx", "a < b", "c < d"),
        ("json", 'un "mot', "C:\\dossier"),
        ("strings", 'un "mot ici', '5" ici'),
        ("rails", 'un "mot', "C:\\dossier"),
        ("fluent", "a { b c", "d }"),
    ],
)
def test_each_syntax_error_is_reported_and_has_a_fix(client, tmp_path, name, first, second):
    files = keyed.FORMATS[name].texts({"a": "Some text", "b": "More text"}, {"a": "FIRST", "b": "SECOND"})
    target = keyed.FORMATS[name].target
    files[target] = files[target].replace("FIRST", first).replace("SECOND", second)
    typist = typist_in(client, tmp_path, files)
    errors = eventually(lambda: [one for one in client.diagnostics() or () if one["code"] == "syntax"])
    assert len(errors) == 2 and typist.counts() == (0, 2, 0)
    edits = []
    for error in errors:
        place = {"textDocument": {"uri": client.uri}, "range": error["range"]}
        (fix,) = client.call("textDocument/codeAction", **place, context={"diagnostics": [], "only": ["quickfix"]})
        edits += fix["edit"]["changes"][client.uri]
    typist.apply(edits)
    assert parsers.KEYED[name](typist.text) == {"a": first, "b": second}


@pytest.mark.parametrize("name", [name for name in keyed.FORMATS if name != "stringsdict"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_no_empty_key_is_saved_and_the_next_step_is_still_at_its_entry(client, tmp_path, name, line_end):
    format_ = keyed.FORMATS[name]
    files = format_.texts({"one": "One", "two": "Two"}, {"one": "Un"})
    before = files[format_.target] = files[format_.target].replace("\n", line_end)
    typist = typist_in(client, tmp_path, files).step("next")
    opened, cursor = typist.text, typist.start
    assert opened != before and saved(typist) == before
    # An editor leaves its cursor where the removed text began.
    typist.start = typist.end = next(
        (at for at, (a, b) in enumerate(zip(before, opened, strict=False)) if a != b), len(before)
    )
    assert typist.step("text", text="De").shown == opened[:cursor] + "De‸" + opened[cursor:]
    assert saved(typist) == opened[:cursor] + "De" + opened[cursor:]


@pytest.mark.parametrize("name", [name for name in keyed.FORMATS if name != "stringsdict"])
def test_a_step_gives_the_edits_for_a_save_without_the_server(client, tmp_path, name):
    format_ = keyed.FORMATS[name]
    files = format_.texts({"one": "One", "two": "Two"}, {"one": "Un 🙂"})
    before = files[format_.target] = files.pop(format_.target)
    typist = typist_in(client, tmp_path, files).step("next")
    assert typist.text != before
    typist.apply(typist.on_save)
    assert typist.text == before


def test_an_empty_key_is_taken_out_after_other_edits_and_after_undo(client, tmp_path):
    files = keyed.FORMATS["android"].texts({"one": "One", "two": "Two", "three": "Three"}, {"one": "‸Un", "own": ""})
    before = files[keyed.FORMATS["android"].target].replace("‸", "Plus ")
    typist = typist_in(client, tmp_path, files)
    start = typist.start
    with_two = typist.step("next").text
    typist.step("next")
    typist.start, typist.end = 0, len(typist.text)
    typist.type(with_two)
    typist.start = typist.end = start
    assert saved(typist.type("Plus ")) == before


def test_a_plural_that_is_half_translated_is_saved_with_no_empty_form(client, tmp_path):
    text = '<resources>\n<plurals name="n"><item quantity="one">{}</item><item quantity="other">{}</item></plurals>\n</resources>'
    files = {"values/a.xml": text.format("A file", "Files"), "values-fr/a.xml": "<resources>\n</resources>"}
    typist = typist_in(client, tmp_path, files).step("next").type("Un fichier").step("confirm")
    assert saved(typist) == text.format("Un fichier", "Files") and typist.counts() == (1, 1, 0)


def test_a_new_server_takes_over_the_empty_key_and_what_was_confirmed(client, tmp_path):
    format_ = keyed.FORMATS["android"]
    sources = {"one": "One", "two": "A zebra", "three": "Three"}
    path = format_.write(tmp_path, sources, {"one": "Un"})
    typist = Typist(client, path, format_.writer({"one": "Un", "two": "Un zèbre", "three": "‸"}, "fr"))
    typist.ask("transpot/recover")
    assert saved(typist) == format_.writer({"one": "Un", "two": "Un zèbre"}, "fr")
    eventually(lambda: client.call("transpot/lookup", query="zebra")["occurrences"] == 1)


AROUND = """\
inbox =
    You have { $n ->
        [one] a message
       *[other] { $n } messages
    } today.
    .title = Inbox
"""


def test_the_loop_on_text_around_a_fluent_selection(client, tmp_path):
    typist = typist_in(client, tmp_path, {"en/a.ftl": AROUND, "ru/a.ftl": ""})
    seen = []
    while typist.step("next").counts()[2]:
        seen.append(typist.panel()["source"][0])
        typist.step("copy_source").type("!")
    assert seen == ["You have a message today.", *["You have { $n } messages today."] * 3, "Inbox"]
    others = "".join(
        f"       {form} You have {{ $n }} messages today.!\n" for form in (" [few]", " [many]", "*[other]")
    )
    selection = f"    {{ $n ->\n        [one] You have a message today.!\n{others}    }}\n"
    assert typist.text == f"inbox =\n{selection}    .title = Inbox!\n" and is_fluent(typist.text)


def test_a_variant_is_replaced_in_a_translation_with_text_around_its_selection(client, tmp_path):
    target = "inbox = Vous avez { $n ->\n    [one] un‸ message\n   *[other] { $n } messages\n  } ce jour.\n"
    typist = typist_in(client, tmp_path, {"en/a.ftl": AROUND, "fr/a.ftl": target})
    assert typist.ask("transpot/segment")["target"] == "Vous avez un message ce jour."
    assert typist.panel()["source"][0] == "You have a message today."
    assert typist.step("copy_source").shown == (
        "inbox = { $n ->\n        [one] You have a message today.‸\n"
        "       *[other] Vous avez { $n } messages ce jour.\n    }\n"
    )
    assert is_fluent(saved(typist.step("next_entry").step("next_entry")))


@pytest.mark.parametrize(("spelling", "wanted"), [("zh-Hans", "zh-CN"), ("pt-PT", "pt"), ("fr", "fr-FR")])
def test_a_key_added_to_a_string_catalogue_has_the_files_spelling_of_the_locale(tmp_path, spelling, wanted):
    sources = {f"key{n}": f"Text {n}" for n in range(4)}
    text = keyed.xcstrings({"en": sources, spelling: {"key1": "Un"}}).replace("Text 3", "Text‸ 3")
    with Client(folder_of(tmp_path, {"a.xcstrings": text.replace("‸", "")}), "--to", wanted) as client:
        typist = Typist(client, "a.xcstrings", text).step("copy_source")
    assert list(json.loads(typist.text)["strings"]["key3"]["localizations"]) == ["en", spelling]


def test_a_match_from_a_reference_is_inserted_as_a_draft(client):
    typist = Typist(client, "a.po", writers.po([("A secret", "‸")])).step("match", number=1)
    assert typist.shown.endswith('#, fuzzy\nmsgid "A secret"\nmsgstr "Un secret‸"\n')
    assert typist.step("confirm").counts() == (1, 0, 0)


def take_from_the_list(typist):
    item = typist.ask("textDocument/completion")["items"][0]
    edits = [item["textEdit"], *item.get("additionalTextEdits", ())]
    typist.apply(sorted(edits, key=lambda edit: typist.offset(edit["range"]["start"])))


def take_the_code_action(typist):
    actions = typist.ask("textDocument/codeAction", context={"diagnostics": []})
    (action,) = (action for action in actions if action["title"].startswith("Insert the best match"))
    typist.apply(action["edit"]["changes"][typist.client.uri])


def take_the_ghost_text(typist):
    (item,) = typist.ask("textDocument/inlineCompletion", context={"triggerKind": 2})["items"]
    typist.type(item["insertText"])
    if "command" in item:
        assert item["command"]["command"] == "transpot.step"
        typist.follow(typist.client.call("transpot/step", **item["command"]["arguments"][0]))


WAYS_TO_TAKE_A_MATCH = {
    "list": take_from_the_list,
    "action": take_the_code_action,
    "ghost": take_the_ghost_text,
    "tab": lambda typist: typist.step("suggestion"),
    "words": lambda typist: typist.step("word").step("word"),
}


@pytest.mark.parametrize("way", WAYS_TO_TAKE_A_MATCH)
@pytest.mark.parametrize("name", ["a.po", "a.xlf", "a2.xliff", "a.ts"])
def test_however_a_match_is_taken_it_is_a_draft_only_if_it_is_not_trusted(client, name, way):
    for source, target, counts in (("A secret", "Un secret", (0, 1, 0)), ("A habit", "Une habitude", (1, 0, 0))):
        text = writers.EDITABLE[name]([(source, "‸")]).replace("\n", "\r\n")
        typist = Typist(client, name, text)
        WAYS_TO_TAKE_A_MATCH[way](typist)
        assert target in typist.text and typist.counts() == counts
        assert typist.text.count("\n") == typist.text.count("\r\n")
        client.notify("textDocument/didClose", textDocument={"uri": client.uri})


@pytest.mark.parametrize("target", ["", "<target/>"])
def test_a_code_action_that_makes_the_target_marks_it_too(client, target):
    text = writers.xliff([("A sec‸ret", "@")]).replace("<target>@</target>", target)
    typist = Typist(client, "a.xlf", text)
    take_the_code_action(typist)
    assert '<target state="needs-review-translation">Un secret</target>' in typist.text


def test_a_locked_segment_takes_no_match(client):
    text = writers.xliff([("Check the hard disk.", "‸")]).replace("<trans-unit", '<trans-unit translate="no"')
    typist = Typist(client, "a.xlf", text)
    assert typist.step("match", number=1).shown == text
    assert not any("edit" in action for action in typist.ask("textDocument/codeAction", context={"diagnostics": []}))


@pytest.mark.parametrize(
    ("page", "number"),
    [("‸", 0), ("‸\n", 0), ("# Guide\n\n‸", 0), ("Le‸", 0), ("Le premier, qui est un peu long.\n\n‸", 1)],
)
def test_a_page_is_translated_from_its_top(client, tmp_path, page, number):
    paragraphs = ["The first one, which is rather long.", "The second one is about as long.", "End"]
    typist = typist_in(client, tmp_path, {"a.en.md": "\n\n".join(["# Guide", *paragraphs]), "a.fr.md": page})
    assert typist.ask("transpot/segment")["source"] == paragraphs[number]
