"""No command harms a user's file."""

import codecs
import gzip
import json
import os
import random
import shutil
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import openpyxl
import pytest

from support import SAMPLE, TRANSPOT, run, run_process, sample_pairs, writers
from support.client import Client
from transpot.base.replacing import update_file, write_file
from transpot.errors import TranspotError

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and resource limits")
ENGLISH = "Check the hard disk. Then open the file.\n"
FRENCH = "Vérifiez le disque dur. Puis ouvrez le fichier.\n"
UNTRANSLATED = writers.po([(sample_pairs()[0][0], "")])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def read(path):
    return [(row["source"], row["target"]) for row in map(json.loads, run("read", path).stdout.splitlines())]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    shutil.copy(SAMPLE / "memory.tsv", folder)
    files = {
        "glossary.csv": "en,fr\nhard disk,disque dur\n",
        "transpot.toml": 'to = "fr"\n',
        "texts/en/guide.txt": ENGLISH,
        "texts/fr/guide.txt": FRENCH,
        "new.po": UNTRANSLATED,
        "locales/en.json": '{"a": "Open the file", "b": "Check the hard disk."}',
        "locales/fr.json": '{"a": "Ouvrez le fichier"}',
        "old.zip": writers.zipped({"old.tmx": writers.tmx(sample_pairs()[:3])}),
        ".hidden/damaged.tmx": "<html>",
    }
    for name, content in files.items():
        writers.write(folder / name, content)
    if os.name == "posix":
        (folder / ".hidden/soft.csv").symlink_to(folder / "memory.tsv")
        (folder / ".hidden/hard.csv").hardlink_to(folder / "glossary.csv")
        (folder / ".hidden/up").symlink_to(folder / "texts/en")
    return folder


@pytest.mark.parametrize(
    "command",
    [
        "terms -o memory.tsv",
        "terms -o texts/../glossary.csv",
        "terms -m memory.tsv --glossary glossary.csv -o ./glossary.csv",
        "terms -m *.tsv -o memory.tsv",
        "terms -m new.po --reference memory.tsv -o memory.tsv",
        "terms -m memory.tsv -m .hidden/damaged.tmx -o .hidden/damaged.tmx",
        "terms -o old.zip",
        "terms -o transpot.toml",
        "terms -o locales/en.json",
        "terms --source-corpus texts/en -o texts/en/guide.txt",
        "terms texts/en/guide.txt --format moses -o texts/en/guide.txt",
        "align texts/en/guide.txt texts/fr/guide.txt -o texts/fr/guide.txt",
        "align texts/en texts/fr -o texts/en/guide.txt",
        "align texts/en texts/fr --glossary glossary.csv -o glossary.csv",
        "pretranslate new.po -o new.po",
        "pretranslate new.po -o memory.tsv",
        "pretranslate locales/fr.json -m memory.tsv -o locales/en.json",
        pytest.param("terms -o .hidden/soft.csv", marks=posix),
        pytest.param("terms -o .hidden/hard.csv", marks=posix),
        pytest.param("terms -o .hidden/up/../../memory.tsv", marks=posix),
        pytest.param("terms -o absent/../memory.tsv", marks=posix),
    ],
)
def test_an_output_that_is_an_input_is_refused(project, command):
    before = contents(project)
    done = run(*command.split(), cwd=project)
    assert done.returncode == 2 and "this is one of the inputs" in done.stderr
    assert contents(project) == before


