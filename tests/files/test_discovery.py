"""Which files are the memory, in which languages, and what is said of the others."""

import json
import os

import pytest

import transpot
from support import keyed, run, texts, writers
from support.reading import folder_of, read, texts_in
from support.writers import po, tmx, write
from transpot.files.core import archives
from transpot.files.discovery.finding import Finder
from transpot.settings import Settings

GERMAN = [
    "Der Kessel ist nicht heiß.",
    "Öffnen Sie das Ventil und warten Sie.",
    "Die Leitung wird mit dem Filter verbunden.",
]


def status(folder, *options):
    survey = json.loads(run("status", "--json", *options, cwd=folder).stdout)
    return survey | {
        "reasons": {entry["file"].replace(os.sep, "/"): entry["reason"] for entry in survey["passed_over"]}
    }


def by_locale(kind, codes):
    """A translation in each locale, which names its code."""
    if kind == "po":
        return {f"shop-pt/po/{code}.po": po([("Open it", f"In {code}")], target=code) for code in codes}
    if kind == "json":
        return {
            f"{code}.json": json.dumps({"a": "Open it" if code == "en" else f"In {code}"}) for code in ("en", *codes)
        }
    if kind == "xliff":
        files = (
            writers.xliff([("Open it", f"In {code}")], target=code).partition(">")[2].replace("</xliff>", "")
            for code in codes
        )
        return {"a.xlf": f"<xliff>{''.join(files)}</xliff>"}
    if kind == "tmx":
        units = (tmx([("Open it", f"In {code}")], target=code).split("\n")[2] for code in codes)
        return {"a.tmx": f'<tmx><header srclang="en"/>{"".join(units)}</tmx>'}
    return {
        "a.tsv": "\t".join(["en", *codes]) + "\n" + "\t".join(["Open it", *(f"In {code}" for code in codes)]) + "\n"
    }


@pytest.mark.parametrize("kind", ["po", "json", "xliff", "tmx", "table"])
@pytest.mark.parametrize(
    ("asked", "codes", "expected"),
    [
        ("zh-Hant", ["zh_CN", "zh_TW"], ["zh_TW"]),
        ("zh-TW", ["zh-Hans", "zh"], []),
        ("zh-HK", ["zh-Hans", "zh-Hant"], ["zh-Hant"]),
        ("zh", ["zh_TW", "zh_CN"], ["zh_CN"]),
        ("sr-Latn", ["sr", "sr@latin"], ["sr@latin"]),
        ("sr-Latn", ["sr", "de"], []),
        ("pt-BR", ["pt", "pt_BR"], ["pt_BR"]),
        ("pt", ["pt_BR", "pt_PT"], ["pt_PT"]),
        ("pt-BR", ["pt", "de"], ["pt"]),
        ("de-AT", ["de-CH", "de-DE"], ["de-DE"]),
        ("ru", ["en_GB", "ru"], ["ru"]),
        ("ar", ["ar-XB", "de"], []),
    ],
)
def test_the_locale_rule(tmp_path, kind, asked, codes, expected):
    pairs, _ = read(folder_of(tmp_path, by_locale(kind, codes)), "en", asked)
    assert [pair.target for pair in pairs] == [f"In {code}" for code in expected]


def test_an_untranslated_entry_gets_nothing_from_another_region(tmp_path):
    folder_of(
        tmp_path,
        {
            "a/pt.po": po([("Open", "Abrir o ficheiro")], target="pt"),
            "b/pt_BR.po": po([("Open", ""), ("No", "Não")], target="pt_BR"),
        },
    )
    assert texts_in(tmp_path, None, "pt-BR") == [("No", "Não")]


def test_one_locale_in_two_spellings_is_one_memory(tmp_path):
    folder_of(
        tmp_path,
        {
            "fr.po": po([("a", "1")]),
            "old.tmx": tmx([("b", "2")], "en-US", "fr-FR"),
            "fr_FR.po": po([("a", "1")], target="fr_FR"),
        },
    )
    assert sorted(texts_in(tmp_path, None, "fr")) == [("a", "1"), ("b", "2")]


def test_a_language_that_comes_late_in_a_tmx(tmp_path):
    late = tmx([("late", "spät")], target="de").split("\n")[2]
    path = write(tmp_path / "a.tmx", tmx([("word " * 20, "mot " * 20)] * 3000).replace("</body>", late + "</body>"))
    assert texts_in(path, None, "de") == [("late", "spät")]


