"""`transpot check`: what it takes, what it prints, and what silences it."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT, require, run, writers
from support.checking import catalogue, message
from support.projects import DATA
from support.reading import folder_of

BROKEN = message("Open %s", "Ouvrir %d")
SLIP = message("The disk is full.", "Le disque est plein")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    writers.write(folder / "po, new" / "fr.po", catalogue("fr", BROKEN, SLIP))
    writers.write(folder / "locales" / "en.json", '{"a": "Hello {name}", "b": "Good night"}')
    writers.write(folder / "locales" / "de.json", '{"a": "Hallo {Name}", "b": "Gute Nacht"}')
    return folder


def test_with_no_file_it_takes_the_project_in_all_its_languages(project):
    done = run("check", cwd=project)
    assert [line.partition(" [")[0] for line in done.stdout.splitlines()] == [
        f"locales{os.sep}de.json:1:14: error: The source has the placeholder {{name}}; this has {{Name}}.",
        f"po, new{os.sep}fr.po:5:16: error: The source has the placeholder %s; this has %d.",
        f"po, new{os.sep}fr.po:8:23: The source ends with a full stop, and this does not.",
    ]
    assert done.returncode == 1 and "3 findings in 4 pairs, with 2 errors." in done.stderr
    assert run("check", "--to", "de", cwd=project).stdout.splitlines() == done.stdout.splitlines()[:1]


def test_errors_alone_need_no_index(project, tmp_path):
    done = run("check", "--severity", "error", cwd=project, env={"TRANSPOT_CACHE": str(tmp_path / "cache")})
    assert len(done.stdout.splitlines()) == 2 and not (tmp_path / "cache").exists()


def test_json(project):
    report = json.loads(run("check", "--to", "fr", "--format", "json", cwd=project).stdout)
    assert (report["pairs"], report["faults"]) == (2, [])
    assert report["findings"][0] == {
        "file": f"po, new{os.sep}fr.po",
        "line": 5,
        "column": 16,
        "end_line": 5,
        "end_column": 18,
        "check": "placeholders",
        "severity": "error",
        "message": "The source has the placeholder %s; this has %d.",
        "name": "placeholders-a65b6034",
    }


def test_sarif(project):
    log = json.loads(run("check", "--format", "sarif", cwd=project).stdout)
    (sarif,) = log["runs"]
    results = sarif["results"]
    assert log["version"] == "2.1.0" and [result["level"] for result in results] == ["error", "error", "warning"]
    assert {result["ruleId"] for result in results} < {rule["id"] for rule in sarif["tool"]["driver"]["rules"]}
    assert results[0]["message"]["text"] == "The source has the placeholder {{name}}; this has {{Name}}."
    assert results[1]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "po%2C%20new/fr.po"},
        "region": {"startLine": 5, "startColumn": 16, "endLine": 5, "endColumn": 18},
    }


def test_github_annotations(project):
    first, second = run("check", "--to", "fr", "--format", "github", cwd=project).stdout.splitlines()
    assert first == (
        "::error file=po%2C new/fr.po,line=5,endLine=5,col=16,endColumn=18,title=placeholders-a65b6034"
        "::The source has the placeholder %25s; this has %25d."
    )
    assert second.startswith("::warning file=")


def test_a_file_that_cannot_be_read_is_a_fault_in_every_format(tmp_path):
    writers.write(tmp_path / "fr.po", catalogue("fr", message("Open", "Ouvrir")))
    (tmp_path / "old.xlsx").write_bytes(b"PK\3\4 and no more")
    for format_ in ("json", "sarif", "github"):
        done = run("check", "fr.po", "old.xlsx", "--format", format_, cwd=tmp_path)
        assert done.returncode == 2 and "old.xlsx" in done.stdout


# Each name is the one that version 1 of `.transpot-ignore` has for the finding.
FIRST_NAMES = [
    ("Open %s", "Ouvrir %d", "placeholders-a65b6034"),
    ("Copy %s to %s", "Copier", "placeholders-c445e367"),
    ("Copy %s to %d of {name}", "Copier %s", "placeholders-1f4477db"),
    ("Open it", "Ouvrir %s et {x}", "placeholders-f623b670"),
    ("Hello %{name}", "Bonjour", "placeholders-f80de311"),
    ("Hello {{name}}", "Bonjour {{nom}}", "placeholders-4afada72"),
    ("Copy %1$s to %2$s", "Copier %1$s", "placeholders-475cd69d"),
    ("Press <b>here</b>", "Appuyez ici", "tags-85e4958b"),
    ("Line<br>two", "Ligne deux", "tags-3fedc97b"),
    ("Wait 30 minutes", "Attendez 20 minutes", "numbers-e874a8e9"),
    ("From 100 to 200", "De à", "numbers-32aaf9d3"),
    ("The hard disk is full", "Le disque est plein", "glossary-5b081f7d"),
    ("Turn encryption on", "Activez le cryptage", "deprecated-9f44c836"),
    ("The tape is full", "La bande est pleine", ""),
    ("The tape is full ", "La bande est saturée ", "consistency-97c02760"),
]


def test_the_first_names_of_findings_still_silence_them(tmp_path):
    shutil.copy(ROOT / "data" / "glossary.tsv", tmp_path)
    writers.write(tmp_path / "fr.po", catalogue("fr", *(message(*case[:2]) for case in FIRST_NAMES)))
    xliff = writers.xliff([("Press here now", "Appuyez ici")]).replace("here", '<g id="1">here</g>')
    writers.write(tmp_path / "a.xlf", xliff)
    names = [name for _, _, name in FIRST_NAMES if name] + ["tags-af02a3a4"]
    places = {tuple(line.split(":")[:2]) for line in run("check", cwd=tmp_path).stdout.splitlines()}
    assert len(places) == len(names)
    writers.write(tmp_path / ".transpot-ignore", "\n".join(names))
    assert run("check", cwd=tmp_path).stdout == ""


def test_over_stdio(workspace):
    params = {"source": "Open %s", "target": " Ouvrir %d"}
    request = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "check", "params": params})
    (finding,) = json.loads(run("stdio", cwd=workspace, stdin=request).stdout)["result"]["findings"]
    assert (finding["check"], finding["span"], finding["severity"]) == ("placeholders", [8, 10], "error")


@pytest.mark.slow
def test_the_pre_commit_hook(tmp_path):
    """With the program that is installed, where pre-commit would install it again."""
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8").replace("language: python", "language: system")
    require(shutil.which("git"), "git")
    local = "repos:\n- repo: local\n  hooks:\n" + "".join(f"  {line}\n" for line in hooks.splitlines())
    writers.write(tmp_path / ".pre-commit-config.yaml", local)
    writers.write(tmp_path / "package.json", '{"name": "app"}')

    def pre_commit(*arguments):
        command = [sys.executable, "-m", "pre_commit", *arguments]
        env = os.environ | {"PRE_COMMIT_HOME": str(tmp_path / ".git" / "pre-commit")}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, encoding="utf-8")

    def staged(*messages):
        writers.write(tmp_path / "fr.po", catalogue("fr", *messages))
        subprocess.run(["git", "add", "."], cwd=tmp_path, check=True)
        return pre_commit("run")

    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    assert pre_commit("validate-manifest", ROOT / ".pre-commit-hooks.yaml").returncode == 0
    passed = staged(SLIP)
    assert passed.returncode == 0 and "Passed" in passed.stdout
    failed = staged(SLIP, BROKEN)
    assert failed.returncode == 1 and "fr.po:8:16: error: " in failed.stdout


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("printf-order", [9, 13, 17]),
        ("plural-lost-number", [10, 14, 15]),
        ("icu", [4, 5]),
        ("percent-turkish", []),
        ("glossary-case", []),
        ("korean-particles", [4, 6, 7, 8]),
    ],
)
def test_reported_cases(name, lines):
    folder = DATA / "reports" / "checks" / name
    if not folder.exists():
        pytest.skip("the public data is absent")
    findings = json.loads(run("check", "--format", "json", cwd=folder).stdout)["findings"]
    assert [finding["line"] for finding in findings] == lines


@pytest.mark.parametrize(
    ("files", "status"),
    [
        ({"fr.po": ""}, 2),
        ({"a.csv": "en,fr\n,Ouvrir le fichier\n,Fermer le fichier\n"}, 2),
        ({"a.xlf": writers.xliff([("Open", "Ouvrir")]).replace("trans-unit", "transunit")}, 2),
        ({"a.tmx": writers.tmx([("Open", "Ouvrir")]).replace("seg>", "text>"), "b.po": writers.po([("A", "Un")])}, 2),
        ({"en.json": '{"a": "Open the file"}', "fr.json": '{"app": {"a": "Ouvrir le fichier"}}'}, 2),
        ({"fr.po": writers.po([("Open", "")])}, 0),
        ({"en.json": '{"a": "Open the file"}', "fr.json": "{}"}, 0),
        ({"a.po": writers.po([]), "b.po": writers.po([("Open", "Ouvrir")])}, 0),
    ],
)
def test_it_passes_only_on_files_that_it_understands(tmp_path, files, status):
    done = run("check", "--severity", "error", cwd=folder_of(tmp_path, files))
    assert done.returncode == status, done.stderr
    assert ("warning" in done.stderr) == bool(status)