def test_standard_output_is_not_added_to_an_input(project):
    before = contents(project)
    with (project / "memory.tsv").open("ab") as memory:
        done = subprocess.run([*TRANSPOT, "terms"], cwd=project, stdout=memory, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "this is one of the inputs" in done.stderr
    assert contents(project) == before


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("a.csv", [], "\ufeffen,fr,"),
        ("a.TSV", [], "\ufeffen\tfr\t"),
        ("a.tbx", [], "<?xml"),
        ("a.xlsx", [], "PK"),
        ("a.tsv.gz", [], "\x1f"),
        ("a.tbx", ["--format", "csv"], "\ufeffen,fr,"),
        ("a.txt", [], "\ufeffen,fr,"),
    ],
)
def test_the_extension_chooses_the_format_of_a_term_list(workspace, tmp_path, name, options, start):
    assert run("terms", "--limit", 20, "-o", tmp_path / name, *options, cwd=workspace).returncode == 0
    assert (tmp_path / name).read_bytes().startswith(start.encode())
    if not options and name != "a.txt":
        assert ("hard disk", "disque dur") in read(tmp_path / name)


@pytest.mark.parametrize("name", ["a.tmx", "a.csv", "a.tsv", "a.xlsx", "a.jsonl"])
def test_the_extension_chooses_the_format_of_an_alignment(project, tmp_path, name):
    run("align", "texts/en", "texts/fr", "-o", tmp_path / name, cwd=project)
    if name == "a.jsonl":
        assert (tmp_path / name).read_text().split() == ["[[0],[0]]", "[[1],[1]]"]
    else:
        assert read(tmp_path / name)[1] == ("Then open the file.", "Puis ouvrez le fichier.")


@pytest.mark.parametrize(
    ("command", "name", "cause"),
    [
        ("terms --limit 5", "a.xls", "writes no .xls file"),
        ("terms --format csv", "a.ods", "writes no .ods file"),
        ("align texts/en texts/fr", "a.docx", "writes no .docx file"),
        ("pretranslate new.po", "a.xlf", "the format of new.po"),
    ],
)
def test_the_extension_of_another_format_is_refused(project, tmp_path, command, name, cause):
    done = run(*command.split(), "-o", tmp_path / name, cwd=project)
    assert done.returncode == 2 and cause in done.stderr
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    ("command", "name", "old"),
    [
        (
            "pretranslate new.po",
            "a.po",
            writers.po([("A week", "Une semaine")]).replace("\nmsgid", "\n#, fuzzy\nmsgid"),
        ),
        ("terms --limit 5", "words.csv", "en,fr\nhard disk,disque dur\n"),
        ("terms --limit 5", "a.xlsx", writers.xlsx([("hard disk", "disque dur"), ("cable", "câble")])),
        ("align texts/en texts/fr", "a.tmx", writers.tmx([("A week", "Eine Woche")], target="de")),
    ],
    ids=["drafts", "table", "workbook", "memory"],
)
def test_a_translation_or_a_glossary_is_replaced_only_by_force(project, tmp_path, command, name, old):
    path = writers.write(tmp_path / name, old)
    before = path.read_bytes()
    done = run(*command.split(), "-o", path, cwd=project)
    assert (done.returncode, path.read_bytes()) == (2, before) and "--force" in done.stderr
    assert run(*command.split(), "-o", path, "--force", cwd=project).returncode == 0
    assert path.read_bytes() != before


def test_an_unreviewed_term_list_is_replaced_unasked(project, tmp_path):
    for limit in (5, 2):
        assert run("terms", "--limit", limit, "-o", tmp_path / "a.csv", cwd=project).returncode == 0
        assert len((tmp_path / "a.csv").read_text("utf-8").splitlines()) == limit + 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has /dev/full")
