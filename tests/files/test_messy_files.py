"""Files as other tools and their users leave them."""

import io
import json
import os
import re
import tarfile

import pytest

from support import run, writers
from support.reading import pairs_of, read, texts_in
from support.writers import write

PAIRS = [("cat, black", "chat noir"), ("tea", "thé; vert")]


@pytest.mark.parametrize(
    "text",
    [
        'en,fr\n"cat, black",chat noir\ntea,thé; vert\n',
        'cat, black;chat noir\ntea;"thé; vert"',
        "sep=|\nfr|en\nchat noir|cat, black\nthé; vert|tea\n",
        'Client terms;;\n;;\nID;Français;English\n1;chat noir;cat, black\n;;\n2;"thé; vert";tea\n',
        "German\tFrench (France)\tEN-gb\nKatze\tchat noir\tcat, black\n\n\tthé; vert\ttea\n",
        '"Target", "Source"\n"chat noir", "cat, black"\n"thé; vert", "tea"\n',
    ],
)
def test_tables(tmp_path, text):
    assert pairs_of(tmp_path / "terms.CSV", text.encode("cp1252")) == PAIRS


def test_a_table_of_three_languages_says_which_option_settles_it(tmp_path):
    done = run("read", write(tmp_path / "a.csv", "en,fr,de\ncat,chat,Katze\n"))
    assert done.returncode == 2 and "en → de (1 file), en → fr (1 file). Choose one with --to" in done.stderr


@pytest.mark.parametrize(
    "names", [("en.json", "fr.json"), ("en/app.json", "fr-FR/app.json"), ("app_en.arb", "app_fr.arb")]
)
def test_json_twins(tmp_path, names):
    write(
        tmp_path / names[0],
        '{"@@locale": "en", // note\n"menu": {"open": "Open", "n": 1,\n"days": ["Mon", "Tue"]}, "only": "x",\n"w": {"message": "\\u00e9 \\q", "description": "d"},}',
    )
    write(
        tmp_path / names[1],
        json.dumps(
            {
                "@@locale": "fr",
                "menu.days": ["lun", "mar"],
                "menu.open": "Ouvrir",
                "w": {"message": "è", "description": "d"},
            },
            indent=0,
        ),
    )
    for path in (tmp_path, tmp_path / names[1]):
        pairs, warnings = read(path, None, None)
        assert [(p.source, p.target, p.line) for p in pairs] == [
            ("Mon", "lun", 4),
            ("Tue", "mar", 5),
            ("Open", "Ouvrir", 7),
            ("é \\q", "è", 9),
        ]
        assert not warnings


def test_twins_in_archives(tmp_path):
    files = {"opus/c.eng": b"cat\n", "opus/c.fra": b"chat\n", "__MACOSX/._c.po": b"junk"}
    with tarfile.open(tmp_path / "a.tar.xz", "w:xz") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    assert pairs_of(tmp_path / "a.zip", writers.zipped(files)) == [("cat", "chat")]
    assert [pair.target for pair in read(tmp_path / "a.tar.xz")[0]] == ["chat"]


def test_mo_rules(tmp_path):
    data = writers.mo([("menu\x04tea", "thé"), ("day\0days", "jour\0jours")], order=">", encoding="iso-8859-1")
    assert pairs_of(tmp_path / "a.mo", data) == [("tea", "thé"), ("day", "jour"), ("days", "jours")]


def test_wordfast_rules(tmp_path):
    text = writers.wordfast([("A", "X"), ("gone", "parti")], "EN-01", "FR-FR").replace("\tX", "\t&tA;l&'92;eau&tB;")
    assert pairs_of(tmp_path / "a.txt", re.sub("20(?=.*gone)", "xx", text, count=1).encode("utf-16")) == [
        ("A", "l’eau")
    ]


def test_a_wordfast_memory_as_a_spreadsheet_saves_it(tmp_path):
    pairs = [('Say "A"', 'Dites "X"'), ("B", "Y")]
    rows = [row.split("\t") for row in writers.wordfast(pairs, "EN", "FR").splitlines()]
    quoted = ("\t".join('"' + cell.replace('"', '""') + '"' for cell in row) for row in [["Report"], *rows])
    assert pairs_of(tmp_path / "a.txt", "\r\n".join(quoted)) == pairs


