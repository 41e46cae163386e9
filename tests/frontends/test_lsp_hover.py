import json
import re
from urllib.parse import unquote

import pytest
import pytest_lsp
from lsprotocol import types
from markdown_it import MarkdownIt

from support import TRANSPOT, WITH_A_DOUBTFUL_LINE, eventually, writers
from support.client import Client

HOSTILE = "**x** _y_ <img src=a> [l](command:z) `c` &amp; $(zap) ${1:s} \\ ~~d~~ http://a.example"


def test_a_hover_reads_translations_then_examples_then_the_word(client):
    term, text = client.hover("a.po", 'msgid "Make an incremental bac‸kup"\nmsgstr ""\n')
    assert term == "incremental backup"
    blocks = text.split("\n\n")
    assert blocks[:2] == [
        "*incremental backup* · 7 occurrences",
        "**sauvegarde incrémentielle** 5×  \n**sauvegarde incrémentale** 2×",
    ]
    assert re.fullmatch(
        r"> .*\*\*incremental backup\*\*.*\n> .*\*\*sauvegarde incrémentielle\*\*.*memory.tsv:\d+\*", blocks[2]
    )
    assert blocks[-1].startswith("*backup*: sauvegarde ")


@pytest.mark.parametrize(
    ("name", "text", "term", "translation"),
    [
        ("a.po", 'msgid ""\n"The \\"hard "\n"di‸sk\\" is full"\nmsgstr ""', 'hard "\n"disk', "disque dur"),
        ("a.po", 'msgid "x"\nmsgstr "Le mot de pa‸sse"', "mot de passe", "password"),
        ("a.txt", "Check the hard\ndi‸sk today.", "hard\ndisk", "disque dur"),
        ("a.md", "# Title\n\n- Saisissez le **mot de pa‸sse** du serveur.", "mot de passe", "password"),
        ("a.xlf", writers.xliff([("A & the hard di‸sk", "")]), "hard disk", "disque dur"),
        ("a.xml", writers.xliff2([("x", "Le pare-f‸eu")]), "pare-feu", "firewall"),
        ("b.po", writers.po([("Le pare-f‸eu", "")], "fr", "en"), "pare-feu", "firewall"),
    ],
)
def test_hover_in_any_document(client, name, text, term, translation):
    found, said = client.hover(name, text)
    assert found == term and said.split("\n")[2].startswith(f"**{translation}**")


@pytest.mark.parametrize(
    ("name", "text"), [("a.po", '# hard di‸sk\nmsgid "a"\nmsgstr ""'), ("a.ts", "const di‸sk = 1;"), ("a.txt", "‸")]
)
def test_no_hover_outside_segments(client, name, text):
    assert client.hover(name, text) is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_positions_and_edits_in_each_encoding(workspace, encoding):
    with Client(workspace, capabilities={"general": {"positionEncodings": [encoding]}}) as client:
        assert client.hover("a.txt", "a\u2028b\r\n😀😀 é 設 the hard di‸sk")[0] == "hard disk"
        place = client.open("a.txt", "a\u2028b\r\n😀😀 é the ‸hard disk‸")
        change = {"range": place["range"], "text": "firewall"}
        client.notify("textDocument/didChange", textDocument={"uri": client.uri, "version": 1}, contentChanges=[change])
        assert "pare-feu" in client.call("textDocument/hover", **place)["contents"]["value"]


def test_a_selection_is_looked_up_exactly(client):
    found = client.call("transpot/hover", **client.open("a.po", 'msgid "An‸ external hard‸ disk"\nmsgstr ""'))
    assert found["contents"]["value"].startswith("*external hard* · 1 occurrence")


def test_doubtful_lines_are_one_last_line_that_links_where_the_editor_can(tmp_path):
    writers.write(tmp_path / "m.po", writers.po(WITH_A_DOUBTFUL_LINE))
    with Client(tmp_path) as client:
        assert client.hover("a.txt", "time‸out")[1].split("\n\n")[1] == "**délai** 2×  \n*6 other occurrences*"
    with Client(tmp_path, capabilities={"experimental": {"transpot": {"concordanceCommand": "a.b"}}}) as client:
        link = re.search(r"\[6 other occurrences\]\(command:a\.b\?(.*)\)", client.hover("a.txt", "time‸out")[1])
    assert json.loads(unquote(unquote(link[1]))) == [{"query": "timeout", "reverse": False, "others": True}]


