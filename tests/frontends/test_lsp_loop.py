"""Going through a file: moving, confirming and inserting."""

import json
import plistlib
import shutil

import pytest

from support import SAMPLE, eventually, keyed, parsers, writers
from support.client import Client
from support.typist import Typist

SOURCE, TARGET = "Check the hard disk.", "Vérifiez le disque dur."
CATALOGUE = """\
msgid ""
msgstr "Language: fr\\nPlural-Forms: nplurals=2; plural=n > 1;\\nContent-Type: text/plain; charset=UTF-8\\n"

msgid "One"
msgstr "Un"

#. A note
#, fuzzy, c-format
#| msgid "Too %d"
msgid "Two %d"
msgstr ""
"Deux %d"

#~ msgid "Gone"
#~ msgstr ""

msgid "Three"
msgstr ""

#, fuzzy
msgid "A file"
msgid_plural "Files"
msgstr[0] "Un fichier"
msgstr[1] "Des fichiers"
"""


def xliff(units):
    return (
        f'<xliff version="1.2"><file source-language="en" target-language="fr"><body>\n{units}\n</body></file></xliff>'
    )


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """With a memory of its own, since it learns."""
    folder = tmp_path_factory.mktemp("loop")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    with Client(
        folder, "-m", folder / "memory.tsv", capabilities={"window": {"showDocument": {"support": True}}}
    ) as client:
        yield client


@pytest.fixture(autouse=True)
def closed(client):
    yield
    client.notify("textDocument/didClose", textDocument={"uri": getattr(client, "uri", "")})


def line_of(typist):
    return next(line for line in typist.shown.splitlines() if "‸" in line)


def test_next_goes_round_the_empty_targets_and_the_drafts(client):
    typist = Typist(client, "a.po", CATALOGUE)
    assert typist.counts() == (1, 3, 1)
    lines = ['"‸Deux %d"', 'msgstr "‸"', 'msgstr[0] "‸Un fichier"', 'msgstr[1] "‸Des fichiers"']
    for backward, expected in ((False, [*lines, lines[0]]), (True, lines[::-1])):
        for line in expected:
            typist.start = typist.end = typist.offset(typist.ask("transpot/next", backward=backward))
            assert line_of(typist) == line
            assert typist.ask("transpot/segment")["state"] != "done"
    assert typist.text == CATALOGUE


def test_a_finished_file_has_no_next(client):
    typist = Typist(client, "a.po", writers.po([("One", "Un‸")]))
    assert typist.ask("transpot/next") is None
    assert typist.step("confirm").remark == "Every entry is done."
    assert Typist(client, "notes.txt", "Plain text").counts() == (0, 0, 0)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_confirming_a_catalogue(client, line_end):
    typist = Typist(client, "a.po", CATALOGUE.replace("A note", "A n‸ote").replace("\n", line_end))
    assert line_of(typist.step("confirm")) == 'msgstr "‸"'
    assert f"#. A note{line_end}#, c-format{line_end}msgid" in typist.text
    typist.type("Trois").step("confirm").step("confirm")
    # The second form has not been seen yet.
    assert (line_of(typist), typist.counts()) == ('msgstr[1] "‸Des fichiers"', (3, 2, 0))
    assert typist.step("confirm").counts() == (5, 0, 0)
    assert "fuzzy" not in typist.text and parsers.po(typist.text)["Three"] == "Trois"
    assert typist.step("draft").counts() == (3, 2, 0)
    assert f'#, fuzzy{line_end}msgid "A file"' in typist.text


def test_the_next_and_previous_entry_may_be_done(client):
    typist = Typist(client, "a.po", CATALOGUE.replace("Deux", "De‸ux"))
    assert line_of(typist.step("previous_entry")) == 'msgstr "‸Un"'
    assert line_of(typist.step("previous")) == 'msgstr[1] "‸Des fichiers"'
    assert line_of(typist.step("next_entry")) == 'msgstr "‸Un"'


