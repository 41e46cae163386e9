import json
import os
import re
import subprocess

import pytest

from support import TRANSPOT, WITH_A_DOUBTFUL_LINE, run
from support.writers import po, tmx, write

PAIR = [("cat", "chat")]


def test_lookup_is_plain_in_a_pipe(workspace):
    done = run("lookup", "hard disk", cwd=workspace)
    assert re.search(
        r"^  disque dur  15×.*\n.*\[hard disk\].*\n.*\[disque dur\].*\n +memory.tsv:\d+$", done.stdout, re.M
    )
    assert "\x1b" not in done.stdout


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.slow
def test_lookup_is_coloured_on_a_terminal_and_obeys_no_text(tmp_path):
    write(tmp_path / "a.po", po([("cat [bold]", "chat [red]\x9b31m")]))
    ours, theirs = os.openpty()
    subprocess.run(
        [*TRANSPOT, "lookup", "cat"], cwd=tmp_path, stdout=theirs, env={**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    )
    output = os.read(ours, 9999).decode()
    assert "\x1b[1;32mchat" in output and "[red]" in output and "\x9b" not in output


def test_doubtful_lines_are_folded_until_asked_for(tmp_path):
    write(tmp_path / "a.po", po(WITH_A_DOUBTFUL_LINE))
    folded = run("lookup", "timeout", cwd=tmp_path).stdout
    assert re.findall(r"^  (\S.*)", folded, re.M) == ["délai  2×", "6 other occurrences (see them with --all)"]
    unfolded = run("lookup", "timeout", "--all", cwd=tmp_path).stdout
    assert re.findall(r"^  (\S.*)", unfolded, re.M) == ["délai  2×", "timeout  6× ? doubtful"]
    assert "Mettez `[timeout]` à" in unfolded


def test_a_miss_points_to_the_other_side(workspace):
    assert "has it 15 times. Add --reverse" in run("lookup", "disque dur", cwd=workspace).stdout


def test_lookup_as_json(workspace):
    result = json.loads(run("lookup", "disque", "dur", "--reverse", "--json", "--limit", "1", cwd=workspace).stdout)
    assert [(t["text"], t["origin"]) for t in result["translations"]] == [("hard disk", "memory")]


def test_index_is_reused_until_an_input_changes(tmp_path):
    write(tmp_path / "a.po", po(PAIR))
    first, second = run("index", cwd=tmp_path), run("index", cwd=tmp_path)
    assert (first.stdout, second.stdout) == ("1 pair from 1 file, en → fr.\n",) * 2
    assert "Indexing" in first.stderr and not second.stderr
    write(tmp_path / "a.po", po([*PAIR, ("dog", "chien")]))
    assert run("index", cwd=tmp_path).stdout.startswith("2 pairs")
    assert os.listdir(tmp_path) == ["a.po"]


def test_the_workspace_is_searched_but_for_what_is_not_ours(tmp_path):
    for name in ("po/fr.po", "old/a.tmx", ".hidden/a.po", "node_modules/x/a.po", "build/a.po", "env/a.po"):
        write(tmp_path / name, (tmx if name.endswith("x") else po)(PAIR))
    for name, text in {".gitignore": "build/\n", "env/pyvenv.cfg": "", "app.ts": "let a;"}.items():
        write(tmp_path / name, text)
    rows = map(json.loads, run("read", ".", cwd=tmp_path).stdout.splitlines())
    assert [(row["file"].replace("\\", "/"), row["line"]) for row in rows] == [("old/a.tmx", 3), ("po/fr.po", 6)]
    write(tmp_path / "data.tsv", "1\t2\n")
    assert run("index", cwd=tmp_path).stdout.startswith("2 pairs from 2 files")


def test_options_beat_the_nearest_settings_file(tmp_path):
    write(tmp_path / "fr.po", po(PAIR))
    write(tmp_path / "de.po", po([("cat", "Katze")], target="de"))
    write(tmp_path / "transpot.toml", 'memory = "*.po"\nto = "de"\n')
    (tmp_path / "below").mkdir()
    assert "Katze" in run("lookup", "cat", cwd=tmp_path / "below").stdout
    assert "chat" in run("lookup", "cat", "--to", "fr", cwd=tmp_path / "below").stdout


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        ({}, ["-m", "lost.tmx"], "lost.tmx: there is no such file or folder. Check the path."),
        ({}, [], "No bilingual files .* --memory"),
        ({"a.po": po([("cat", "")])}, [], "The memory is empty.*a.po"),
        ({"a.en": "a\nb\n", "a.fr": "a\n"}, ["-m", "a.en"], "a.en: it has 2 lines, but a.fr has 1"),
        ({}, ["--to", "French"], "--to: 'French' is not a known language code. Write 'fr'."),
        ({"a.po": po(PAIR)}, ["--to", "de"], "It holds en → fr"),
        (
            {"a.po": po(PAIR), "b.po": po(PAIR, target="de")},
            [],
            r"en → de \(1 file\), en → fr \(1 file\). Choose one with --to",
        ),
        ({"transpot.toml": "memroy = 'a'"}, [], "transpot.toml: memroy: .* Did you mean 'memory'"),
        ({"transpot.toml": "memory = 3"}, [], "memory: 3 is not a path"),
        ({"transpot.toml": "\nmemory = ["}, [], "transpot.toml: this is not valid TOML"),
        ({"transpot.toml": r'memory = "C:\Users\a.tmx"'}, [], "not valid TOML.*in single quotes"),
        ({"transpot.toml": r'memory = "old\new\terms.tmx"'}, [], r"old\\new\\terms.tmx: .*backslash.*in single quotes"),
    ],
)
def test_bad_input(tmp_path, files, options, message):
    for name, text in files.items():
        write(tmp_path / name, text)
    done = run("lookup", "cat", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert re.search(message, done.stderr), done.stderr


def test_demo_copies_its_sample(tmp_path):
    assert "disque dur" in run("demo", "--copy", "sample", cwd=tmp_path).stdout
    assert (tmp_path / "sample" / "try-me.po").is_file()
    assert run("demo", "--copy", "sample", cwd=tmp_path).returncode == 2