@pytest.mark.parametrize("command", ["read memory.tsv", "lookup disk", "pretranslate new.po", "status --json"])
@pytest.mark.slow
def test_standard_output_on_a_full_disk(project, command):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run(
            [*TRANSPOT, *command.split()], cwd=project, stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert done.stderr.endswith("cannot be written (No space left on device). Free some space.\n")


def test_a_compressed_file_stays_compressed(workspace, tmp_path):
    path = writers.write(tmp_path / "fr.po.gz", gzip.compress(UNTRANSLATED.encode()))
    run("pretranslate", path, "--in-place", "-m", workspace)
    assert sample_pairs()[0][1] in gzip.decompress(path.read_bytes()).decode()


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx"])
def test_text_that_starts_like_a_formula_stays_text(tmp_path, name):
    sources = ["=1+1 is 2", "-2 isn't 3", '@home "4"', "'+5' is 6"]
    targets = ["=1+1 vaut 2", "-2 n'est pas 3", '@maison "4"', "'+5' vaut 6"]
    for file, lines in (("a.en", sources), ("a.fr", targets)):
        writers.write(tmp_path / file, "\n".join(lines))
    run("align", "a.en", "a.fr", "--one-per-line", "-o", name, cwd=tmp_path)
    assert read(tmp_path / name) == list(zip(sources, targets, strict=True))
    if name == "a.xlsx":
        assert openpyxl.load_workbook(tmp_path / name).active["A2"].data_type == "s"
        assert b"<f>" not in zipfile.ZipFile(tmp_path / name).read("xl/worksheets/sheet1.xml")
    else:
        assert all(line.lstrip('"')[0] == "'" for line in (tmp_path / name).read_text("utf-8").splitlines()[1:])


def test_a_quotation_in_tsv_keeps_its_apostrophe(tmp_path):
    pair = ("'--help' shows this", "'--help' affiche ceci")
    assert read(writers.write(tmp_path / "a.tsv", "en\tfr\n" + "\t".join(pair))) == [pair]


@pytest.mark.parametrize(
    ("name", "old", "encoding", "mark", "line_end"),
    [
        ("a.csv", "en,fr\nsummer,été\n", "cp1252", "", "\n"),
        ("a.csv", "en,fr\nsummer,été\n", "utf-8", "", "\n"),
        ("a.tsv", "\ufeffen\tfr\r\n", "utf-16-le", "\ufeff", "\r\n"),
        ("a.tbx", '\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n<martif/>', "utf-16-be", "\ufeff", "\r\n"),
        ("a.tbx", '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<martif/>', "latin-1", "", "\r\n"),
    ],
)
def test_a_file_that_is_replaced_keeps_its_encoding_and_line_ends(tmp_path, name, old, encoding, mark, line_end):
    writers.write(tmp_path / "m.tmx", writers.tmx([(f"The system {n}", f"Le système {n}") for n in range(5)]))
    path = writers.write(tmp_path / name, old.encode(encoding))
    run("terms", "-m", "m.tmx", "-o", name, "--force", cwd=tmp_path)
    text = path.read_bytes().decode(encoding)
    assert text.startswith((mark + "en", mark + "<?xml")) and "système" in text
    assert text.count("\n") == text.count(line_end) and ("\r" in text) == ("\r" in line_end)
    if name == "a.tbx":
        assert "système" in [term.text for term in ElementTree.parse(path).iter("term")]


def test_an_encoding_that_lacks_a_letter_gives_way(tmp_path):
    writers.write(tmp_path / "m.tmx", writers.tmx([(f"The system {n} →", f"Le système {n} →") for n in range(5)]))
    path = writers.write(tmp_path / "a.csv", "en,fr\nsummer,été\n".encode("cp1252"))
    assert "it is now UTF-8" in run("terms", "-m", "m.tmx", "-o", path, "--force", cwd=tmp_path).stderr
    assert path.read_bytes().startswith(codecs.BOM_UTF8) and "→" in path.read_text("utf-8")


@posix
def test_a_file_keeps_its_permissions_and_its_link(workspace, tmp_path):
    path = writers.write(tmp_path / "real/a.csv", "old")
    path.chmod(0o640)
    if os.getuid() == 0:
        os.chown(path, 12, 34)
    before = path.stat()
    (tmp_path / "a.csv").symlink_to(path)
    run("terms", "--limit", 1, "-o", tmp_path / "a.csv", cwd=workspace)
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)
    assert (tmp_path / "a.csv").is_symlink() and after.st_size > 100 and os.listdir(path.parent) == ["a.csv"]
    assert run_process("terms", "--limit", 1, "-o", "/dev/stdout", cwd=workspace).stdout == path.read_text("utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_the_list_of_silenced_findings_keeps_its_encoding_and_line_ends(tmp_path, encoding):
    writers.write(tmp_path / "fr.po", writers.po([("Take 3 disks.", "Prenez 4  disques")]))
    path = writers.write(tmp_path / ".transpot-ignore", "\ufeffnumbers\r\n# Décidé\r\nspacing".encode(encoding))
    with Client(tmp_path) as client:
        client.call("workspace/executeCommand", command="transpot.silence", arguments=["punctuation"])
    assert path.read_bytes().decode(encoding) == "\ufeffnumbers\r\n# Décidé\r\nspacing\r\npunctuation\r\n"
    assert run("check", cwd=tmp_path).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
@pytest.mark.parametrize(
    ("name", "content", "command", "argument"),
    [
        ("glossary.tsv", "en\tfr\n" + "disk\tdisque\n" * 99, "addTerm", {"source": "a b", "target": "c", "note": "d"}),
        (".transpot-ignore", "numbers\n" * 99, "silence", "spacing"),
    ],
    ids=["glossary", "ignore"],
)
@pytest.mark.slow
def test_a_full_disk_leaves_the_old_file(tmp_path, name, content, command, argument):
    import resource

    writers.write(tmp_path / "fr.po", writers.po(sample_pairs()[:3]))
    writers.write(tmp_path / name, content)
    before = contents(tmp_path)
    with Client(tmp_path, program=TRANSPOT) as client:
        resource.prlimit(client.process.pid, resource.RLIMIT_FSIZE, (len(content) + 3,) * 2)
        answer = client.answer(client.ask("workspace/executeCommand", command=f"transpot.{command}", arguments=[argument]))  # fmt: skip
    assert f"{name}: it cannot be written" in answer["error"]["message"] and "Free some space" in str(answer)
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_a_command_that_is_killed_leaves_the_old_file_or_the_new_one(indexed, tmp_path):
    old = (UNTRANSLATED + f"\n# {'x' * 1000}" * 5000 + "\n").encode()
    path = writers.write(tmp_path / "fr.po", old)
    command = [*TRANSPOT, "pretranslate", path, "--in-place", "-m", indexed]
    subprocess.run(command, check=True)
    start = time.monotonic()
    new = path.read_bytes()
    write_file(path, new)
    seconds_of_a_write = time.monotonic() - start
    assert new != old
    moments = random.Random(1)
    for _ in range(8):
        path.write_bytes(old)
        untouched = os.listdir(tmp_path), path.stat().st_mtime_ns
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        # Nothing can go wrong before the first change in the folder, so the moments are counted from there.
        while process.poll() is None and (os.listdir(tmp_path), path.stat().st_mtime_ns) == untouched:
            time.sleep(0.0001)
        time.sleep(moments.random() ** 3 * seconds_of_a_write)
        process.kill()
        process.wait()
        assert path.read_bytes() in (old, new)

    for partial in tmp_path.glob(".*"):
        os.utime(partial, (0, 0))
    path.write_bytes(old)
    subprocess.run(command, check=True)
    assert contents(tmp_path) == {path: new}


def test_what_another_program_saves_meanwhile_is_not_lost(tmp_path):
    path = writers.write(tmp_path / "a.txt", "one")
    with pytest.raises(TranspotError, match="another program has changed it"):
        write_file(path, b"three", expected=b"two")

    def change(data):
        path.write_text("saved")
        return data + b" and added"

    update_file(path, change)
    assert contents(tmp_path) == {path: b"saved and added"}
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda _: update_file(path, lambda data: data + b"!"), range(40)))
    assert path.read_text().count("!") == 40
