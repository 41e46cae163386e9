import shutil

import pytest

from support import SAMPLE, eventually, run, writers
from support.client import Client
from transpot.assist.checks import literals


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
    done = run("check", "a.po", cwd=project)
    lines = done.stdout.splitlines()
    assert done.returncode == 1 and len(lines) == len(CASES), done.stdout
    for line, (_, _, check, words) in zip(lines, CASES, strict=True):
        assert words in line and f"[{check}-" in line
    _, line, column, _ = lines[1].split(":", 3)
    assert (project / "a.po").read_text("utf-8").split("\n")[int(line) - 1][int(column) - 1 :].startswith("cryptage")
    options = [word for case in CASES[1:] for word in ("--ignore", case[2])]
    assert run("check", "a.po", *options, "--ignore", lines[0].rpartition("[")[2][:-1], cwd=project).returncode == 0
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
def test_local_conventions_are_no_findings(source, target):
    assert list(literals.findings(source, target, False)) == []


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