def test_an_empty_entry_is_not_confirmed(client):
    typist = Typist(
        client, "a.xlf", xliff('<trans-unit id="1"><source>A</source><target state="new">‸</target></trans-unit>')
    )
    before = typist.text
    assert "empty" in typist.step("confirm").remark and typist.text == before


SEGMENTED = (
    '<seg-source><mrk mtype="seg" mid="1">A</mrk></seg-source><target><mrk mtype="seg" mid="1">‸B</mrk></target>'
)
STATES = {
    "1.2": (
        xliff('<trans-unit id="1"><source>A</source><target{}>‸B</target></trans-unit>'),
        ' state="needs-translation" state-qualifier="rejected-spelling"',
        ' state="translated"',
        ' state="needs-review-translation"',
    ),
    "no state": (
        xliff('<trans-unit id="1"><source>A</source><target{}>‸B</target></trans-unit>'),
        "",
        ' state="translated"',
        ' state="needs-review-translation"',
    ),
    "reviewed": (
        xliff('<trans-unit id="1"><source>A</source><target{}>‸B</target></trans-unit>'),
        ' state="signed-off"',
        ' state="signed-off"',
        ' state="needs-review-translation"',
    ),
    "2.0": (
        writers.xliff2([("A", "‸B")]).replace("<segment>", "<segment{}>"),
        ' state="initial" subState="a:b"',
        ' state="translated"',
        ' state="initial"',
    ),
    "Trados": (
        xliff(
            f'<trans-unit id="1"><source>A</source>{SEGMENTED}<sdl:seg-defs><sdl:seg id="1"{{}}/></sdl:seg-defs></trans-unit>'
        ),
        ' conf="Draft"',
        ' conf="Translated"',
        ' conf="Draft"',
    ),
    "memoQ": (
        xliff('<trans-unit id="1"{}><source>A</source><target>‸B</target></trans-unit>'),
        ' mq:status="PreTranslated"',
        ' mq:status="ManuallyConfirmed"',
        ' mq:status="PartiallyEdited"',
    ),
    "Phrase": (
        xliff('<trans-unit id="1"{}><source>A</source><target>‸B</target></trans-unit>'),
        ' m:confirmed="0"',
        ' m:confirmed="1"',
        ' m:confirmed="0"',
    ),
    "Qt": (
        writers.qt([("A", "‸B")]).replace("<translation>", "<translation{}>"),
        ' type="unfinished"',
        "",
        ' type="unfinished"',
    ),
    "TMX": (
        writers.tmx([("A", "‸B")]).replace("<tu>", '<tu><prop type="x-ConfirmationLevel">{}</prop>'),
        "Draft",
        "Translated",
        "Draft",
    ),
    "Xcode": (
        keyed.xcstrings({"en": {"k": "A"}, "fr": {"k": "‸B"}}).replace(
            '"translated",\n            "value" : "‸', '"{}", "value" : "‸'
        ),
        "new",
        "translated",
        "needs_review",
    ),
}


@pytest.mark.parametrize("dialect", STATES)
def test_states_are_written_as_each_dialect_has_them(client, dialect):
    template, before, confirmed, draft = STATES[dialect]
    name = {"Qt": "a.ts", "TMX": "a.tmx", "Xcode": "a.xcstrings"}.get(dialect, "a.xlf")
    typist = Typist(client, name, template.replace("{}", before))
    assert (typist.step("confirm").shown, typist.counts()) == (template.replace("{}", confirmed), (1, 0, 0))
    assert (typist.step("draft").shown, typist.counts()) == (template.replace("{}", draft), (0, 1, 0))


def test_a_format_with_no_drafts_says_so(client):
    typist = Typist(client, "a.tsv", writers.table([("One", "U‸n")]))
    assert typist.step("draft").remark == "This format has no way to mark a draft."


def test_a_missing_target_is_made_on_arrival_and_taken_out_if_it_is_left_empty(client):
    unit = '  <trans-unit id="{}">\n    <source>A</source>{}\n  </trans-unit>\n'
    text = xliff(unit.format(1, "") + unit.format(2, "<target/>") + unit.format('3" translate="no', ""))
    typist = Typist(client, "a.xlf", text)
    assert typist.counts() == (0, 0, 2)
    typist.start = typist.end = typist.offset(typist.ask("transpot/next"))
    assert typist.ask("transpot/segment")["state"] == "empty"
    typist.start = typist.end = 0
    assert line_of(typist.step("next")) == "    <target>‸</target>"
    assert typist.step("next").shown == text.replace("<target/>", "<target>‸</target>")