def test_a_miss_tells_of_the_other_side(client):
    _, text = client.hover("a.po", 'msgid "The ser‸veur"\nmsgstr ""')
    assert text.startswith("**serveur** is not in the memory. The other side of the memory has it 16 times.")


def test_memory_text_stays_text(tmp_path):
    writers.write(tmp_path / "m.po", writers.po([(f"# cat {HOSTILE}", f"1. chat {HOSTILE}")]))
    with Client(tmp_path) as client:
        tokens = MarkdownIt("commonmark").enable("strikethrough").parse(client.hover("a.txt", "c‸at")[1])
    inline = [child for token in tokens for child in token.children or ()]
    assert {token.type for token in tokens} == {
        "paragraph_open",
        "paragraph_close",
        "blockquote_open",
        "blockquote_close",
        "inline",
    }
    assert {child.type for child in inline} == {
        "text",
        "strong_open",
        "strong_close",
        "em_open",
        "em_close",
        "hardbreak",
    }
    assert f"# cat {HOSTILE}" in "".join(child.content for child in inline)


def test_indexing_is_reported_and_holds_nothing_up(tmp_path):
    writers.write(tmp_path / "m.po", writers.po([("cat", "chat")]))
    with Client(tmp_path, capabilities={"window": {"workDoneProgress": True}}, ready=False) as client:
        waiting, cancelled = (client.ask("transpot/lookup", query="cat") for _ in range(2))
        assert "Indexing the memory" in client.hover("a.txt", "c‸at")[1]
        client.notify("$/cancelRequest", id=cancelled)
        assert client.answer(cancelled)["error"]["code"] == -32800
        assert client.answer(waiting)["result"]["translations"][0]["text"] == "chat"
        kinds = eventually(
            lambda: (k := [p["value"]["kind"] for p in client.noted("$/progress")])[-1:] == ["end"] and k
        )
        assert kinds[:2] == ["begin", "report"]


def test_the_open_document_chooses_the_languages(tmp_path):
    for language, word in (("fr", "chat"), ("de", "Katze")):
        writers.write(tmp_path / f"{language}.po", writers.po([("cat", word)], target=language))
    with Client(tmp_path) as client:
        assert "en → de" in client.hover("a.txt", "c‸at")[1]
        for language, word in (("de", "Katze"), ("fr", "chat")):
            text = writers.po([("c‸at", "")], target=language)
            assert (
                eventually(lambda text=text: (found := client.hover("new.po", text))[0] and found[1]).count(word) == 2
            )


def test_bad_settings_and_requests_get_plain_messages(workspace):
    with Client(workspace, settings={"to": "klingonese"}) as client:
        assert "transpot.to: 'klingonese' is not a known language" in client.noted("window/showMessage")[0]["message"]
        client.notify("workspace/didChangeConfiguration", settings={"transpot": {"to": "fr"}})
        assert eventually(lambda: client.call("transpot/status")["pairs"]) == 312
        client.send(b"{broken")
        assert client.answer(None)["error"]["code"] == -32700
        for method, message in (
            ("textDocument/hover", "textDocument"),
            ("transpot/lookup", "query"),
            ("transpot/hover", "range"),
        ):
            error = client.answer(client.ask(method))["error"]
            assert error["code"] == -32602 and message in error["message"] and "Traceback" not in str(error)
        assert client.call("shutdown") is None
        client.notify("exit")
        assert client.process.wait(30) == 0


def test_with_no_workspace_the_file_s_folder_serves(workspace):
    with Client(None) as client:
        client.folder = workspace
        assert "disque dur" in eventually(lambda: (found := client.hover("a.txt", "hard d‸isk"))[0] and found[1])


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig(server_command=[*TRANSPOT, "lsp"]))
async def standard_client(lsp_client: pytest_lsp.LanguageClient, indexed):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities, root_uri=indexed.as_uri()))
    yield
    await lsp_client.shutdown_session()


async def test_with_an_independent_client(standard_client, indexed):
    await standard_client.protocol.send_request_async("transpot/lookup", {"query": "disk"})
    uri = (indexed / "a.po").as_uri()
    item = types.TextDocumentItem(uri, "po", 0, 'msgid "The hard disk"\nmsgstr "Le d"')
    standard_client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    document = types.TextDocumentIdentifier(uri)
    hover = await standard_client.text_document_hover_async(types.HoverParams(document, types.Position(0, 13)))
    completions = await standard_client.text_document_completion_async(
        types.CompletionParams(document, types.Position(1, 12))
    )
    assert "disque dur" in hover.contents.value and completions.items[0].label.startswith("disque dur")
