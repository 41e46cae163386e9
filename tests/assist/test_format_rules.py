"""What each format's own tools ask of a file that is pre-translated."""

import json

import pytest
import xmlschema

import transpot
from support import TOOLS, require, writers
from support.checking import catalogue, findings, message, told
from support.filling import pretranslated
from transpot.files.formats.qt import form_names

MEMORY = {
    "Open the door": "Ouvrez la porte",
    "Close the door": "Fermez la porte",
    "Open Notes": "Ouvrez Remarques",
    "- Item": "- Élément",
    "Minus five": "-5 degrés",
    "One file": "Un fichier",
    "Many files": "Des fichiers",
    "%n files": "%n fichiers",
    "Expected '{' in {0}": "'{' attendu dans l'objet {0}",
    "Use '{0}' here": "Utilisez '{0}' ici",
    "{0,choice,0#no files|1<{0} files}": "{0,choice,0#pas d'archive|1<{0} fichiers d'archive}",
    "Read <b>it</b>": "Lisez <b>l'aide</b>",
}
XLIFF_1 = '<xliff version="1.2" xmlns:sdl="s" xmlns:m="m"><file source-language="en" target-language="fr"><body>{}</body></file></xliff>'


@pytest.fixture(scope="module")
def fill(tmp_path_factory):
    memory = writers.write(tmp_path_factory.mktemp("memory") / "m.tmx", writers.tmx(MEMORY.items()))
    return lambda files: pretranslated(tmp_path_factory.mktemp("files"), files, memory=str(memory), to="fr")[0]


def segmented(first, second, target, levels=("", ' locked="true"')):
    marks = '<mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk>'
    records = "".join(f'<sdl:seg id="{n}"{level}/>' for n, level in enumerate(levels, 1))
    target = f"<target>{marks.format(*target)}</target>" if isinstance(target, tuple) else target
    return f"><source>A</source><seg-source>{marks.format(first, second)}</seg-source>{target}<sdl:seg-defs>{records}</sdl:seg-defs>"


DRAFT = 'state="needs-review-translation"'
DOORS = "Open the door", "Close the door"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        *(
            (
                segmented(*DOORS, empty),
                segmented(*DOORS, ("Ouvrez la porte", ""), (' conf="Translated"', ' locked="true"')),
            )
            for empty in ("", "<target/>", ("", ""))
        ),
        (' m:locked="true"><source>Open the door</source>', None),
        ('><source><mrk mtype="protected">Open the door</mrk></source>', None),
        (
            '><source>Open <mrk mtype="protected">Notes</mrk></source>',
            f'><source>Open <mrk mtype="protected">Notes</mrk></source><target {DRAFT}>Ouvrez Remarques</target>',
        ),
        (
            ' approved="yes"><source>Open the door</source><target state="final" state-qualifier="rejected-tm"/>',
            ' approved="no"><source>Open the door</source><target state="translated">Ouvrez la porte</target>',
        ),
        (
            ' m:confirmed="1"><source>Open the door!</source>',
            f' m:confirmed="0"><source>Open the door!</source><target {DRAFT}>Ouvrez la porte</target>',
        ),
    ],
)
def test_xliff_1(fill, before, after):
    text = XLIFF_1.format('<trans-unit id="u"{}</trans-unit>')
    assert fill({"a.xlf": text.format(before)}) == text.format(after or before)


def test_xliff_2_stays_valid(fill):
    text = (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en"{}><file id="f">'
        '<unit id="1"><segment {}><source xml:space="preserve">Open the door</source>{}</segment></unit>'
        '<unit id="2"><segment{}><source>Close the door</source>{}</segment></unit>'
        '<unit id="3"><segment><source><sm id="m" translate="no"/>One file<em startRef="m"/></source></segment></unit>'
        "</file></xliff>"
    )
    result = fill({"a.xlf": text.format("", 'state="initial" subState="a:new"', "", "", "")})
    done = 'state="translated"'
    targets = '<target xml:space="preserve">Ouvrez la porte</target>', "<target>Fermez la porte</target>"
    assert result == text.format(' trgLang="fr"', done, targets[0], f" {done}", targets[1])
    schemas = TOOLS / "xliff-schemas"
    require(schemas.is_dir(), "XLIFF's schemas")
    xmlschema.XMLSchema(schemas / "xliff-core-2.0.xsd", allow="local").validate(result)


def test_a_read_only_message_stays_empty(fill):
    text = catalogue("fr", message("Open the door", "", "read-only"))
    assert fill({"fr.po": text}) == text


@pytest.mark.parametrize(
    ("language", "count", "names"),
    [
        ("lv", 3, "one other zero"),
        ("ru", 3, "one few many"),
        ("he", 2, "one other"),
        ("ga", 3, "one two other"),
        ("tr", 1, "other"),
        ("tr", 2, "one other"),
    ],
)
def test_qt_has_its_own_order_of_forms(language, count, names):
    assert form_names(language, count) == tuple(names.split())


def plural(language, translation):
    text = writers.qt([("%n files", "")], target=language).replace("<message>", '<message numerus="yes">')
    return text.replace("<translation></translation>", translation)


def forms(*texts, mark=' type="unfinished"'):
    return f"<translation{mark}>" + "".join(f"<numerusform>{text}</numerusform>" for text in texts) + "</translation>"