def test_a_wordfast_row_with_shifted_columns_is_named(tmp_path):
    text = writers.wordfast([("A", "X"), ("B", "Y")], "EN", "FR").replace("\tA\t", "\tA\tand more\t")
    pairs, warnings = read(write(tmp_path / "a.txt", text), "en", "fr")
    assert [(pair.source, pair.target) for pair in pairs] == [("B", "Y")]
    assert "4 and 6 its languages" in str(warnings)


@pytest.mark.parametrize("before", ["# A note", "two = Deux"])
@pytest.mark.parametrize("name", ["1st", "été", "_one"])
def test_a_fluent_line_whose_name_is_not_allowed_is_named(tmp_path, before, name):
    write(tmp_path / "en" / "a.ftl", "two = Two\nthree = Three\n")
    write(tmp_path / "fr" / "a.ftl", f"{before}\n{name} = Un\nthree = Trois\n")
    pairs, warnings = read(tmp_path, "en", "fr")
    assert pairs[-1].target == "Trois"
    assert "a.ftl:2: this line is neither" in str(warnings)


def test_tbx_goes_by_concept_and_marks_deprecated_terms(tmp_path):
    text = """<tbx xml:lang="en"><text><body><conceptEntry><note>A pet</note>
    <langSec xml:lang="en"><termSec><term>cat</term></termSec></langSec><langSec xml:lang="de"><termSec><term>Katze</term></termSec></langSec>
    <langSec xml:lang="es"><termSec><term>gato</term></termSec><termSec><term>minino</term>
    <termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote><note>Childish</note></termSec></langSec></conceptEntry>
    <conceptEntry><langSec xml:lang="en"><termSec><term>dog</term></termSec></langSec>
    <langSec xml:lang="de"><termSec><term>Hund</term></termSec></langSec></conceptEntry></body></text></tbx>"""
    pairs, _ = read(write(tmp_path / "a.tbx", text), "en", "es")
    assert [(p.source, p.target, p.note, p.deprecated[1]) for p in pairs] == [
        ("cat", "gato", "A pet", False),
        ("cat", "minino", "Childish", True),
    ]


def test_an_omegat_project(tmp_path):
    write(
        tmp_path / "omegat.project",
        "<omegat><tm_dir>old</tm_dir><source_lang>EN-GB</source_lang><target_lang>FR</target_lang></omegat>",
    )
    for name in ("omegat/project_save.tmx", "old/auto/a.tmx", "project-level1.tmx", "source/a.tmx"):
        write(tmp_path / name, writers.tmx([(name, "x")]))
    write(tmp_path / "glossary" / "terms.txt", "# Glossary\tin tab-separated format\ncat\tchat\tA pet\n")
    assert [pair.source for pair in read(tmp_path, None, None)[0]] == [
        "omegat/project_save.tmx",
        "old/auto/a.tmx",
        "cat",
    ]
    assert run("index", cwd=tmp_path).stdout.startswith("2 pairs from 2 files, 1 glossary term")


def test_an_omegat_project_that_names_a_folder_out_of_reach(tmp_path):
    write(tmp_path / "omegat.project", f"<omegat><tm_dir>{'x' * 300}</tm_dir></omegat>")
    write(tmp_path / "omegat/project_save.tmx", writers.tmx(PAIRS))
    pairs, warnings = read(tmp_path)
    assert len(pairs) == 2
    assert os.name == "nt" or "this folder cannot be read" in str(warnings)


@pytest.mark.parametrize("command", ["analyze {}", "align {} {} --from en --to fr"])
def test_a_name_that_no_file_can_have(tmp_path, command):
    done = run(*command.replace("{}", "x" * 300).split(), cwd=tmp_path)
    assert done.returncode == 2 and "there is no such file or folder" in done.stderr


def test_a_control_character_costs_one_warning(tmp_path):
    pairs, warnings = read(write(tmp_path / "a.tmx", writers.tmx([("a", "b"), ("c\x02", "d"), ("e & f", "g")])))
    assert [pair.source for pair in pairs] == ["a", "c", "e & f"]
    assert warnings == [f"{tmp_path / 'a.tmx'}:4: the character U+0002 is not allowed in text. It is dropped."]


def test_an_unclosed_seg_costs_its_own_unit(tmp_path):
    text = writers.tmx([(f"s{n} &", f"t{n}") for n in range(15)]).replace("t9</seg>", "t9")
    pairs, (warning,) = read(write(tmp_path / "a.tmx", text))
    assert [pair.source for pair in pairs] == [f"s{n} &" for n in range(15) if n != 9]
    assert "a.tmx:12: this <seg> is not closed" in warning