def test_a_name_beats_a_wrong_header(tmp_path):
    folder_of(tmp_path, {"app-de.po": po([("Yes", "Ja")], target="de"), "app-nds.po": po([("Yes", "Jo")], target="de")})
    assert texts_in(tmp_path, None, "de") == [("Yes", "Ja")]
    pairs, (warning,) = read(tmp_path, None, "nds")
    assert pairs[0].target == "Jo" and "app-nds.po: its header says de, but its name says nds" in warning
    alone = write(tmp_path / "alone" / "de.po", po([(str(n), text) for n, text in enumerate(GERMAN)], target="fr"))
    assert len(read(alone, None, "de")[0]) == 3


def test_a_name_that_is_a_subject_does_not(tmp_path):
    folder_of(tmp_path, {f"{name}.po": po([(name, "Le module")]) for name in ("os", "io", "ast", "it", "json")})
    assert len(texts_in(tmp_path)) == 5


def test_a_source_with_the_wrong_label(tmp_path):
    write(tmp_path / "export.tmx", tmx([(text, "Texte") for text in GERMAN]))
    warning = "export.tmx: its source is not English: it seems to be German. If so, read it with --from de"
    assert warning in run("index", cwd=tmp_path).stderr
    done = run("read", "export.tmx", "--from", "de", cwd=tmp_path)
    assert (len(done.stdout.splitlines()), done.stderr) == (3, "")
    write(tmp_path / "good.tmx", tmx([("Der Motor", "Le moteur")], "de"))
    assert warning in run("index", cwd=tmp_path).stderr
    assert run("index", "--from", "de", cwd=tmp_path).stdout.startswith("4 pairs from 2 files, de → fr")


def test_sources_that_are_keys_get_a_warning(tmp_path):
    _, (warning,) = read(write(tmp_path / "a.po", po([(f"menu.item_{n}", "Un") for n in range(6)])))
    assert "its sources seem to be keys" in warning


def test_status_names_what_is_read_and_why_the_rest_is_not(tmp_path):
    prose = "This is the page that the team keeps for all of the systems."
    files = {
        "po/fr.po": po([("Yes", "Oui")]),
        "po/fr.mo": writers.mo([("Yes", "Oui")]),
        "po/en_XA.po": po([("Yes", "[Ŷéš]")], target="en_XA"),
        "po/new/fr.po": po([("Yes", "")]),
        "README.md": "# Tool\n\nHello to you.",
        "README.de.md": "# Werkzeug\n\nHallo an dich.",
        "data.csv": "id,ts,value\n1,17000,3\n2,17001,4\n",
        "people.csv": "name,city\nAnn Lee,Leeds\nBo Chen,York\n",
        "tsconfig.json": '{"target": "es2015", "outDir": "./dist"}',
        "tsconfig.es.json": '{"target": "es2022", "outDir": "./dist/es"}',
        "docs/index.md": prose,
        "docs/os/index.md": prose,
        "lang/it.json": '{"a": "Sì"}',
        "glossary.doc": "",
        "terms.docx": writers.docx(["x"]),
        ".gitignore": "/build\n*.bak.tmx\n/made/fr.json\n",
        "made/en.json": '{"a": "Yes"}',
        "made/fr.json": '{"a": "Généré"}',
        "build/fr.po": po([("Yes", "Construit")]),
        "a.bak.tmx": tmx([("Yes", "Vieux")]),
        "node_modules/a/fr.po": po([("Yes", "Tiers")]),
        "package.json": "{}",
        "src/main.ts": "export {}",
    }
    survey = status(folder_of(tmp_path, files))
    assert (survey["source"], survey["target"], survey["formats"]) == ("en", "fr", [{"format": "PO", "files": 1}])
    expected = {
        "po/fr.mo": "compiled from the PO file",
        "po/en_XA.po": "pseudo-locale",
        "po/new/fr.po": "no finished pair",
        "README.md": "no translation in fr",
        "README.de.md": "other languages",
        "data.csv": "no two columns of text",
        "people.csv": "nothing names its languages",
        "tsconfig.json": "settings or data",
        "tsconfig.es.json": "settings or data",
        "docs/index.md": "in English",
        "docs/os/index.md": "in English",
        "lang/it.json": "no twin",
        "glossary.doc": "Save it as DOCX",
        "terms.docx": "--glossary",
        "build": ".gitignore",
        "a.bak.tmx": ".gitignore",
        "node_modules": "dependencies",
    }
    assert survey["reasons"].keys() == expected.keys()
    assert [name for name in expected if expected[name] not in survey["reasons"][name]] == []
    done = run("status", cwd=tmp_path, env={"TRANSPOT_CACHE": str(tmp_path / ".cache")})
    assert "Languages: en → fr" in done.stdout and "  It is a pseudo-locale:\n    po" in done.stdout
    assert "glossary.doc" in done.stderr and not (tmp_path / ".cache").exists()
    with transpot.load(folder=tmp_path) as engine:
        engine.wait()
        assert {file.file.replace(os.sep, "/"): file.reason for file in engine.status().passed_over} == survey[
            "reasons"
        ]