def test_qt_forms_come_from_those_for_the_same_numbers(tmp_path):
    rule = "nplurals=3; plural=(n == 0 ? 0 : n%10==1 && n%100!=11 ? 1 : 2);"
    memory = catalogue("lv", message(("%n files", "%n files"), ("%n failu", "%n fails", "%n faili")), rule=rule)
    text, _ = pretranslated(tmp_path, {"lv.po": memory, "a.ts": plural("lv", forms("", "", ""))})
    assert text == plural("lv", forms("%n fails", "%n faili", "%n failu", mark=""))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (forms("", ""), forms("%n fichiers", "%n fichiers")),
        (forms("%n dossier", ""), forms("%n dossier", "%n fichiers")),
        ('<translation type="unfinished"/>', forms("%n fichiers", "")),
    ],
)
def test_a_qt_plural_stays_unfinished_while_one_form_is_in_doubt(fill, before, after):
    assert fill({"a.ts": plural("fr", before)}) == plural("fr", after)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("Expected '{' in {0}", "'{' attendu dans l''objet {0}"),
        ("Use '{0}' here", "Utilisez '{0}' ici"),
        ("Use ''{0}'' here", "Utilisez ''{0}'' ici"),
        ("{0,choice,0#no files|1<{0} files}", "{0,choice,0#pas d''archive|1<{0} fichiers d''''archive}"),
    ],
)
def test_message_format(fill, tmp_path, source, target):
    files = {"m.properties": f"a=Open the door\nb={source}\n", "m_fr.properties": "a=Ouvrez la porte\n"}
    result = fill(files)
    assert result == f"a=Ouvrez la porte\nb={target}\n"
    assert findings(tmp_path, files | {"m_fr.properties": result}) == []


def test_a_cell_is_guarded_only_if_its_source_is_no_formula(fill):
    assert fill({"a.csv": "en,fr\n- Item,\nMinus five,\n"}) == "en,fr\n- Item,- Élément\nMinus five,'-5 degrés\n"


def test_android_keeps_cdata_and_defines_no_name_twice(fill):
    def resources(**strings):
        return (
            "<resources>\n" + "".join(f'<string name="{a}">{b}</string>\n' for a, b in strings.items()) + "</resources>"
        )

    cdata = "<![CDATA[Read <b>it</b>]]>"
    files = {
        "res/values/strings.xml": resources(a=cdata, b="Close the door", c=cdata),
        "res/values-fr/other.xml": resources(b="Fermez"),
        "res/values-fr/strings.xml": resources(a=""),
    }
    assert fill(files) == resources(**dict.fromkeys("ac", "<![CDATA[Lisez <b>l\\'aide</b>]]>"))


def test_a_string_set_is_neither_filled_again_nor_given_another_shape(fill):
    def phrases(language, text):
        return {"localizations": {language: {"stringSet": {"state": "translated", "values": [text]}}}}

    strings = {"Open the door": phrases("fr", "Ouvre"), "Close the door": phrases("de", "Schließe")}
    text = json.dumps({"sourceLanguage": "en", "strings": strings}, indent=2)
    assert fill({"a.xcstrings": text}) == text


@pytest.mark.parametrize("before", [{}, {"n_one": "Un fichier", "n_other": "Des fichiers"}])
def test_i18next_needs_many(fill, tmp_path, before):
    files = {"en.json": json.dumps({"n_one": "One file", "n_other": "Many files"}), "fr.json": json.dumps(before)}
    result = fill(files)
    assert json.loads(result) == {"n_one": "Un fichier", "n_many": "Des fichiers", "n_other": "Des fichiers"}
    assert ["“many”" in finding for finding in told(findings(tmp_path, files))] == [True] * bool(before)
    assert findings(tmp_path, files | {"fr.json": result}) == []


@pytest.mark.parametrize(
    ("language", "stored", "translated", "new", "repaired"),
    [
        ("fr", "$1,250.50", "1 250,50 $", "$2,399.99", "2 399,99 $"),
        ("fr", "$5", "5 $", "$12,750.5", "12\u202f750,5 $"),
        ("fr", "1,250", "1\u00a0250", "80", "80"),
        ("de", "500", "500", "1,234,567", "1.234.567"),
        ("de", "1.5", "1,5", "2,000.25", "2.000,25"),
        ("de", "3.1", "3.1", "4.2", "4.2"),
        ("de", "1.2.3", "1.2.3", "2.0.10", "2.0.10"),
        ("de", "1999", "1999", "2027", "2027"),
        ("ja", "$500", "$500", "$7", "$7"),
        ("ar", "30", "٣٠", "45", "٤٥"),
        ("fa", "2.5", "۲٫۵", "10.75", "۱۰٫۷۵"),
    ],
)
def test_a_repaired_number_is_written_as_the_target_writes_numbers(
    engine_of, language, stored, translated, new, repaired
):
    frame = "The sum of the whole order is {} for now."
    engine = engine_of([(frame.format(stored), f"Total {translated} ici.")], target=language)
    assert engine.match(frame.format(new)).matches[0].repaired == f"Total {repaired} ici."


def test_an_attribute_ends_at_its_own_kind_of_quote(tmp_path):
    unit = "<trans-unit id='1' resname={}><source>{}</source><target>Non</target></trans-unit>"
    text = XLIFF_1.format(unit.format('"Don\'t save"', "Discard") + unit.format("'Say \"no\"'", "Refuse"))
    with transpot.load(writers.write(tmp_path / "a.xlf", text)) as engine:
        assert [engine.match(source).matches[0].key for source in ("Discard", "Refuse")] == ["Don't save", 'Say "no"']
