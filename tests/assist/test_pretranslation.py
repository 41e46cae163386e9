import json
import os
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import srt
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import transpot
from support import keyed, parsers, run, writers
from support.reading import folder_of
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.text.edits import Edit, applied

ODD = [
    'Dites "a & b" <vite>',
    "l'écran \\ C:\\temp",
    "=SOMME(A1); fin, ou pas",
    "Deux\nlignes",
    "clé: valeur # non",
    "@tout ]]> {",
    "- oui 𝄞 猫",
    "true",
]
WORDS = "Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel".split()
MEMORY = {f"{word} comes {n} times": text for n, (word, text) in enumerate(zip(WORDS, ODD, strict=True))}
MEMORY |= {"Save the file": "Enregistrez le fichier", "Wait 30 seconds.": "Attendez 30 secondes.", "Close": "Fermer"}
HEADER = (
    'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
    '"Plural-Forms: nplurals=2; plural=(n > 1);\\n"\n\n'
)
XLIFF = '<xliff version="1.2" xmlns:sdl="s" xmlns:mq="m"><file source-language="en" target-language="fr"><body>{}</body></file></xliff>'


@pytest.fixture(scope="module")
def memory(tmp_path_factory):
    return writers.write(tmp_path_factory.mktemp("memory") / "m.tmx", writers.tmx(MEMORY.items()))


@pytest.fixture(scope="module")
def fill(memory, tmp_path_factory):
    """Writes files, and gives the last one's text as it is once pre-translated."""
    # The odd texts have slips, which would make drafts of them.
    writers.write(memory.with_name("transpot.toml"), 'ignore = ["spacing", "numbers"]')
    with transpot.load(memory, folder=memory.parent) as engine:

        def fill(files, least=None):
            name, text = list(files.items())[-1]
            path = folder_of(tmp_path_factory.mktemp("files"), files) / name
            result = engine.documents.pretranslate(Document(path, Buffer.of(text, "utf-32")), False, least)
            return applied(text, (Edit(*edit) for edit in result.edits))

        yield fill


def only_grows(before, after):
    letters = iter(after)
    return all(letter in letters for letter in before)


# By segment: its source, the white space around that, and what the file has for it.
SEGMENTS = st.lists(
    st.tuples(
        st.sampled_from([*list(MEMORY)[: len(ODD)], "Nothing is like this"]),
        st.sampled_from(["{}", "{}", "{}\n", "{} "]),
        st.sampled_from(["empty", "absent", "done"]),
    ),
    min_size=1,
    max_size=6,
    unique_by=lambda segment: segment[0],
)


def expected(segments):
    return [
        frame.format("Déjà fait") if state == "done" else frame.format(MEMORY[source]) if source in MEMORY else ""
        for source, frame, state in segments
    ]


def filled(targets):
    return {name: target for name, target in targets.items() if target}


@pytest.mark.parametrize("name", writers.EDITABLE)
@settings(max_examples=25)
@given(segments=SEGMENTS)
def test_another_parser_reads_a_bilingual_file_and_only_its_empty_targets_change(fill, name, segments):
    sources = [frame.format(source) for source, frame, _ in segments]
    targets = [frame.format("Déjà fait") if state == "done" else "" for _, frame, state in segments]
    before = writers.EDITABLE[name](list(zip(sources, targets, strict=True)))
    before = before.replace('"Language: fr\\n"\n', '"Language: fr\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n')
    after = fill({name: before})
    assert filled(parsers.BILINGUAL[name](after)) == filled(dict(zip(sources, expected(segments), strict=True)))
    assert only_grows(before, after)


