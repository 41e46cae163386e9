import json
import re
import subprocess
import sys

import pytest

from support import ROOT, run, run_process


def exchange(folder, *lines, options=(), run=run):
    text = "".join((line if isinstance(line, str) else json.dumps(line)) + "\n" for line in lines)
    return [json.loads(line) for line in run("stdio", *options, cwd=folder, stdin=text).stdout.splitlines()]


def request(method, **params):
    return {"jsonrpc": "2.0", "id": method, "method": method, "params": params}


def test_methods(indexed):
    answers = exchange(
        indexed,
        request("lookup", query="hard disk", examples=1, context=None),
        request("hover", text="😀 the hard disk", offset=8),
        request("status"),
        request("match", segment="The hard disk is full!", min_score=90),
        request("complete", source="The hard disk", prefix="Le dis"),
        run=run_process,
    )
    results = {answer["id"]: answer["result"] for answer in answers}
    assert set(results["lookup"]["translations"][0]["examples"][0]) >= {"source_spans", "target_spans", "file", "line"}
    assert (results["hover"]["span"], results["hover"]["translations"][0]["text"]) == ([6, 15], "disque dur")
    assert (results["status"]["ready"], results["status"]["pairs"]) == (True, 312)
    assert [(m["target"], m["score"], m["line"]) for m in results["match"]["matches"]] == [
        ("Le disque dur est plein.", 95, 3)
    ]
    assert {"text": "disque dur", "start": 3} in [
        {"text": c["text"], "start": c["start"]} for c in results["complete"]["completions"]
    ]


def test_bad_lines_are_answered_and_the_process_goes_on(workspace):
    cases = [
        ("{not json", -32700, "not JSON"),
        ("[" * 100_000, -32700, "not JSON"),
        ("x" * 9_000_000, -32600, "limit of 8 MB"),
        ("42", -32600, "not a request"),
        (request("lokup"), -32601, "'lookup'"),
        (request("lookup"), -32602, "query: this parameter is missing"),
        (request("lookup", query=3), -32602, "query: this must be a string"),
        (request("lookup", query="a", limit=True), -32602, "whole number"),
        (request("lookup", query="a", limt=1), -32602, "'limit'"),
        (request("hover", text="a", offset=5), -32602, "outside the text"),
    ]
    *errors, last = exchange(
        workspace, *(case[0] for case in cases), {"method": "status"}, request("lookup", query="\ud800 disk")
    )
    for answer, (_, code, message) in zip(errors, cases, strict=True):
        assert answer["error"]["code"] == code and message in answer["error"]["message"]
    assert last["result"]["parts"][0]["query"] == "disk"


def test_unusable_input_is_told_to_the_client(tmp_path):
    (answer,) = exchange(tmp_path, request("lookup", query="a"), options=["-m", "lost.po"])
    assert "lost.po: there is no such file" in answer["error"]["message"]


@pytest.mark.slow
def test_the_programs_in_the_manual_work(indexed):
    programs = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text("utf-8"), re.S)
    assert len(programs) == 2
    for program in programs:
        assert "disque dur 15" in subprocess.check_output([sys.executable, "-c", program], cwd=indexed, text=True)


def test_counts_above_their_ceiling_are_lowered_and_the_result_says_so(workspace):
    huge = 10**30
    answers = exchange(
        workspace,
        request("lookup", query="disk", limit=huge, examples=1001),
        request("lookup", query="disk", limit=1000, examples=1000),
        request("hover", text="disk", offset=0, examples=huge),
        request("match", segment="The disk", limit=huge),
        request("complete", source="The disk", limit=huge),
        request("sketch", word="disk", limit=huge),
        request("concordance", query="disk", limit=huge),
    )
    results = [answer["result"] for answer in answers]
    assert [{clamp["parameter"]: clamp["used"] for clamp in result["clamped"]} for result in results] == [
        {"limit": 1000, "examples": 1000},
        {},
        {"examples": 1000},
        *[{"limit": 1000}] * 3,
        {"limit": 100_000},
    ]
    assert results[0]["translations"] == results[1]["translations"] != []
    for command in (["lookup", "disk"], ["terms"]):
        done = run(*command, "--limit", huge, cwd=workspace)
        assert done.returncode == 0 and "--limit is lowered to its ceiling" in done.stderr


def test_no_more_than_the_ceiling_is_given(engine_of):
    engine = engine_of([(f"Open the file {n}", f"Ouvrez le fichier {n}") for n in range(1200)])
    assert len(engine.match("Open the file", limit=5000, min_score=0).matches) in range(100, 1001)