def test_latin_1_before_the_charset_line(tmp_path):
    text = (
        '# René\nmsgid ""\nmsgstr "Content-Type: text/plain; charset=ISO-8859-1\\n"\n\nmsgid "coffee"\nmsgstr "café"\n'
    )
    assert pairs_of(tmp_path / "a.po", text.encode("latin-1")) == [("coffee", "café")]


def test_a_tmx_with_no_srclang(tmp_path):
    assert pairs_of(
        tmp_path / "a.tmx", writers.tmx([("Katze", "cat")], "de", "en").replace(' srclang="de"', ""), "en", "de"
    ) == [("cat", "Katze")]


def test_an_external_entity_is_never_loaded(tmp_path):
    secret = write(tmp_path / "secret", "classified").as_uri()
    doctype = f'<!DOCTYPE tmx SYSTEM "{secret}" [<!ENTITY x SYSTEM "{secret}"><!ENTITY us "Acme">]><tmx'
    text = writers.tmx([("X US", "b")]).replace("X US", "&x; &us;").replace("<tmx", doctype)
    pairs, (warning,) = read(write(tmp_path / "a.tmx", text))
    assert pairs[0].source == "&x; Acme" and "never loaded" in warning


@pytest.mark.slow
def test_reading_ten_times_the_units_takes_no_more_memory(tmp_path):
    import tracemalloc

    from transpot.files import registry
    from transpot.files.core.file import File
    from transpot.text.languages import Languages

    peaks = []
    for units in (2_000, 20_000):
        path = write(tmp_path / "a.tmx", writers.tmx([("word " * 40, "mot " * 40)] * units))
        tracemalloc.start()
        assert sum(1 for _ in registry.candidates(path.name)[0].pairs(File(path, Languages("en", "fr")))) == units
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize(
    "damage",
    [
        'msgd "Delete"\nmsgstr "Supprimer"',
        'msgd ""\n"Delete"\nmsgstr "Supprimer"',
        'msgstr "Supprimer"',
        '# A note\nmsgstr "Supprimer"',
        'msgid "Delete"\nmsgid_plura "Delete all"\nmsgstr[0] "Supprimer"\nmsgstr[1] "Tout supprimer"',
    ],
)
def test_a_msgstr_with_no_msgid_of_its_own_is_no_pair(tmp_path, damage):
    text = writers.po([("Keep", "Conserver")]) + f'\n{damage}\n\nmsgid "Last"\nmsgstr "Dernier"\n'
    pairs, warnings = read(writers.write(tmp_path / "a.po", text))
    assert [(pair.source, pair.target) for pair in pairs] == [("Keep", "Conserver"), ("Last", "Dernier")] and warnings


@pytest.mark.parametrize(
    ("rows", "pairs"),
    [
        ('"Name\tValue"\t"Nom\tValeur"', [("Name\tValue", "Nom\tValeur")]),
        ('Name\t"Nom\tet\nvaleur"', [("Name", "Nom\tet\nvaleur")]),
        ('"Open\tOuvrir"', [('"Open', 'Ouvrir"')]),
        ('"Open\tOuvrir\nInch"\tPouce', [('"Open', "Ouvrir"), ('Inch"', "Pouce")]),
    ],
)
def test_a_quoted_cell_may_hold_a_tab_and_a_stray_quote_swallows_none(tmp_path, rows, pairs):
    path = writers.write(tmp_path / "a.tsv", f"en\tfr\nOne\tUn\nTwo\tDeux\n{rows}\n")
    assert texts_in(path)[2:] == pairs


def test_a_code_that_holds_a_line_break_parts_words(tmp_path):
    text = writers.tmx([("Open@now", "Ouvrez@vite")]).replace("@", "<ph>&lt;br/&gt;</ph>")
    assert texts_in(writers.write(tmp_path / "a.tmx", text)) == [("Open now", "Ouvrez vite")]


def test_a_table_with_an_empty_source_column_says_so(tmp_path):
    pairs, (warning,) = read(writers.write(tmp_path / "a.csv", "en,fr\n,Ouvrir le fichier\n,Fermer le fichier\n"))
    assert not pairs and "source column is empty" in warning