def test_a_unit_gets_the_marks_of_its_segments(client):
    marks = '<mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk>'
    unit = (
        f'<trans-unit id="1"><source>A. B.</source><seg-source>{marks.format("A.", "B.")}</seg-source>{{}}</trans-unit>'
    )
    typist = Typist(client, "a.xlf", xliff(unit.format("")))
    assert typist.step("next").shown == xliff(unit.format(f"<target>{marks.format('‸', '')}</target>"))
    typist.type("C.").step("confirm").type("D.").step("confirm")
    assert typist.text == xliff(unit.format(f'<target state="translated">{marks.format("C.", "D.")}</target>'))


@pytest.mark.parametrize("name", writers.EDITABLE)
def test_the_loop_in_a_bilingual_file(client, name):
    odd = 'Say "a & b", <now>'
    typist = Typist(client, name, writers.EDITABLE[name]([("One", "Un"), (SOURCE, ""), (odd, ""), ("Last", "")]))
    assert typist.step("next").ghost() == TARGET
    typist.step("match", number=1).step("confirm").step("copy_source").step("confirm").step("text", text="Fin")
    assert typist.step("confirm").counts() == (4, 0, 0)
    text = typist.text.replace('"Language', '"Content-Type: text/plain; charset=UTF-8\\n"\n"Language')
    assert parsers.BILINGUAL[name](text) == {"One": "Un", SOURCE: TARGET, odd: odd, "Last": "Fin"}


@pytest.mark.parametrize("name", [name for name in keyed.FORMATS if name != "stringsdict"])
def test_the_loop_makes_the_keys_that_a_file_lacks(client, name):
    sources = {"one": "One", "skipped": "Skipped", "disk": SOURCE, "last": "Last"}
    path = keyed.FORMATS[name].write(client.folder / name, sources, {"one": "Un"})
    typist = Typist(client, path, path.read_text("utf-8"))
    assert typist.counts() == (1, 0, 3)
    assert typist.step("next").panel()["source"][0] == "Skipped"
    assert typist.step("next").ghost() == TARGET
    typist.step("match", number=1).step("confirm")
    while typist.panel()["source"][0] != "Last":
        typist.step("next")
    typist.type("Fin").step("confirm").step("previous_entry")
    assert typist.counts() == (3, 0, 1)
    targets = {key: target for key, target in parsers.KEYED[name](typist.text).items() if target is not None}
    assert targets == {"one": "Un", "disk": TARGET, "last": "Fin"}


def android_plural(forms, language):
    items = "".join(f'    <item quantity="{form}">{text}</item>\n' for form, text in forms.items())
    return (
        f'<resources>\n  <string name="a">Some {language}</string>\n'
        + f'  <plurals name="n">\n{items}  </plurals>\n' * bool(forms)
        + "</resources>"
    )


def apple_plural(forms, language):
    messages = {"a": {"NSStringLocalizedFormatKey": f"Some {language}"}}
    if forms:
        messages["n"] = {"NSStringLocalizedFormatKey": "%#@n@", "n": forms}
    return plistlib.dumps(messages, sort_keys=False).decode()


def json_plural(forms, language):
    return json.dumps({"a": f"Some {language}"} | {f"n_{form}": text for form, text in forms.items()}, indent=2)


def yaml_plural(forms, language):
    items = "".join(f'    {form}: "{text}"\n' for form, text in forms.items())
    return f"{language}:\n  a: Some {language}\n" + f"  files:\n{items}" * bool(forms)


