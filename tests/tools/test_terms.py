import csv
import io
import json
from xml.etree import ElementTree

import pytest

from support import SAMPLE, run, sample_pairs, writers


def rows(text):
    return {row["en"]: row for row in csv.DictReader(io.StringIO(text.removeprefix("\ufeff")))}


def test_the_memorys_terms_are_ranked(workspace):
    found = rows(run("terms", "--limit", "25", cwd=workspace).stdout)
    assert len(found) == 25 and {"hard disk", "file system", "storage pool"} <= set(found)
    assert (found["hard disk"]["fr"], found["hard disk"]["count"]) == ("disque dur", "15")
    assert "disque dur" in found["hard disk"]["translated example"]
    uneven = rows(run("terms", "--inconsistent", cwd=workspace).stdout)
    assert "pool de stockage" in uneven["storage pool"]["rivals"] and "hard disk" not in uneven


@pytest.mark.parametrize(
    ("name", "options"), [("a.csv", []), ("b.csv", ["--separator", ";"]), ("c.tbx", ["--format", "tbx"])]
)
def test_a_list_reads_back_as_a_glossary_and_holds_no_formula(tmp_path, name, options):
    writers.write(
        tmp_path / "m.tmx", writers.tmx([*sample_pairs(), *[("=1+1 the zebra, <&>", "=1+1 le zèbre, <&>")] * 3])
    )
    run("terms", "-m", "m.tmx", "-o", name, *options, cwd=tmp_path)
    pairs = {
        row["source"]: row["target"] for row in map(json.loads, run("read", name, cwd=tmp_path).stdout.splitlines())
    }
    assert (pairs["hard disk"], pairs["zebra"]) == ("disque dur", "zèbre")
    data = (tmp_path / name).read_bytes()
    if name.endswith("csv"):
        assert data.startswith(b"\xef\xbb\xbf") and data.count(b"=1+1") == data.count(b"'=1+1") == 2
    else:
        assert len(ElementTree.fromstring(data).findall(".//termEntry")) == len(pairs)


def test_the_terms_of_one_document(workspace, tmp_path):
    path = writers.write(tmp_path / "new.docx", writers.docx(["Clean the hard disk. Hard disks hate unicorns."]))
    assert list(rows(run("terms", path, cwd=workspace).stdout))[:1] == ["hard disk"]
    assert "restore point" in rows(run("terms", SAMPLE / "try-me.po", cwd=workspace).stdout)


def test_moses_markup(workspace, tmp_path):
    path = writers.write(tmp_path / "new.txt", "Check <the> storage pool & go\n\nGo\n")
    first, *others = run("terms", path, "--format", "moses", cwd=workspace).stdout.splitlines()
    line = ElementTree.fromstring(f"<s>{first}</s>")
    choices = dict(
        zip(line[0].get("translation").split("||"), map(float, line[0].get("prob").split("||")), strict=True)
    )
    assert (line.text, line[0].text, others) == ("Check <the> ", "storage pool", ["", "Go"])
    assert {"groupe de stockage", "un groupe de stockage"} <= set(choices) and sum(choices.values()) == pytest.approx(
        1, abs=0.01
    )
