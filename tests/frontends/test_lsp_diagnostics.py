"""Syntax errors and findings, from the first moment of a cold start."""

import pytest

from support import TRANSPOT, eventually, keyed, parsers, projects, writers
from support.checking import catalogue, message
from support.client import Client
from support.typist import Typist


def codes(client):
    return sorted(diagnostic["code"].partition("-")[0] for diagnostic in client.diagnostics() or ())


@pytest.mark.slow
def test_a_cold_start_beside_a_large_memory(tmp_path, cache):
    pairs = projects.made_up(tmp_path)
    writers.write(tmp_path / "glossary.tsv", "en\tfr\nzebra\tzèbre\n")
    with Client(tmp_path, ready=False, program=TRANSPOT) as client:
        typist = Typist(
            client, "a.po", writers.po([("A zebra has %d legs", "Un cheval a %s pattes"), (pairs[0][0], "")])
        )
        assert typist.step("next").counts() == (1, 0, 1)
        eventually(lambda: codes(client) == ["glossary", "placeholders"], 600)
        first = client.noted("textDocument/publishDiagnostics")[0]
        assert [diagnostic["code"].partition("-")[0] for diagnostic in first["diagnostics"]] == ["placeholders"]
        assert typist.ghost() == pairs[0][1]
        assert "as far as it is indexed" not in client.hover("b.txt", "wom‸bat")[1]


def test_findings_that_need_no_index_come_with_no_memory_at_all(tmp_path):
    with Client(tmp_path) as client:
        client.open("a.po", writers.po([("Wait 30 days", "Attendez 40 jours")]))
        assert eventually(lambda: codes(client)) == ["numbers"]


@pytest.mark.parametrize(
    ("name", "typed", "marked", "words"),
    [
        ("a.po", 'un "mot', '"mot"', "not escaped"),
        ("a.po", "C:\\Mes", '\\Mes"', "no escape \\M"),
        ("a.po", "un\n", "un", "no closing quote"),
        ("a.xlf", "R&D", "&D</target></trans-unit>", "&amp;"),
        ("a.xlf", "é < b", "< b</target></trans-unit>", "&lt;"),
        ("a.xlf", '<g id="1">', '<g id="1"></target></trans-unit>', "is not closed"),
        ("a.ts", "&nbsp;", "&nbsp;</translation></message>", "undefined entity"),
        ("json", 'un "mot', '"mot"', "not escaped"),
        ("android", "l'eau", "'eau</string>", "\\'"),
    ],
)
def test_a_syntax_error_shows_at_its_place_and_goes_when_it_is_mended(client, tmp_path, name, typed, marked, words):
    if name in keyed.FORMATS:
        path = keyed.FORMATS[name].write(tmp_path, {"a": "Some text"}, {"a": "‸"})
        typist = Typist(client, path, path.read_text("utf-8"))
    else:
        typist = Typist(client, tmp_path / name, writers.EDITABLE[name]([("Some text", "‸")]))
    start = typist.start
    typist.type(typed)
    error = eventually(lambda: [one for one in client.diagnostics() or () if one["code"] == "syntax"])[0]
    assert error["severity"] == 1 and words in error["message"]
    assert typist.text[slice(*client.stretch(error["range"]))] == marked
    typist.start = start
    typist.type("")
    eventually(lambda: client.diagnostics() == [])


def test_no_message_comes_twice(tmp_path):
    def save(text):
        # Each in one step, since a file that is still empty would get a warning of its own.
        for name in ("open.po", "closed.po"):
            writers.write(tmp_path.parent / name, text).replace(tmp_path / name)

    damaged = writers.po([("A cat", "Un chat")]) + "junk\n"
    save(writers.po([("A dog", "Un chien")]))
    with Client(tmp_path) as client:
        client.open("open.po", damaged)
        # By its answer, the server knows that the file is open.
        client.call("transpot/status")
        for text, pairs in ((damaged, 2), (writers.po([("A", "Un"), ("B", "Deux")]), 4), (damaged, 2)):
            save(text)
            eventually(lambda pairs=pairs: client.call("transpot/status")["pairs"] == pairs)
            eventually(lambda pairs=pairs: pairs == 4 or len(client.noted("window/logMessage")) >= 2)
        logged = eventually(lambda: len(notes := client.noted("window/logMessage")) >= 4 and notes)
        assert len(logged) == 4, logged
        assert eventually(lambda: codes(client)) == ["syntax"]
        (shown,) = client.noted("window/showMessage")
        assert "closed.po:8" in shown["message"] and "more warning" not in shown["message"]


@pytest.mark.parametrize(
    ("source", "target", "mended", "severity"),
    [
        ("Open {name}", "Ouvrir {nom}", "Ouvrir {name}", 1),
        ("Send %s to %d", "À %d envoyer %s", "À %2$d envoyer %1$s", 1),
        (
            "{n, plural, other {# days}}",
            "{n, plural, one {# j} autre {# js}}",
            "{n, plural, one {# j} other {# js}}",
            1,
        ),
        ("Done\n", "Fini", "Fini\n", 1),
        ("Done", "\nFini", "Fini", 1),
        ("Is it done?", "Est-ce fini", "Est-ce fini\u00a0?", 2),
        ("Save it now", "Enregistrer maintenant.", "Enregistrer maintenant", 2),
        ("One, two, three", "Un  et deux  et trois", "Un et deux et trois", 2),
        ("Name: none", "Nom: aucun", "Nom\u00a0: aucun", 2),
        ("A zebra", 'Un "grand" zèbre zèbre', 'Un "grand" zèbre', 2),
        ("See https://example.org/help", "Voir https://example.org/hlep", "Voir https://example.org/help", 2),
        ("Wait 30 days", "Attendez 40 jours", "Attendez 30 jours", 2),
    ],
)
def test_a_certain_fix_mends_its_finding(client, tmp_path, source, target, mended, severity):
    typist = Typist(client, tmp_path / "fr.po", catalogue("fr", message(source, target)))
    (diagnostic,) = eventually(client.diagnostics)
    assert diagnostic["severity"] == severity
    document = {"uri": client.uri}
    context = {"diagnostics": [diagnostic]}
    actions = client.call("textDocument/codeAction", textDocument=document, range=diagnostic["range"], context=context)
    (fix,) = (action for action in actions if action.get("isPreferred"))
    typist.apply(fix["edit"]["changes"][client.uri])
    assert parsers.po(typist.text)[source] == mended
    eventually(lambda: client.diagnostics() == [])


def test_past_a_thousand_findings_the_gravest_are_shown_and_that_is_said(client, tmp_path):
    slips = [(f"Wait {number} days", "Attendez 1 jour") for number in range(100, 1300)]
    client.open(tmp_path / "fr.po", writers.po([*slips, ("Open %s", "Ouvrir")]))
    notice, gravest, *others = eventually(client.diagnostics)
    assert notice["message"].startswith("Of 1,201 findings, only the 999 gravest are shown.")
    assert gravest["code"].startswith("placeholders") and len(others) == 998