@pytest.mark.parametrize(
    ("source", "target", "writer"),
    [
        ("values/strings.xml", "values-ru/strings.xml", android_plural),
        ("en.json", "ru.json", json_plural),
        ("en.yml", "ru.yml", yaml_plural),
        ("en.lproj/a.stringsdict", "ru.lproj/a.stringsdict", apple_plural),
    ],
)
def test_a_missing_plural_comes_with_all_the_forms_of_the_language(client, tmp_path, source, target, writer):
    writers.write(tmp_path / source, writer({"one": "One file", "other": "Many files"}, "en"))
    path = writers.write(tmp_path / target, writer({}, "ru"))
    typist = Typist(client, path, path.read_text()).step("next")
    assert typist.text == writer(dict.fromkeys(["one", "few", "many", "other"], ""), "ru")
    assert "Plural form: one" in typist.panel()["source"] and typist.counts() == (1, 0, 4)


def test_the_next_tag_or_placeholder(client):
    source = 'Put {name} <g id="1">in</g> <x id="2"/> :term:`heap` &lt;b&gt; %s %s'
    typist = Typist(
        client, "a.xlf", xliff(f'<trans-unit id="1"><source>{source}</source><target>%s ‸</target></trans-unit>')
    )
    typist.step("markup").step("markup").type("en").step("markup").step("markup").type(
        ":term:`tas <heap>`".replace("<", "&lt;")
    )
    typist.step("markup").step("markup")
    assert '<target>%s {name}<g id="1">en</g><x id="2"/>:term:`tas &lt;heap>`&lt;b&gt;%s‸</target>' in typist.shown
    assert typist.step("markup").remark == "No tag or placeholder is missing."


def test_a_pair_of_tags_goes_around_the_selection(client):
    unit = '<trans-unit id="1"><source>A <g id="1">cat</g></source><target>Un {}</target></trans-unit>'
    typist = Typist(client, "a.xlf", xliff(unit.format("‸chat‸")))
    assert typist.step("markup").shown == xliff(unit.format('<g id="1">chat</g>‸'))


@pytest.mark.parametrize(
    ("before", "after"),
    [("Le‸", 'Le \\"mot\\"‸'), ("Le ‸", 'Le \\"mot\\"‸'), ("l'‸", 'l\'\\"mot\\"‸'), ("Le ‸x‸ !", 'Le \\"mot\\"‸ !')],
)
def test_a_term_is_inserted_as_text(client, before, after):
    typist = Typist(client, "a.po", f'msgid "A"\nmsgstr "{before}"')
    assert line_of(typist.step("text", text='"mot"')) == f'msgstr "{after}"'


def test_from_the_source_a_term_goes_to_the_end_of_the_target(client):
    assert line_of(Typist(client, "a.po", 'msgid "A‸"\nmsgstr "Le"').step("text", text="mot")) == 'msgstr "Le mot‸"'


def test_a_match_is_taken_word_by_word(client):
    typist = Typist(client, "a.po", writers.po([("Check the big hard disk.", "‸")]))
    assert typist.ghost() == TARGET
    assert (line_of(typist.step("word")), typist.ghost()) == ('msgstr "Vérifiez‸"', " le disque dur.")
    assert line_of(typist.step("word").step("word")) == 'msgstr "Vérifiez le disque‸"'
    assert Typist(client, "a.po", writers.po([(SOURCE, "Vérifiez ‸la")])).step("word") is None


def test_enter_breaks_a_line_only_where_the_source_does(client):
    typist = Typist(client, "a.po", CATALOGUE + '\nmsgid "A\\nB"\nmsgstr "C‸"\n')
    typist.step("enter").type("D").step("enter")
    assert typist.shown.endswith('msgstr "C\\n"\n"D‸"\n') and "no further line break" in typist.remark
    assert parsers.po(typist.step("line_break").type("E").text)["A\nB"] == "C\nD\nE"
    assert Typist(client, "a.po", CATALOGUE.replace("A note", "A note‸")).step("enter") is None


def test_enter_is_harmless_in_a_key_that_the_source_has_lost(client, tmp_path):
    path = keyed.FORMATS["json"].write(tmp_path, {"a": "Some text"}, {"a": "Du texte", "old": "Vieux‸ texte"})
    text = path.read_text("utf-8")
    assert Typist(client, path, text).step("enter").shown == text


