"""One suite for all keyed formats, then each one's own rules."""

import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import keyed, writers
from support.reading import folder_of, read, texts_in
from transpot import TranspotError

SOURCES = {"tea": "Café & <tea>", "hi": 'Say "hi" \\o/', "save": "Sa&ve %s", "new": "Not translated yet"}
TARGETS = {"save": "Enregistré; %s", "gone": "Sans source", "tea": "Thé « vert » à l'été", "hi": "Dis : « salut » #1"}
PAIRS = {(SOURCES[key], TARGETS[key]) for key in ("tea", "hi", "save")}
TEXT = st.text("ab é\"'\\&<>#@:;%{}\n設😀", min_size=1, max_size=12).map(str.strip).filter(bool)
every_format = pytest.mark.parametrize("format_", keyed.FORMATS.values(), ids=keyed.FORMATS)


@every_format
def test_keys_are_joined_with_no_settings_and_the_translation_is_cited(tmp_path, format_):
    target = format_.write(tmp_path, SOURCES, TARGETS)
    for path in (tmp_path, target, tmp_path / format_.source):
        pairs, warnings = read(path, None, None)
        # A catalogue's key stands in for a source that it lacks.
        pairs = [pair for pair in pairs if pair.source != "gone"]
        assert ({(pair.source, pair.target) for pair in pairs}, warnings) == (PAIRS, [])
    line = next(pair.line for pair in pairs if pair.source == "Sa&ve %s")
    assert "Enregistré" in target.read_text("utf-8").split("\n")[line - 1]


@every_format
@given(pairs=st.lists(st.tuples(TEXT, TEXT).filter(lambda pair: pair[0] != pair[1]), min_size=1, max_size=4))
def test_write_then_read(tmp_path_factory, format_, pairs):
    sources, targets = ({f"key{n}": pair[side] for n, pair in enumerate(pairs)} for side in (0, 1))
    folder = tmp_path_factory.getbasetemp() / "keyed" / format_.target.replace("/", "")
    assert texts_in(format_.write(folder, sources, targets), "en", "fr") == pairs


@every_format
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_any_encoding_and_line_end(tmp_path, format_, encoding, line_end):
    for name, text in format_.texts(SOURCES, TARGETS).items():
        writers.write(tmp_path / name, text.replace("\n", line_end).encode(encoding))
    assert {(pair.source, pair.target) for pair in read(tmp_path)[0]} >= PAIRS


@every_format
def test_read_backwards_and_inside_an_archive(tmp_path, format_):
    archive = writers.write(tmp_path / "a.zip", writers.zipped(format_.texts(SOURCES, TARGETS)))
    assert set(texts_in(archive, "fr", "en")) >= {(target, source) for source, target in PAIRS}


@every_format
@pytest.mark.slow
def test_a_mutated_file_never_crashes_a_reader(tmp_path, format_):
    draw = random.Random(format_.target)
    files = {name: text.encode() for name, text in format_.texts(SOURCES, TARGETS).items()}
    for _ in range(150):
        folder_of(tmp_path, files)
        name = draw.choice(sorted(files))
        mutant = bytearray(files[name])
        for _ in range(draw.randint(1, 4)):
            at, other = draw.randrange(len(mutant) + 1), draw.randrange(len(files[name]))
            new = draw.choice(
                [b"", draw.randbytes(2), files[name][other : other + 30], *map(str.encode, "<\"\\{[\n'&")]
            )
            mutant[at : at + draw.choice([0, 1, len(new), 9, 9999])] = new
        writers.write(tmp_path / name, bytes(mutant))
        try:
            pairs, _ = read(tmp_path / format_.target)
        except TranspotError as error:
            assert str(tmp_path) in str(error)
        else:
            assert all(pair.source.encode() and pair.target.encode() and pair.line > 0 for pair in pairs)


def resources(body):
    return f"<resources>{body}</resources>"


def test_android_rules(tmp_path):
    source = """<string name="a">One  <b>bold</b>
        <xliff:g id="n">%d</xliff:g></string><string name="name" translatable="false">Acme</string>
        <string name="link">@string/a</string><string name="html"><![CDATA[<b>It\\'s</b>]]></string>
        <plurals name="n"><item quantity="one">%d file</item><item quantity="other">%d files</item></plurals>
        <string-array name="days"><item>Monday</item><item>Tuesday</item></string-array>"""
    target = """<string name="a">"Один  «%d»"</string><string name="name">Акме</string><string name="link">@string/a</string>
        <string name="html"><![CDATA[<b>Это\\u0021</b>]]></string><!-- <string name="a">нет</string> -->
        <plurals name="n"><item quantity="one">%d файл</item><item quantity="few">%d файла</item></plurals>
        <string-array name="days"><item>Пн</item><item>Вт</item></string-array>"""
    folder_of(
        tmp_path,
        {
            "values/a.xml": resources(source),
            "values-b+ru+RU/a.xml": resources(target),
            "values-night/a.xml": resources(target),
        },
    )
    assert texts_in(tmp_path) == [
        ("One bold %d", "Один  «%d»"),
        ("<b>It's</b>", "<b>Это!</b>"),
        ("%d file", "%d файл"),
        ("%d files", "%d файла"),
        ("Monday", "Пн"),
        ("Tuesday", "Вт"),
    ]


