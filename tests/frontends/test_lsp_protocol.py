"""What LSP 3.17 asks of a server, whatever it serves."""

import os
import signal
from collections import defaultdict
from contextlib import suppress

import pytest

from support import TRANSPOT, eventually, sample_pairs, writers
from support.client import Client, Connection
from support.processes import children, hanging

PROGRESS = {"window": {"workDoneProgress": True}}
ASKABLE = {"workspace": {"configuration": True}}
FAULTY = writers.po([("Take 3 disks.", "Prenez 4 disques.")])


def error_code(client, method, **params):
    return client.answer(client.ask(method, **params))["error"]["code"]


@pytest.mark.slow
def test_requests_before_initialize_and_after_shutdown(indexed):
    with Connection(indexed, program=TRANSPOT) as client:
        place = client.open("early.po", FAULTY)
        for method in ("textDocument/hover", "transpot/status", "shutdown", "absent"):
            assert error_code(client, method, **place) == -32002
        assert error_code(client, "initialize") == -32602
        client.initialize({})
        assert error_code(client, "initialize", capabilities={}) == -32600
        assert error_code(client, "textDocument/didClose", textDocument=place["textDocument"]) == -32600
        assert error_code(client, "$/absent") == -32601
        client.wait()
        assert client.call("transpot/counts", **place)["done"] == 0

        assert client.call("shutdown") is None
        said = len(client.notes)
        client.open("late.po", FAULTY)
        for method in ("textDocument/hover", "transpot/status", "shutdown", "initialize"):
            assert error_code(client, method, **place) == -32600
        client.notify("exit")
        assert client.process.wait(60) == 0 and len(client.notes) == said


def test_exit_without_shutdown_is_a_failure(workspace):
    with Connection(workspace) as client:
        client.notify("exit")
        assert client.process.wait(60) == 1


def test_values_of_a_later_version_are_no_error(workspace):
    item = {"documentationFormat": ["html"], "insertTextModeSupport": {"valueSet": [1, 9]}}
    text = {
        "hover": {"contentFormat": ["html", "plaintext", "markdown"]},
        "completion": {"completionItemKind": {"valueSet": [99]}, "completionItem": item},
    }
    with Client(workspace, capabilities={"textDocument": text, "general": {"positionEncodings": ["utf-7"]}}) as client:
        hover = client.call("textDocument/hover", **client.open("a.txt", "The hard di‸sk"))
        assert hover["contents"]["kind"] == "plaintext"
        assert client.items("a.po", writers.po([("The hard disk", "Le dis‸")]))[0]["insertTextMode"] == 1


def bars(client):
    values = defaultdict(list)
    for note in client.noted("$/progress"):
        values[note["token"]].append(note["value"])
    return list(values.values())


def have_all_ended(client):
    for values in bars(client):
        kinds = [value["kind"] for value in values]
        percentages = [value["percentage"] for value in values if "percentage" in value]
        assert kinds[0] == "begin" and set(kinds[1:-1]) <= {"report"} and percentages == sorted(percentages)
    return bars(client) and all(values[-1]["kind"] == "end" for values in bars(client))


@pytest.mark.parametrize("event", ["success", "no pair", "killed builder", "bad settings", "shutdown"])
@pytest.mark.slow
def test_every_progress_ends(tmp_path, event):
    pairs = [(source, "" if event == "no pair" else target) for source, target in sample_pairs()]
    writers.write(tmp_path / "fr.po", writers.po(pairs))
    with Client(tmp_path, capabilities=PROGRESS, ready=False, program=TRANSPOT) as client:
        eventually(lambda: bars(client))
        if event == "shutdown":
            client.call("shutdown")
            assert have_all_ended(client)
        elif event == "bad settings":
            client.notify("workspace/didChangeConfiguration", settings={"transpot": {"to": 3}})
        elif event == "killed builder":
            while not client.call("transpot/status")["ready"]:
                for builder in children(client.process.pid):
                    with suppress(ProcessLookupError):
                        os.kill(builder, signal.SIGKILL)
        if event != "shutdown":
            client.wait()
        eventually(lambda: have_all_ended(client))


def test_a_progress_that_the_editor_refuses_is_not_shown(tmp_path):
    writers.write(tmp_path / "fr.po", FAULTY)
    replies = {"window/workDoneProgress/create": lambda params: {"error": {"code": -32603, "message": "No."}}}
    with Client(tmp_path, capabilities=PROGRESS, replies=replies) as client:
        assert client.noted("window/workDoneProgress/create") and not bars(client)