def test_a_word_in_a_script_without_spaces(tmp_path):
    writers.write(tmp_path / "m.po", writers.po([("Check the disk.", "检查磁盘。")], target="zh"))
    with Client(tmp_path) as client:
        typist = Typist(client, "a.po", writers.po([("Check the disk.", "‸")], target="zh"))
        assert (line_of(typist.step("word")), typist.ghost()) == ('msgstr "检查‸"', "磁盘。")


def test_enter_in_a_source_goes_to_its_target(client):
    assert Typist(client, "a.po", 'msgid "A‸ B"\nmsgstr "C"').step("enter").shown == 'msgid "A B"\nmsgstr "C‸"'


def test_tab_writes_nothing_into_a_target_and_a_table_can_still_be_typed(client):
    text = 'msgid "A"\nmsgstr "B‸ C"'
    assert Typist(client, "a.po", text).step("suggestion").shown == text
    row = Typist(client, "a.tsv", writers.table([("One", "Un‸")]))
    assert row.step("enter") is None and row.step("stay") is None


def test_an_editor_with_no_plug_in_has_the_loop_as_code_actions(client):
    typist = Typist(client, "a.po", CATALOGUE.replace("Deux %d", "Deux‸"))
    listed = {action["title"]: action for action in typist.ask("textDocument/codeAction", context={"diagnostics": []})}
    assert {
        "Copy the source",
        "Insert %d",
        "Go to the next unfinished entry (1 done, 3 draft, 1 empty)",
    } <= listed.keys()
    client.call("workspace/executeCommand", **listed["Confirm, and go to the next unfinished entry"]["command"])
    typist.apply(client.noted("workspace/applyEdit")[-1]["edit"]["changes"][client.uri])
    typist.start = typist.offset(client.noted("window/showDocument")[-1]["selection"]["start"])
    assert "#, c-format\nmsgid" in typist.text and 'msgid "Three"\nmsgstr "‸"' in typist.shown


def test_a_wrong_step_is_refused(client):
    place = Typist(client, "a.po", CATALOGUE).place()
    for wrong, words in (({"action": "confrim"}, "'confirm'"), ({"action": "match", "number": "1"}, "whole number")):
        assert words in client.answer(client.ask("transpot/step", **place, **wrong))["error"]["message"]


@pytest.mark.parametrize("is_saved", [True, False])
def test_the_memory_learns_what_is_confirmed_before_it_is_saved(tmp_path, is_saved):
    shutil.copy(SAMPLE / "memory.tsv", tmp_path)
    text = writers.po([("Feed the zebra.", ""), ("Feed the zebra!", "")])
    path = writers.write(tmp_path / "a.po", text) if is_saved else tmp_path / "a.po"
    with Client(tmp_path) as client:
        typist = Typist(client, "a.po", text)
        typist.step("next").type("Nourrissez le zèbre.").step("confirm")
        assert typist.ghost().startswith("Nourrissez le zèbre")
        assert not is_saved or path.read_text() == text
        typist.step("previous_entry").step("draft").step("next")
        assert typist.panel()["matches"] == ["No match."]
        typist.step("previous").step("confirm")
        eventually(lambda: client.call("transpot/lookup", query="zebra")["occurrences"] == 1)
        assert "zèbre" in typist.panel()["matches"][0]
        client.notify("textDocument/didClose", textDocument={"uri": client.uri})
        eventually(lambda: client.call("transpot/lookup", query="zebra")["occurrences"] == 0)


def test_a_file_that_is_saved_later_is_read_from_the_disk_again(tmp_path):
    text = writers.po([("A zebra", ""), ("A cat", "")])
    writers.write(tmp_path / "a.po", text)
    with Client(tmp_path) as client:
        typist = Typist(client, "a.po", text)
        typist.step("next").type("Un zèbre").step("confirm")
        eventually(lambda: client.call("transpot/status")["pairs"] == 1)
        writers.write(tmp_path / "a.po", typist.type("Un chat").text)
        eventually(lambda: client.call("transpot/status")["pairs"] == 2)