def test_apple_strings_with_no_english_file(tmp_path):
    text = """/* Class = "UILabel"; text = "Top \\"Right\\""; ObjectID = "a-b-c"; */\n"a-b-c.text" = "Oben\\nrechts";
        // "Old" = "Alt";\n"Open the file" = "Datei \\U00f6ffnen"; menu_key = "Ohne Quelle";"""
    writers.write(tmp_path / "de.lproj" / "Main.strings", text.encode("utf-16"))
    assert texts_in(tmp_path) == [('Top "Right"', "Oben\nrechts"), ("Open the file", "Datei öffnen")]


def test_xcstrings_rules(tmp_path):
    def unit(value, state="translated"):
        return {"stringUnit": {"state": state, "value": value}}

    def plural(**forms):
        return {"variations": {"plural": {form: unit(text) for form, text in forms.items()}}}

    strings = {
        "Open": {"localizations": {"pl": unit("Otwórz", "needs_review"), "de": unit("Öffnen")}},
        "Close": {"localizations": {"pl": unit("Close", "new")}},
        "n": {"localizations": {"en": plural(one="A file", other="Files"), "pl": plural(one="Plik", few="Pliki")}},
    }
    path = writers.write(tmp_path / "a.xcstrings", json.dumps({"sourceLanguage": "en", "strings": strings}))
    pairs, warnings = read(path, None, "pl")
    assert [(pair.source, pair.target, pair.needs_review) for pair in pairs] == [
        ("Open", "Otwórz", True),
        ("A file", "Plik", False),
        ("Files", "Pliki", False),
    ]
    assert not warnings and texts_in(path, "de", "pl") == [("Öffnen", "Otwórz")]


def test_properties_rules(tmp_path):
    source = "a\\ b:One \\\n    line\n! c = No\nc   It''s {0}\nd=It''s"
    target = "a\\ b = Une \\u00e9\\ud83d\\ude00\nc=L''objet {0}\nd=C'est"
    folder_of(tmp_path, {"m.properties": source, "m_fr.properties": target})
    assert texts_in(tmp_path) == [("One line", "Une é😀"), ("It's {0}", "L'objet {0}"), ("It''s", "C'est")]


def test_resx_has_only_strings(tmp_path):
    others = '<data name="a.Size" type="System.Drawing.Size"><value>{0}</value></data><data name="&gt;&gt;a.Name"><value>{0}</value></data>'
    for name, text in (("Form.resx", "Open"), ("Form.de-DE.resx", "Öffnen")):
        writers.write(
            tmp_path / name,
            f'<root><data name="a.Text"><value>{text}</value><comment>c</comment></data>{others.format(text)}</root>',
        )
    assert texts_in(tmp_path) == [("Open", "Öffnen")]


def test_fluent_rules(tmp_path):
    source = "-app = Mailer\nn = { $n ->\n  [one] A file\n *[other] { $n } files\n}\nb =\n  .label = Open { -app }\nbad = Fine\nm = Many"
    target = "-app = Poczta\nn =\n { $n ->\n  [one] Plik\n  [few] { $n } pliki\n *[many] { $n } plików\n }\nb =\n  .label = Otwórz { -app }\nbad = { $\nm =\n  Dwa\n  wiersze\n"
    pairs, (warning,) = read(folder_of(tmp_path, {"en/a.ftl": source, "pl/a.ftl": target}), None, None)
    assert [(pair.source, pair.target, pair.line) for pair in pairs] == [
        ("Mailer", "Poczta", 1),
        ("A file", "Plik", 4),
        ("{ $n } files", "{ $n } pliki", 5),
        ("{ $n } files", "{ $n } plików", 6),
        ("Open { -app }", "Otwórz { -app }", 9),
        ("Many", "Dwa\nwiersze", 11),
    ]
    assert "a.ftl:10: this message is not valid Fluent" in warning