@pytest.mark.parametrize("name", keyed.FORMATS)
@settings(max_examples=25)
@given(segments=SEGMENTS)
def test_another_parser_reads_a_keyed_file_and_only_its_empty_targets_change(fill, name, segments):
    # Our samples of these cannot hold white space at a text's end.
    is_bare = name in ("android", "fluent", "symfony")
    segments = [
        ("Close", "{}", "done"),
        *((source, "{}" if is_bare else frame, state) for source, frame, state in segments),
    ]
    keys = [f"key{letter}" for letter in "abcdefg"[: len(segments)]]
    sources = {key: frame.format(source) for key, (source, frame, _) in zip(keys, segments, strict=True)}
    targets = {
        key: frame.format("Déjà fait") if state == "done" else ""
        for key, (_, frame, state) in zip(keys, segments, strict=True)
        if state != "absent"
    }
    format_ = keyed.FORMATS[name]
    if name == "stringsdict":
        # French needs two forms.
        both = "<key>one</key><string>Un</string><key>other</key>"
        format_ = replace(format_, writer=lambda *given: keyed.stringsdict(*given).replace("<key>other</key>", both))
        sources = {key: text for key, text in sources.items() if key in targets}
        segments = [segment for segment in segments if segment[2] != "absent"]
    files = format_.texts(sources, targets)
    after = fill(files)
    assert filled(parsers.KEYED[name](after)) == filled(dict(zip(sources, expected(segments), strict=True)))
    assert only_grows(files[format_.target], after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('msgid "Save the file\\n"\nmsgstr ""\n', 'msgid "Save the file\\n"\nmsgstr "Enregistrez le fichier\\n"\n'),
        ('msgid ""\n"\\nClose: "\nmsgstr ""\n""\n', '#, fuzzy\nmsgid ""\n"\\nClose: "\nmsgstr "\\nFermer: "\n'),
        (
            '#: a.c:1\n#, c-format\n#| msgid "Wait"\nmsgid "Wait %d seconds."\nmsgstr ""\n',
            '#: a.c:1\n#, fuzzy, c-format\n#| msgid "Wait"\nmsgid "Wait %d seconds."\nmsgstr "Attendez %d secondes."\n',
        ),
        (
            '#, c-format\n#~ msgid "a"\n#~ msgstr "b"\n# Note\nmsgctxt ""\n"menu"\nmsgid "CLOSE"\nmsgstr ""\n',
            '#, c-format\n#~ msgid "a"\n#~ msgstr "b"\n# Note\n#, fuzzy\nmsgctxt ""\n"menu"\nmsgid "CLOSE"\nmsgstr "FERMER"\n',
        ),
        (
            'msgid "Close"\nmsgid_plural "Nothing is like this"\nmsgstr[0] ""\nmsgstr[1] ""\n',
            '#, fuzzy\nmsgid "Close"\nmsgid_plural "Nothing is like this"\nmsgstr[0] "Fermer"\nmsgstr[1] ""\n',
        ),
        ('#, fuzzy\nmsgid "Close"\nmsgstr "Fer"\n\nmsgid "Save the file"\nmsgstr " "\n', None),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_po(fill, before, after, line_end):
    result = fill({"a.po": (HEADER + before).replace("\n", line_end)})
    assert result == (HEADER + (after or before)).replace("\n", line_end)
    parsers.compiled(result)


SEGMENTED = (
    '<source>Close Wait 5 seconds. Other.</source><seg-source><g id="1"><mrk mtype="seg" mid="1">Close</mrk></g> '
    '<mrk mtype="seg" mid="2">Wait 5 seconds.</mrk> <mrk mtype="seg" mid="3">Other.</mrk></seg-source>'
)
MARKED = (
    '<g id="1"><mrk mtype="seg" mid="1">Fermer</mrk></g> <mrk mtype="seg" mid="2">Attendez 5 secondes.</mrk> '
    '<mrk mtype="seg" mid="3"></mrk>'
)
LEVELS = '<sdl:seg-defs><sdl:seg id="1"{}/><sdl:seg id="2"{}/><sdl:seg id="3"/></sdl:seg-defs>'
DRAFT = '<target state="needs-review-translation">'


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("><source>Close</source>", "><source>Close</source><target>Fermer</target>"),
        ("><source>CLOSE</source>", f"><source>CLOSE</source>{DRAFT}FERMER</target>"),
        ("><source>CLOSE</source><target/>", f"><source>CLOSE</source>{DRAFT}FERMER</target>"),
        (
            "><source>\n  Close\n  </source><target state='new'>\n  </target>",
            '><source>\n  Close\n  </source><target state="translated">Fermer</target>',
        ),
        (
            '><source><g id="1">Close</g></source>',
            f'><source><g id="1">Close</g></source>{DRAFT}<g id="1">Fermer</g></target>',
        ),
        (' translate="no"><source>Close</source>', None),
        ('><source>Close</source><target state="new">Close</target>', None),
        ('><source>Close</source><target><x id="1"/></target>', None),
        (
            "><source>Close</source><alt-trans><target>Clore</target></alt-trans>",
            "><source>Close</source><target>Fermer</target><alt-trans><target>Clore</target></alt-trans>",
        ),
        (
            ' mq:status="NotStarted"><source>Close</source><target></target>',
            ' mq:status="PreTranslated"><source>Close</source><target>Fermer</target>',
        ),
        (f">{SEGMENTED}", f">{SEGMENTED}{DRAFT}{MARKED}</target>"),
        (f">{SEGMENTED}<target></target>", f">{SEGMENTED}{DRAFT}{MARKED}</target>"),
        (
            f'>{SEGMENTED}<target><g id="1"><mrk mtype="seg" mid="1"/></g> <mrk mtype="seg" mid="2"></mrk> '
            f'<mrk mtype="seg" mid="3"></mrk></target>{LEVELS.format("", "")}',
            f">{SEGMENTED}<target>{MARKED}</target>" + LEVELS.format(' conf="Translated"', ' conf="Draft"'),
        ),
    ],
)
def test_xliff(fill, before, after):
    result = fill({"a.xlf": XLIFF.format(f'<trans-unit id="u"{before}</trans-unit>')})
    assert result == XLIFF.format(f'<trans-unit id="u"{after or before}</trans-unit>')
    ElementTree.fromstring(result)


