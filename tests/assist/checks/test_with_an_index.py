"""The checks that need the memory or the glossary."""

import json
import shutil

import pytest

import transpot
from support import SAMPLE, eventually, run, writers
from support.checking import catalogue, message
from support.client import Client


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checks")
    for name in ("memory.tsv", "glossary.tsv"):
        shutil.copy(SAMPLE / name, folder)
    writers.write(folder / "transpot.toml", 'memory = "memory.tsv"\nglossary = "glossary.tsv"')
    return folder


CASES = [
    ("Update the firmware now.", "Mettez le firmware à jour.", "glossary", "as “micrologiciel”; this has “firmware”"),
    ("Turn encryption on.", "Activez le cryptage.", "deprecated", "Use “chiffrement”"),
    ("Enter your new password.", "Saisissez votre nouveau nom de fichier.", "habit", "the memory has “mot de passe”"),
    (
        "The hard disk is full.",
        "Le disque dur est saturé.",
        "consistency",
        "“Le disque dur est plein.” in memory.tsv:3",
    ),
    ("Wait 30 minutes.", "Attendez 20 minutes.", "numbers", "the number 30; this has 20"),
    ("Open %s", "Ouvrir %d", "placeholders", "%s; this has %d"),
    ("Press <b>here</b>", "Appuyez ici", "tags", "<b>, </b> are missing"),
]


def test_each_check_and_its_switches(project):
    writers.write(project / "a.po", writers.po([case[:2] for case in CASES]))
    done = run("check", "a.po", "--enable", "habit", cwd=project)
    lines = done.stdout.splitlines()
    assert done.returncode == 1 and len(lines) == len(CASES), done.stdout
    for line, (_, _, check, words) in zip(lines, CASES, strict=True):
        assert words in line and f"[{check}-" in line
    _, line, column, _ = lines[1].split(":", 3)
    assert (project / "a.po").read_text("utf-8").split("\n")[int(line) - 1][int(column) - 1 :].startswith("cryptage")
    options = [word for case in CASES[1:] for word in ("--ignore", case[2])]
    options += ["--enable", "habit", "--ignore", lines[0].rpartition("[")[2][:-1]]
    assert run("check", "a.po", *options, cwd=project).returncode == 0
    assert "Did you mean 'habit'" in run("check", "a.po", "--ignore", "habits", cwd=project).stderr


def test_inflection_plurals_and_contexts_are_no_findings(tmp_path):
    writers.write(tmp_path / "glossary.tsv", "en\tit\nhard disk\tdisco rigido\n")
    entries = [
        'msgid "Two hard disks"\nmsgstr "Due dischi rigidi"',
        'msgctxt "verb"\nmsgid "Open"\nmsgstr "Apri"',
        'msgctxt "state"\nmsgid "Open"\nmsgstr "Aperto"',
    ]
    entries.append('msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] "un file"\nmsgstr[1] "%d file"')
    writers.write(tmp_path / "it.po", "\n\n".join(entries))
    done = run("check", "it.po", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "") and "0 findings in 5 pairs" in done.stderr


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("1,000.5 MB", "1 000,5 Mo"),
        ("page 25", "صفحة ٢٥"),
        ("3 days", "trois jours"),
        ("%s of %d", "%2$d de %1$s"),
        ("50% sure", "sûr à 50 %"),
        ('<a title="Go">x</a>', '<a title="Va">x</a>'),
        ("<none>", "<aucun>"),
    ],
)
def test_local_conventions_are_no_findings(engine, source, target):
    assert engine.check(source, target).findings == ()


def test_inline_codes_of_xliff(project):
    text = writers.xliff([("Press here now", "Appuyez ici")]).replace("here", '<g id="1">here</g>')
    assert 'the tag <g id="1">' in run("check", writers.write(project / "b.xlf", text), cwd=project).stdout


def test_diagnostics_are_fixed_and_silenced_in_an_editor(project, tmp_path):
    shutil.copytree(project, folder := tmp_path / "own")
    with Client(folder) as client:

        def published(count):
            return eventually(
                lambda: [
                    n for n in client.noted("textDocument/publishDiagnostics")[-1:] if len(n["diagnostics"]) == count
                ]
            )[0]["diagnostics"]

        at = client.open("new.po", 'msgid "😀 Turn \\"encryption\\" on."\nmsgstr "😀 Activez le \\"Cryp‸tage\\"."')
        (found,) = published(1)
        assert client.text[slice(*client.stretch(found["range"]))] == "Cryptage"
        fix, silence, *_ = client.call("textDocument/codeAction", **at, context={"diagnostics": []})
        assert client.applied(fix["edit"]["changes"][client.uri][0]).endswith('le \\"Chiffrement\\"."')
        client.call(
            "workspace/executeCommand", command=silence["command"]["command"], arguments=silence["command"]["arguments"]
        )
        assert published(0) == [] and (folder / ".transpot-ignore").read_text() == found["code"] + "\n"


def checked(folder, files, *options):
    """Each finding's file, line and check."""
    for name, text in files.items():
        writers.write(folder / name, text)
    findings = json.loads(run("check", "--format", "json", *options, cwd=folder).stdout)["findings"]
    return [(finding["file"], finding["line"], finding["check"]) for finding in findings]