def test_the_question_is_short_however_many_languages_there_are(tmp_path):
    codes = "af ar bg ca cs da de el es et eu fa fi fr gl he hi hr hu id it ja ko lt lv nl pl pt ro ru".split()
    message = run("lookup", "x", cwd=folder_of(tmp_path, by_locale("json", codes))).stderr
    assert "and 26 more, which `transpot status` lists. Choose one with --to." in message and len(message) < 220
    assert [pair["target"] for pair in status(tmp_path)["language_pairs"]] == codes


def test_the_ignore_files_of_the_repository_above_count(tmp_path):
    files = {".git/info/exclude": "mine/\n", ".gitignore": "dist/\n"}
    folder_of(tmp_path, files | {f"app/{name}/fr.po": po([(name, "x")]) for name in ("po", "dist", "mine")})
    assert texts_in(tmp_path / "app") == [("po", "x")]
    assert texts_in(tmp_path / "app" / "dist") == [("dist", "x")]


def test_a_save_reads_only_the_file_that_was_saved(tmp_path, monkeypatch):
    folder_of(tmp_path, {f"src/m{n}/{name}": "x" for n in range(20) for name in ("a.ts", "b.json", "c.txt")})
    folder_of(tmp_path, {f"po/{name}/fr.po": po([("a", "b")]) for name in ("one", "two")})
    keyed.FORMATS["json"].write(tmp_path, {"a": "Open"}, {"a": "Ouvrir"})
    finder = Finder(Settings((tmp_path,)))
    files = finder.find(print)
    touched, open_file, scandir = set(), archives.open_file, os.scandir
    monkeypatch.setattr(archives, "open_file", lambda path: touched.add(path) or open_file(path))
    monkeypatch.setattr(os, "scandir", lambda path: touched.add(path) or scandir(path))
    saved = write(tmp_path / "po/one/fr.tmp", po([("a", "new")])).replace(tmp_path / "po/one/fr.po")
    assert finder.find(print) is files and touched <= {saved, saved.parent}
    added = write(saved.with_name("de.po"), po([("a", "neu")], target="de"))
    assert len(finder.find(print)) == len(files) + 1 and touched <= {saved, saved.parent, added}
    write(saved, po([("a", "b")], "es"))
    assert {file.declared.source for file in finder.find(print)} == {"en", "es"}


def test_references_rank_after_the_project_and_choose_no_language(tmp_path, monkeypatch):
    others = [("the name", "le nom"), ("the text", "le texte")]
    write(tmp_path / "project" / "fr.po", po([*others, ("the folder", "le dossier"), ("this folder", "ce dossier")]))
    write(tmp_path / "client.tmx", tmx([("the folder", "le classeur")] * 2500))
    folder_of(
        tmp_path / "mine",
        {"fr.tmx": tmx([("the zebra", "le zèbre")]), "de.tmx": tmx([("the zebra", "das Zebra")], target="de")},
    )
    survey = status(tmp_path / "project", "--reference", "../client.tmx")
    assert [file["role"] for file in survey["read"]] == ["memory", "reference"]
    personal = write(tmp_path / "transpot" / "transpot.toml", 'reference = ["../mine", "../unplugged"]')
    monkeypatch.setattr("transpot.settings.personal_file", lambda: personal)
    warnings = []
    with transpot.load(folder=tmp_path / "project", reference="../client.tmx", on_warning=warnings.append) as engine:
        assert [match.target for match in engine.match("the folder").matches][:2] == ["le dossier", "le classeur"]
        assert texts(engine.lookup("folder")) == ["dossier", "classeur"]
        assert [match.target for match in engine.match("the zebra", min_score=100).matches] == ["le zèbre"]
    assert len(warnings) == 1 and "unplugged" in warnings[0]
    write(personal, 'to = "fr"')
    with pytest.raises(transpot.TranspotError, match="only `reference` is read here"):
        transpot.load(folder=tmp_path / "project")