def test_the_states_of_xliff_2_and_qt(fill):
    pairs = [("Close", ""), ("CLOSE", "")]
    units = ElementTree.fromstring(
        fill({"a.xliff": writers.xliff2(pairs).replace("<segment>", '<segment state="initial">')})
    )
    assert [(unit.get("state"), unit.findtext("target")) for unit in units.iter("segment")] == [
        ("translated", "Fermer"),
        ("initial", "FERMER"),
    ]
    text = writers.qt([*pairs, ("Save the file", "")]).replace(
        "<translation></translation>", '<translation type="unfinished"/>', 2
    )
    messages = ElementTree.fromstring(fill({"a.ts": text.replace("<translation>", '<translation type="vanished">')}))
    assert [(message.get("type"), message.text) for message in messages.iter("translation")] == [
        (None, "Fermer"),
        ("unfinished", "FERMER"),
        ("vanished", None),
    ]


def test_a_format_with_no_drafts_gets_only_what_is_done(fill):
    table = {"a.tsv": "en\tfr\nClose\nCLOSE\t\nWait 5 seconds.\t\n"}
    assert fill(table) == "en\tfr\nClose\tFermer\nCLOSE\t\nWait 5 seconds.\t\n"
    assert fill(table, 95) == fill(table)


def test_a_tmx_unit_gets_the_language_that_it_lacks(fill):
    text = writers.tmx([("Other", "Autre"), ("Close", "")])
    assert fill({"a.tmx": text.replace('<tuv xml:lang="fr"><seg></seg></tuv>', "")}) == text.replace(
        "<seg><", "<seg>Fermer<"
    )


def test_xcode_gets_languages_for_new_keys(fill):
    strings = {"Close": {}, "CLOSE": {"comment": "A button"}, "Save the file": {"shouldTranslate": False}}
    strings["x"] = {"localizations": {"fr": {"stringUnit": {"state": "translated", "value": "y"}}}}

    def catalogue():
        return json.dumps({"sourceLanguage": "en", "strings": strings}, indent=2, separators=(",", " : "))

    result = fill({"a.xcstrings": catalogue()})
    strings["Close"]["localizations"] = {"fr": {"stringUnit": {"state": "translated", "value": "Fermer"}}}
    strings["CLOSE"]["localizations"] = {"fr": {"stringUnit": {"state": "needs_review", "value": "FERMER"}}}
    assert result == catalogue()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", 'fr:\n  menu:\n    close: "Fermer"\n  "no": "Enregistrez le fichier"\n'),
        ("fr:", 'fr:\n  menu:\n    close: "Fermer"\n  "no": "Enregistrez le fichier"\n'),
        (
            "fr:\n  menu:\n    other: |\n      Autre\n\n  # The end\n  last: Fin\n",
            'fr:\n  menu:\n    other: |\n      Autre\n    close: "Fermer"\n\n  # The end\n  last: Fin\n  "no": "Enregistrez le fichier"\n',
        ),
    ],
)
def test_yaml_gets_the_keys_that_it_lacks(fill, before, after):
    source = "en:\n  menu:\n    close: Close\n    other: Other one\n  last: The last\n  'no': Save the file\n  list: [Close]\n"
    assert fill({"locales/en.yml": source, "locales/fr.yml": before}) == after
    assert yaml.safe_load(after)["fr"]["menu"]["close"] == "Fermer"