def test_yaml_rules(tmp_path):
    source = "en:\n  a: &x Plain\n    text # note\n  b: 'It''s'\n  c: |\n    Two\n     lines\n  d: [Yes, 3]\n  e: *x\n  n: {one: A day, other: Days}\n  z: Last\n"
    target = """"no":\n  a: >-\n    Ren\n    tekst\n\n    her\n  b: "\\x44et \\\n    er"\n  c: ! 'To'\n  d:\n  - Ja\n  - 3\n  bad: a: b\n  n:\n    few: Dager\n  z: Sist\n"""
    pairs, (warning,) = read(folder_of(tmp_path, {"en.yml": source, "no.yml": target}), None, None)
    assert [(pair.source, pair.target) for pair in pairs] == [
        ("Plain text", "Ren tekst\nher"),
        ("It's", "Det er"),
        ("Two\n lines", "To"),
        ("Yes", "Ja"),
        ("Days", "Dager"),
        ("Last", "Sist"),
    ]
    assert "no.yml:13: this is not valid YAML" in warning


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ({"n_one": "A file", "n_other": "Files"}, {"n_one": "Plik", "n_few": "Pliki"}),
        ({"n": "A file", "n_plural": "Files"}, {"n_0": "Plik", "n_1": "Pliki"}),
        (
            {"a": {"defaultMessage": "A file", "description": "Note"}, "b": {"defaultMessage": "Files"}},
            {"a": "Plik", "b": "Pliki"},
        ),
        (
            [{"id": "b", "translation": "Files"}, {"id": "a", "translation": "A file"}],
            [{"id": "a", "translation": "Plik"}, {"id": "b", "translation": "Pliki"}],
        ),
        (
            {"a": {"message": "A file"}, "b": {"message": "Files"}},
            {"a": {"message": "Plik"}, "b": {"message": "Pliki"}, "c": {"description": "Nowy"}},
        ),
        ({"en": {"a": "A file", "b": "Files"}}, {"pl": {"a": "Plik", "b": "Pliki"}}),
        (
            {"@metadata": {"authors": ["A"]}, "a": "A file", "s_1": "Files"},
            {"@metadata": {"authors": ["B"]}, "a": "Plik", "s_1": "Pliki", "s_2": "Stare"},
        ),
    ],
)
def test_json_shapes(tmp_path, source, target):
    folder_of(tmp_path, {"en.json": json.dumps(source), "pl.json": json.dumps(target)})
    assert texts_in(tmp_path) == [("A file", "Plik"), ("Files", "Pliki")]


def test_english_keys_are_the_sources_where_there_is_no_english_file(tmp_path):
    folder_of(
        tmp_path, {"de.json": '{"Open the file": "Datei öffnen"}', "fr.json": '{"Open the file": "Ouvrir le fichier"}'}
    )
    assert texts_in(tmp_path, None, "fr") == [("Open the file", "Ouvrir le fichier")]


def test_copies_of_the_source_are_no_pairs_where_they_pad_a_file(tmp_path):
    sources = {f"k{n}": f"Label {n}" for n in range(10)} | {"ok": "OK", "long": "This was left as it is"}
    translated = {key: text.replace("Label", "Libellé") for key, text in sources.items()}
    format_ = keyed.FORMATS["json"]
    assert texts_in(format_.write(tmp_path, sources, translated))[-2:] == [("Label 9", "Libellé 9"), ("OK", "OK")]
    assert texts_in(format_.write(tmp_path, sources, sources | {"k0": "Libellé"})) == [("Label 0", "Libellé")]


def test_a_source_with_no_code_is_in_the_language_of_its_text(tmp_path):
    files = {
        "values": {"a": "打开文件夹", "b": "保存所有的更改"},
        "values-en": {"a": "Open the folder", "b": "Save all changes"},
    }
    folder_of(tmp_path, {f"{folder}/strings.xml": keyed.android(messages, "") for folder, messages in files.items()})
    assert texts_in(tmp_path)[0] == texts_in(tmp_path, "zh", "en")[0] == ("打开文件夹", "Open the folder")


def test_xliff_has_keys_only_where_its_english_file_shows_it(tmp_path):
    def read_with(english, source_language, sources):
        files = {
            f"m.{code}.xlf": writers.xliff(zip(sources, texts, strict=True), source_language, code)
            for code, texts in (("en", english), ("de", ["Öffnen", "Ja"]))
        }
        return texts_in(folder_of(tmp_path, files), None, "de")

    assert read_with(["Open", "Yes"], "en", ["menu.open", "yes"]) == [("Open", "Öffnen"), ("Yes", "Ja")]
    assert read_with(["Open", "Yes"], "fr", ["menu.open", "menu.yes"]) == [("Open", "Öffnen"), ("Yes", "Ja")]
    assert read_with(["Open", "Yes"], "fr", ["Ouvrir", "Oui"]) == [("Ouvrir", "Öffnen"), ("Oui", "Ja")]


