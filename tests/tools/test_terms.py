import csv
import io
import json
import shutil
from xml.etree import ElementTree

import openpyxl
import pytest

from support import SAMPLE, run, sample_pairs, writers
from support.client import Client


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


def test_moses_markup_by_the_papers_method(tmp_path):
    animals = [("fish", "鱼"), ("horse", "马"), ("tiger", "虎"), ("bird", "鸟"), ("dog", "狗"), ("cat", "猫")]
    pairs = [(f"{zh}断章取义", f"{en} quote out of context") for en, zh in animals]
    pairs += [(f"{zh}睡觉", f"{en} sleep") for en, zh in animals]
    writers.write(tmp_path / "m.tsv", "zh\ten\n" + "".join(f"{zh}\t{en}\n" for zh, en in pairs))
    path = writers.write(tmp_path / "new.txt", "他断章取义\n")
    line = run("terms", path, "--format", "moses", "--method", "ncf", cwd=tmp_path).stdout
    assert ElementTree.fromstring(f"<s>{line}</s>")[0].get("translation") == "quote out of context"
    assert "method" in run("terms", path, "--format", "moses", "--method", "guess", cwd=tmp_path).stderr
    assert run("terms", "--method", "ncf", cwd=tmp_path).returncode == 2


def origins(folder, *options):
    done = run("lookup", "hard disk", "--json", *options, cwd=folder)
    result = json.loads(done.stdout)
    return result["occurrences"], result["translations"][0]["origin"], "unreviewed term list" in done.stderr


def lift_the_mark(path):
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        book.active.delete_cols(book.active.max_column)
        book.save(path)
    elif path.suffix == ".tbx":
        lines = path.read_text("utf-8").splitlines()
        path.write_text("\n".join(line for line in lines if "unreviewed" not in line), "utf-8")
    else:
        separator = "," if path.suffix == ".csv" else "\t"
        lines = path.read_text("utf-8").splitlines()
        path.write_text("\n".join(line.rpartition(separator)[0] for line in lines), "utf-8")


@pytest.mark.parametrize("name", ["terms.csv", "glossary.tsv", "list.tbx", "glossary.xlsx"])
@pytest.mark.slow
def test_a_list_is_passed_over_until_it_is_named_or_reviewed(tmp_path, name):
    shutil.copy(SAMPLE / "memory.tsv", tmp_path)
    count, *_ = origins(tmp_path)
    for _ in range(2):
        assert run("terms", "--limit", 30, "-o", name, cwd=tmp_path).returncode == 0
    assert origins(tmp_path) == (count, "memory", True)
    (passed_over,) = json.loads(run("status", "--json", cwd=tmp_path).stdout)["passed_over"]
    assert passed_over["file"] == name and "unreviewed" in passed_over["reason"]
    assert origins(tmp_path, "--glossary", name) == (count, "glossary", False)
    assert origins(tmp_path, "--memory", name)[1:] == ("memory", False)

    lift_the_mark(tmp_path / name)
    # As with any table, its name says whether it is a glossary.
    assert origins(tmp_path) == ((count + 1, "memory", False) if name == "terms.csv" else (count, "glossary", False))
    assert run("terms", "-o", name, cwd=tmp_path).returncode == 2


def test_the_mark_outlasts_a_tidied_header(tmp_path):
    writers.write(tmp_path / "glossary.csv", "EN, FR, TRANSPOT: UNREVIEWED\nhard disk, disque dur, \n")
    assert "unreviewed term list" in run("status", cwd=tmp_path).stdout


def test_a_list_from_before_the_mark_is_read(tmp_path):
    header = "\ufeffen,fr,count,occurrences,confidence,rivals,example,translated example,place\r\n"
    writers.write(
        tmp_path / "glossary.csv", header + "hard disk,disque dur,15,15,98,,'-A hard disk,Un disque dur,a:2\r\n"
    )
    assert origins(tmp_path)[1:] == ("glossary", False)


def test_confirming_one_row_of_a_list_does_not_make_it_memory(tmp_path):
    shutil.copy(SAMPLE / "memory.tsv", tmp_path)
    run("terms", "--limit", 30, "-o", "list.csv", cwd=tmp_path)
    text = (tmp_path / "list.csv").read_text("utf-8-sig").replace("disque dur", "disque‸ dur", 1)
    with Client(tmp_path) as client:
        pairs = client.wait()["pairs"]
        place = client.open("list.csv", text)
        client.call("transpot/step", **place, action="confirm")
        client.call("textDocument/hover", **place)
        assert client.wait()["pairs"] == pairs