def change(client, version, text):
    document = {"uri": client.uri, "version": version}
    client.notify("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])


@pytest.mark.parametrize(
    "method", ["textDocument/completion", "textDocument/hover", "textDocument/codeAction", "transpot/panel"]
)
@pytest.mark.slow
def test_a_request_is_answered_for_its_own_version_though_changes_follow_at_once(indexed, method):
    with Client(indexed, capabilities={"workspace": {"applyEdit": True}}, program=TRANSPOT) as client:
        place = client.open("hurry.po", 'msgid "Export the encryption key"\nmsgstr "Exporter la clé‸"\n')
        place["context"] = {"diagnostics": [], "triggerKind": 1}
        undisturbed = client.call(method, **place)
        with hanging(client.process.pid):
            asked = client.ask(method, **place)
            change(client, 1, "# Nothing is left.\n")
            asked_later = client.ask(method, **place)
        assert client.answer(asked)["result"] == undisturbed != client.answer(asked_later)["result"]


@pytest.mark.slow
def test_messages_that_come_just_before_the_end_of_the_input_are_handled(indexed):
    with Client(indexed, program=TRANSPOT) as client:
        with hanging(client.process.pid):
            for version in range(20):
                client.ask("textDocument/hover", **client.open(f"{version}.txt", "A b‸ackup"))
            client.notify("exit")
            client.process.stdin.close()
        assert client.process.wait(60) == 1


def test_diagnostics_are_for_the_latest_version(client):
    client.open("versions.po", FAULTY)
    eventually(client.diagnostics)
    for version in range(1, 30):
        change(client, version, "\n" * version + FAULTY)
    client.call("transpot/status")
    before = len(client.notes)

    def later():
        return [note["params"] for note in client.notes[before:] if note["params"].get("uri") == client.uri]

    line = FAULTY.splitlines().index('msgstr "Prenez 4 disques."') + 29
    assert {(note["version"], note["diagnostics"][0]["range"]["start"]["line"]) for note in eventually(later)} == {(29, line)}  # fmt: skip


@pytest.mark.parametrize("event", ["mended", "no catalogue", "closed", "bad settings", "source is mended"])
def test_diagnostics_that_no_longer_hold_are_withdrawn(tmp_path, workspace, event):
    source = writers.write(tmp_path / "en.json", '{"a": "Take 3 disks."}')
    translation = writers.write(tmp_path / "fr.json", '{"a": "Prenez 4 disques."}')
    with Client(tmp_path, "-m", workspace) as client:
        if event == "source is mended":
            client.open("fr.json", translation.read_text())
        else:
            client.open("catalogue", FAULTY)
        eventually(client.diagnostics)
        if event == "mended":
            change(client, 1, FAULTY.replace("4", "3"))
        elif event == "no catalogue":
            change(client, 1, "Only words.")
        elif event == "closed":
            client.notify("textDocument/didClose", textDocument={"uri": client.uri})
        elif event == "bad settings":
            writers.write(tmp_path / "transpot.toml", "to = ")
        else:
            source.write_text('{"a": "Take 4 disks."}')
        eventually(lambda: client.diagnostics() == [])


@pytest.fixture
def two_languages(tmp_path):
    for code, word in (("fr", "chat"), ("de", "Katze")):
        writers.write(tmp_path / "old" / f"{code}.tmx", writers.tmx([("cat", word)], "en", code))
    writers.write(tmp_path / "other.tmx", writers.tmx([("dog", "Hund"), ("bird", "Vogel")], "en", "de"))
    return tmp_path


def test_settings_are_asked_for_at_the_start_and_after_a_change(two_languages):
    section = {"to": "de"}
    replies = {"workspace/configuration": lambda params: {"result": [section]}}
    with Client(
        two_languages, capabilities=ASKABLE, settings={"memory": "old"}, replies=replies, ready=False
    ) as client:
        assert client.call("transpot/lookup", query="cat")["translations"][0]["text"] == "Katze"
        assert client.wait()["pairs"] == 1
        assert client.noted("workspace/configuration") == [{"items": [{"section": "transpot"}]}]
        section["to"] = "fr"
        client.notify("workspace/didChangeConfiguration", settings=None)
        eventually(lambda: client.wait()["target"] == "fr")


@pytest.mark.parametrize("answer", [{"result": [None]}, {"result": 3}, {"error": {"code": 1, "message": ""}}, None])
@pytest.mark.slow
def test_an_editor_that_gives_no_settings_keeps_its_first_ones(two_languages, answer):
    replies = {"workspace/configuration": lambda params: answer}
    with Client(two_languages, capabilities=ASKABLE, settings={"to": "fr"}, replies=replies) as client:
        assert client.wait()["target"] == "fr"


def test_a_client_that_states_nothing_gets_commands_and_no_requests(workspace):
    source, target = sample_pairs()[0]
    with Connection(workspace) as client:
        client.initialize({})
        client.wait()
        text = writers.po([(source, "‸")])
        assert {"labelDetails", "insertTextMode"}.isdisjoint(client.items("a.po", text)[0])
        actions = client.call("textDocument/codeAction", **client.open("a.po", text), context={"diagnostics": []})
        assert all(set(action) == {"title", "command", "arguments"} for action in actions)
        assert not [note for note in client.notes if "id" in note]

        insertion = next(action for action in actions if action["title"].startswith("Insert the best match"))
        command = {"command": insertion["command"], "arguments": insertion["arguments"]}
        client.call("workspace/executeCommand", **command)
        ((edit,),) = client.noted("workspace/applyEdit")[0]["edit"]["changes"].values()
        assert target in client.applied(edit)
        change(client, 1, "")
        assert error_code(client, "workspace/executeCommand", **command) == -32801


def test_a_client_that_applies_no_edits_is_offered_no_command_that_needs_one(workspace):
    with Client(workspace, capabilities={"workspace": {"applyEdit": False}}) as client:
        place = client.open("a.po", writers.po([(sample_pairs()[0][0], "‸")]))
        actions = client.call("textDocument/codeAction", **place, context={"diagnostics": []})
        assert actions and all("edit" in action for action in actions)
        assert error_code(client, "workspace/executeCommand", command="transpot.pretranslate", arguments=[place]) == -32803  # fmt: skip
        assert not client.noted("workspace/applyEdit")


@pytest.mark.parametrize(("only", "kinds"), [("refactor", {"refactor.rewrite"}), ("source.organizeImports", set())])
def test_code_actions_are_of_the_kinds_that_were_asked_for(client, only, kinds):
    place = client.open("kinds.po", writers.po([(sample_pairs()[0][0], "‸")]))
    actions = client.call("textDocument/codeAction", **place, context={"diagnostics": [], "only": [only]})
    assert {action["kind"] for action in actions} == kinds