def test_android_gets_whole_entries_or_none(fill):
    def plurals(name, one, other):
        return f'  <plurals name="{name}"><item quantity="one">{one}</item><item quantity="other">{other}</item></plurals>\n'

    source = (
        '<resources xmlns:tools="t">\n  <string name="a" tools:ignore="Unused">"Close "</string>\n'
        f"{plurals('b', 'Close', 'Save the file')}{plurals('c', 'Close', 'Nothing is like this')}</resources>\n"
    )
    result = fill({"res/values/strings.xml": source, "res/values-fr/strings.xml": "<resources>\n</resources>\n"})
    added = '  <string name="a">Fermer\\u0020</string>\n' + plurals("b", "Fermer", "Enregistrez le fichier")
    assert result == f"<resources>\n{added}</resources>\n"


def test_empty_cues_are_filled(fill):
    def subtitles(*texts):
        return "".join(
            f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n{text and text + chr(10)}\n" for n, text in enumerate(texts, 1)
        )

    result = fill({"a.en.srt": subtitles("Close", "Other", "Save the file"), "a.fr.srt": subtitles("", "Autre", "")})
    assert [cue.content for cue in srt.parse(result)] == ["Fermer", "Autre", "Enregistrez le fichier"]


@pytest.mark.parametrize(
    ("before", "after"),
    [("fr; en\n ;Close\n", "fr; en\nFermer;Close\n"), ("fr;en\nFermer;\n", "fr;en\nFermer;Close\n")],
)
def test_a_table_is_filled_in_the_direction_that_it_lacks(memory, tmp_path, before, after):
    path = writers.write(tmp_path / "a.csv", before)
    assert run("pretranslate", path, "-m", memory, "--from", "en", "--to", "fr").stdout == after


def test_the_command_changes_no_file_unless_told(memory, tmp_path):
    before = HEADER + 'msgid "Close"\nmsgstr ""\n\nmsgid "Wait 5 seconds."\nmsgstr ""\n\nmsgid "Other"\nmsgstr ""\n'
    path = writers.write(tmp_path / "a.po", before)
    done = run("pretranslate", "a.po", "-m", memory, cwd=tmp_path)
    assert parsers.po(done.stdout) == {"Close": "Fermer", "Wait 5 seconds.": "Attendez 5 secondes."}
    assert done.stderr.endswith(f"Filled 2 of 3 empty targets. Marked as drafts: 1.\n  2 from {memory}.\n")
    run("pretranslate", "a.po", "-m", memory, "--min-score", 100, "-o", "b.po", cwd=tmp_path)
    assert parsers.po((tmp_path / "b.po").read_text()) == {"Close": "Fermer"}
    assert path.read_text() == before
    assert run("pretranslate", "a.po", "-m", memory, "--in-place", cwd=tmp_path).stdout == ""
    assert path.read_text() == done.stdout
    assert sorted(os.listdir(tmp_path)) == ["a.po", "b.po"]


@pytest.mark.parametrize(
    ("name", "encoding", "line_end", "written"),
    [
        ("a.tmx", "utf-16", "\r\n", ODD[6]),
        ("a.po", "utf-8-sig", "\r", ODD[6]),
        ("a.tmx", "iso-8859-1", "\r\n", "- oui &#119070; &#29483;"),
        ("a.po", "iso-8859-1", "\r\n", ""),
    ],
)
def test_the_encoding_and_the_line_ends_stay(memory, tmp_path, name, encoding, line_end, written):
    def content(first, second):
        text = writers.EDITABLE[name]([("Été", "Déjà"), ("Close", first), ("Golf comes 6 times", second)])
        text = text.replace('"Language', '"Content-Type: text/plain; charset=UTF-8\\n"\n"Language')
        text = text.replace("&amp;#", "&#")
        return text.replace("UTF-8", encoding.removesuffix("-sig")).replace("\n", line_end).encode(encoding)

    path = writers.write(tmp_path / name, content("", ""))
    done = run("pretranslate", path, "--in-place", "-m", memory)
    assert path.read_bytes() == content("Fermer", written)
    assert ("no characters for them: 1" in done.stderr) == (not written)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.po"], "missing.po: this file cannot be read"),
        (["notes.md"], "notes.md: it has no targets to fill"),
        (["locales/en.json", "--to", "fr"], "en.json: it has no targets to fill"),
        (["a.po", "--to", "de"], "a.po: it holds en → fr"),
        (["a.po", "-o", "b.po", "--in-place"], "not both"),
    ],
)
def test_what_cannot_be_pretranslated_says_why(memory, tmp_path, arguments, message):
    files = {"locales/en.json": '{"a": "Close"}', "locales/fr.json": "{}", "notes.md": "Close\n"}
    done = run(
        "pretranslate",
        *arguments,
        "-m",
        memory,
        cwd=folder_of(tmp_path, {**files, "a.po": writers.po([("Close", "")])}),
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
