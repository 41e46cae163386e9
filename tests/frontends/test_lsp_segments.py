"""A client that knows no format lists a file's segments and translates them."""

import pytest

from support import TRANSPOT, eventually, writers
from support.client import Client
from support.formats import FORMATS
from support.reading import folder_of
from support.typist import Typist

PAIRS = [("Open the door", "Ouvrez la porte"), ("Feed the quokka", ""), ("Close the <door> & go", "")]
TYPED = 'L\'été & <b> "ici" 𝄞'
XLIFF = """<xliff version="2.0" srcLang="en"><file id="f">
<unit id="1"><segment><source>Open <pc id="1">the door</pc><ph id="2"/></source></segment></unit>
<unit id="2"><segment><source>Yes</source></segment><segment><source>Yes</source></segment></unit>
<unit id="3" translate="no"><segment><source>Locked</source></segment></unit>
</file></xliff>
"""


def listed(typist, **window):
    return typist.ask("transpot/segments", **window)["segments"]


def set_target(typist, segment, target, state="done", **more):
    typist.apply(typist.ask("transpot/setTarget", id=segment["id"], target=target, state=state, **more)["edits"])


def refusal(typist, method="transpot/setTarget", **params):
    error = typist.client.answer(typist.client.ask(method, **typist.place() | params))["error"]
    assert error["code"] == -32602
    return error["message"]


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_is_translated_alike(client, tmp_path, name):
    files = FORMATS[name].files(PAIRS)
    *_, (file, text) = files.items()
    typist = Typist(client, folder_of(tmp_path, files) / file, text)
    segments = listed(typist)
    assert [(one["source"], one["target"], one["state"]) for one in segments] == [
        (source if name != "subtitles" else source.replace("<door> ", ""), target, "done" if target else "empty")
        for source, target in PAIRS
    ]
    set_target(typist, segments[2], TYPED)
    set_target(typist, segments[1], "Nourrissez-le")
    assert sorted(FORMATS[name].targets(typist.text)) == sorted(["Ouvrez la porte", "Nourrissez-le", TYPED])
    assert [(one["id"], one["state"]) for one in listed(typist)] == [(one["id"], "done") for one in segments]
    client.notify("textDocument/didClose", textDocument={"uri": client.uri})


def test_a_real_process_answers_before_it_has_a_memory_and_learns_what_is_set(tmp_path):
    text = writers.po(PAIRS)
    with Client(folder_of(tmp_path, {"a.po": text}), ready=False, program=TRANSPOT) as client:
        typist = Typist(client, "a.po", text)
        _, quokka, other = listed(typist)
        set_target(typist, quokka, "Nourrissez le quokka")
        set_target(typist, other, "Un essai", "draft")
        assert [one["state"] for one in listed(typist)] == ["done", "done", "draft"]
        assert eventually(lambda: client.call("transpot/lookup", query="quokka")["occurrences"]) == 1
        assert client.call("transpot/status")["pairs"] == 2
    assert (tmp_path / "a.po").read_text() == text


@pytest.fixture
def typist(client):
    yield Typist(client, "codes.xlf", XLIFF)
    client.notify("textDocument/didClose", textDocument={"uri": client.uri})


def test_inline_codes_travel_beside_the_text(typist):
    first = listed(typist)[0]
    assert first["source"] == "Open the door" and first["target_codes"] == []
    opening, closing, alone = first["source_codes"]
    assert (opening, closing["start"]) == ({"start": 5, "end": 5, "markup": '<pc id="1">'}, 13)
    codes = [
        {"start": 7, "markup": opening["markup"]},
        *({"start": 15, "markup": one["markup"]} for one in (closing, alone)),
    ]
    set_target(typist, first, "Ouvrez la porte", "draft", codes=codes)
    written = '<target>Ouvrez <pc id="1">la porte</pc><ph id="2"/></target>'
    assert written in typist.text and 'trgLang="fr"' in typist.text
    # To confirm a text as it stands loses none of them.
    set_target(typist, first, "Ouvrez la porte")
    assert written in typist.text and listed(typist)[0]["state"] == "done"
    assert "markup" in refusal(typist, id=first["id"], target="Un", codes=[{"start": 0, "markup": "<script>"}])
    assert "cannot be written" in refusal(typist, id=first["id"], target="Un", codes=[opening | {"start": 0}])


def test_a_window_names_repeated_segments_as_the_whole_list_does(typist):
    whole = typist.ask("transpot/segments")
    assert (whole["total"], whole["has_drafts"], len({one["id"] for one in whole["segments"]})) == (3, True, 3)
    assert (
        listed(typist, start=2, limit=5) == whole["segments"][2:] and listed(typist, limit=1) == whole["segments"][:1]
    )
    set_target(typist, whole["segments"][2], "Oui")
    assert [one["target"] for one in listed(typist)] == ["", "", "Oui"]
    set_target(typist, whole["segments"][2], "", "empty")
    assert [one["state"] for one in listed(typist)] == ["empty"] * 3


def test_bad_requests_name_their_cause(typist):
    name = listed(typist)[0]["id"]
    assert "no segment" in refusal(typist, id="gone", target="Un")
    assert '"draft"' in refusal(typist, id=name, target="Un", state="final")
    assert "has a text" in refusal(typist, id=name, target="Un", state="empty")
    assert "U+0001" in refusal(typist, id=name, target="U\x01n")
    assert "whole numbers" in refusal(typist, "transpot/segments", start=-1)
    assert "not open" in refusal(typist, "transpot/segments", textDocument={"uri": "file:///nowhere.po"})


def test_the_other_forms_of_a_new_plural_never_reach_the_disk_empty(client, tmp_path):
    plural = '<plurals name="n"><item quantity="one">A file</item><item quantity="other">Files</item></plurals>'
    empty = "<resources>\n</resources>\n"
    files = {"res/values/strings.xml": f"<resources>\n{plural}\n</resources>\n", "res/values-fr/strings.xml": empty}
    typist = Typist(client, folder_of(tmp_path, files) / "res/values-fr/strings.xml", empty)
    one, other = listed(typist)
    assert (one["form"], one["line"]) == ("one", None)
    set_target(typist, one, "Un fichier")
    assert [(it["id"], it["target"]) for it in listed(typist)] == [(one["id"], "Un fichier"), (other["id"], "")]
    saving = client.answer(client.ask("textDocument/willSaveWaitUntil", **typist.place(), reason=1))["result"]
    assert [edit["newText"] for edit in saving] == ["Files"]
    client.notify("textDocument/didClose", textDocument={"uri": client.uri})