def test_habit_runs_only_when_it_is_asked_for(project, tmp_path):
    shutil.copytree(project, folder := tmp_path / "own")
    files = {"new.po": writers.po([CASES[2][:2]])}
    assert checked(folder, files, "new.po") == []
    assert checked(folder, files, "new.po", "--thorough") == [("new.po", 7, "habit")]
    files["transpot.toml"] = 'memory = "memory.tsv"\nenable = ["habit"]'
    assert checked(folder, files, "new.po") == [("new.po", 7, "habit")]
    assert "Did you mean 'habit'" in run("check", "--enable", "habits", cwd=folder).stderr


def test_a_term_applies_only_where_it_is_that_term(tmp_path):
    terms = [("ALT", "Alt-Taste"), ("US", "USA"), ("mail", "Post"), ("disk", "Scheibe"), ("hard disk", "Festplatte")]
    pairs = [
        ("Give the alt text", "Den Ersatztext angeben"),
        ("Write to us", "Schreiben Sie uns"),
        ("Send an e-mail", "Eine Nachricht senden"),
        ("The mailbox is full", "Das Fach ist voll"),
        ("The hard disk is full", "Die Festplatte ist voll"),
        ("Hold ALT down", "Die Wahltaste halten"),
        ("The mail is late", "Die Sendung ist spät"),
    ]
    files = {"glossary.csv": writers.table(terms, "en", "de", ","), "de.po": writers.po(pairs, target="de")}
    assert checked(tmp_path, files) == [("de.po", 22, "glossary"), ("de.po", 25, "glossary")]


def test_a_korean_term_is_known_under_its_particles(tmp_path):
    terms = [("창", "window"), ("폴더", "folder")]
    pairs = [
        ("창을 닫으세요.", "Close the window."),
        ("창이 열려 있습니다.", "The pane is open."),
        ("창고를 비우세요.", "Empty the store."),
        ("폴더를 여세요.", "Open the directory."),
        ("폴더 삭제", "Delete directory"),
    ]
    files = {"glossary.csv": writers.table(terms, "ko", "en", ","), "m.tmx": writers.tmx(pairs, "ko", "en")}
    assert checked(tmp_path, files) == [("m.tmx", line, "glossary") for line in (4, 6, 7)]
    with transpot.load(folder=tmp_path) as engine:
        for text, term in (("창을 닫으세요.", "window"), ("폴더를 여세요.", "folder")):
            first = engine.hover(text, 0).translations[0]
            assert (first.text, first.status) == (term, "approved")


def test_consistency_spares_single_words_and_contexts(tmp_path):
    first = [message("Open", "Öffnen"), message("The door is open", "Die Tür ist offen")]
    first.append('msgctxt "verb"\n' + message("Back up", "Sichern"))
    second = [message("Open", "Offen"), 'msgctxt "car"\n' + message("Back up", "Zurücksetzen")]
    second.append(message("The door is open", "Die Tür steht offen"))
    files = {"a.po": catalogue("de", *first), "b.po": catalogue("de", *second)}
    assert checked(tmp_path, files) == [("b.po", 12, "consistency")]


AFFIXES = "SET UTF-8\nTRY aeinrst\nICONV 1\nICONV ﬁ fi\nSFX S Y 1\nSFX S 0 s .\n"
WORDS = ["ouvrez", "fermez", "fichier/S", "dossier/S", "voici", "copiez"]


def dictionary(stem):
    writers.write(stem.with_suffix(".aff"), AFFIXES)
    return writers.write(stem.with_suffix(".dic"), "\n".join([str(len(WORDS)), *WORDS]))


def test_spelling_accepts_the_words_of_the_memory_and_the_glossary(tmp_path):
    pairs = [
        ("Open the files", "Ouvrez les ﬁchiers"),
        ("Close the file", "Fermez le fichier"),
        ("Copy the file", "Copiez le fihcier"),
        ("Here is a scanner", "Voici un dossiar"),
        ("Open the holder", "Ouvrez le dossoir"),
        ("Close the holder", "Fermez le dossoir"),
        ("Open Fichler", "Ouvrez Fichler"),
        ("Open the folder", "Ouvrez le dossier"),
    ]
    files = {"fr.po": writers.po(pairs), "glossary.tsv": writers.table([("scanner", "dossiar")])}
    folder = tmp_path / "project"
    assert checked(folder, files) == []
    named = dictionary(tmp_path / "words" / "fr_FR")
    assert checked(folder, files, "--dictionary", named) == [("fr.po", 13, "spelling")]
    installed = run("check", cwd=folder, env={"DICPATH": str(named.parent)}).stdout
    assert "fr.po:13:19: “fihcier” is not in the dictionary. Did you mean “fichier”?" in installed

    with Client(folder, settings={"dictionary": [str(named)]}) as client:
        at = client.open("new.po", writers.po([("A file", "Un fic‸iher")]))
        eventually(client.diagnostics)
        fix = client.call("textDocument/codeAction", **at, context={"diagnostics": []})[0]
        assert client.applied(fix["edit"]["changes"][client.uri][0]).endswith('"Un fichier"\n')


def test_a_dictionary_that_cannot_be_used_is_named(tmp_path):
    writers.write(tmp_path / "fr.po", writers.po([("Copy the file", "Copiez le fihcier")]))
    assert "there is no Hunspell dictionary" in run("check", "--dictionary", "fr.dic", cwd=tmp_path).stderr
    writers.write(dictionary(tmp_path / "fr").with_suffix(".aff"), "SET NONE-8\nSFX S Y x\n")
    done = run("check", "--dictionary", "fr.dic", cwd=tmp_path)
    assert done.returncode == 0 and "fr.dic: this dictionary cannot be read" in done.stderr