def test_an_empty_default_bundle_gives_way_to_the_english_one(tmp_path):
    folder_of(tmp_path, {"m.properties": "", "m_en.properties": "a=Open", "m_de.properties": "a=Öffnen"})
    assert texts_in(tmp_path) == [("Open", "Öffnen")]


ARRAYS = {
    "LANG.json": lambda title, items: json.dumps({"t": title, "d": items}),
    "LANG.yml": lambda title, items: f"t: {title}\nd:\n" + "".join(f"  - name: {item}\n" for item in items),
    "values-LANG/a.xml": lambda title, items: resources(
        f'<string name="t">{title}</string><string-array name="d"><item>{"</item><item>".join(items)}</item></string-array>'
    ),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_arrays_of_unequal_length_give_no_pairs(tmp_path, name):
    files = {
        name.replace("LANG", "en"): ARRAYS[name]("Open it", ["Never", "Daily", "Weekly"]),
        name.replace("LANG", "fr"): ARRAYS[name]("Ouvrez", ["Chaque jour", "Chaque semaine"]),
    }
    pairs, (warning,) = read(folder_of(tmp_path, files))
    assert [pair.target for pair in pairs] == ["Ouvrez"] and "“d” has 2 items and its source 3" in warning


def test_a_number_in_an_id_is_no_place_in_an_array(tmp_path):
    messages = {"en": {"error.404": "Not found", "error.500": "It broke"}, "fr": {"error.404": "Introuvable"}}
    files = {
        f"{language}.json": json.dumps([{"id": key, "translation": text} for key, text in texts.items()])
        for language, texts in messages.items()
    }
    pairs, warnings = read(folder_of(tmp_path, files))
    assert [(pair.key, pair.target) for pair in pairs] == [("error.404", "Introuvable")] and not warnings


LISTED = {"id": "save", "translation": "Enregistrer"}


@pytest.mark.parametrize(
    ("name", "text", "plurals"),
    [
        ("fr.json", json.dumps([{"id": "files"}, LISTED]), []),
        ("fr.json", json.dumps([{"id": "files", "translation": None}, LISTED]), []),
        ("fr.json", json.dumps([{"id": "files", "translation": {"one": "Un", "other": "Des"}}, LISTED]), ["Un", "Des"]),
        ("fr.yaml", "- id: files\n- id: save  \n  translation: Enregistrer  \n", []),
    ],
    ids=["no text", "null", "plural", "spaces at line ends"],
)
def test_a_list_is_joined_by_its_ids_whatever_else_its_items_hold(tmp_path, name, text, plurals):
    sources = [{"id": "save", "translation": "Save"}, {"id": "files", "translation": {"one": "One", "other": "Some"}}]
    folder_of(tmp_path, {name: text, name.replace("fr", "en"): json.dumps(sources)})
    assert texts_in(tmp_path) == [*zip(["One", "Some"], plurals, strict=False), ("Save", "Enregistrer")]


@pytest.mark.parametrize(("stub", "source"), [("a_en", "a"), ("a", "a_en"), ("a_en", "a_en_US"), ("a_en_GB", "a")])
def test_a_file_of_comments_does_not_displace_the_sources(tmp_path, stub, source):
    files = {stub: "# Left empty on purpose.\n" * 20, source: "a=Open the file\n", "a_es": "a=Abrir el archivo\n"}
    folder_of(tmp_path, {f"{name}.properties": text for name, text in files.items()})
    assert texts_in(tmp_path, None, "es") == [("Open the file", "Abrir el archivo")]


def test_text_around_a_fluent_selection_is_a_part_of_each_variant(tmp_path):
    source = "a = You have { $n ->\n  [one] a file\n *[other] { $n } files\n} here.\n"
    target = "a = { $g ->\n  [f] Elle\n *[m] Il\n} a { $n ->\n  [one] un fichier\n *[other] { $n } fichiers\n}.\n"
    assert texts_in(folder_of(tmp_path, {"en/a.ftl": source, "fr/a.ftl": target})) == [
        ("You have a file here.", "Elle a un fichier."),
        ("You have { $n } files here.", "Elle a { $n } fichiers."),
        ("You have a file here.", "Il a un fichier."),
        ("You have { $n } files here.", "Il a { $n } fichiers."),
    ]
