import json

import pytest

from support import run, writers
from support.reading import folder_of
from transpot.text.analyzer import Analyzer
from transpot.text.codes import Code, CodeKind
from transpot.text.word_counts import size_of

LONG = "The quick brown fox jumps over the dogs"


def bands(result):
    return {band["band"]: (band["segments"], band["words"]) for band in result["bands"] if band["segments"]}


def analysed(folder, *arguments):
    return json.loads(run("analyze", *arguments, "--json", cwd=folder).stdout)


def test_each_band(tmp_path):
    stored = [(LONG, "Le renard"), ("Open", "Ouvrir"), ("First", "Premier"), ("Then this", "Puis ceci")]
    # The long source has 39 characters: 1 changed is 97%, 4 are 89%, 8 are 79%, and 16 are 58%.
    fuzzy = ["".join("z" if n < changed and c != " " else c for n, c in enumerate(LONG)) for changed in (1, 5, 9, 19)]
    sources = ["First", "Then this", *fuzzy, "Nothing like it", "Open", "Open", "Nothing like it"]
    files = {
        "m.po": writers.po(stored),
        "new.tsv": writers.table([*((source, "") for source in sources), ("Done", "Fait")]),
    }
    result = analysed(folder_of(tmp_path, files), "new.tsv")
    assert bands(result) == {
        "repetitions": (1, 3),
        "in context": (1, 2),
        "100": (3, 3),
        "95-99": (1, 8),
        "85-94": (1, 8),
        "75-84": (1, 8),
        "50-74": (1, 8),
        "none": (1, 3),
    }
    assert (result["unit"], result["total"]["words"], result["translated"]["segments"]) == ("words", 43, 1)
    lines = run("analyze", "new.tsv", cwd=tmp_path).stdout.splitlines()
    assert [line.split() for line in lines[-2:]] == [
        ["total", "10", "43", "175", "100.0%"],
        ["translated", "1", "1", "4", "not", "counted"],
    ]


def test_documents_repeat_one_another_and_need_no_memory(tmp_path):
    files = {"a.md": "# Safety\n\nLift the cover. Remove the screws.\n", "b.docx": writers.docx(["Lift the cover."])}
    result = analysed(folder_of(tmp_path, files), "*.md", "b.docx", "--from", "en", "--to", "de")
    assert [(file["file"], bands(file)) for file in result["files"]] == [
        ("a.md", {"none": (3, 7)}),
        ("b.docx", {"repetitions": (1, 3)}),
    ]


def test_a_key_is_a_context_and_a_draft_is_not_its_own_match(tmp_path):
    unit = '<trans-unit id="{}"><source>{}</source><target {}>{}</target></trans-unit>\n'
    body = '<xliff version="1.2"><file source-language="en" target-language="fr"><body>\n{}</body></file></xliff>'
    new = unit.format("draft", "Half done", 'state="needs-review-translation"', "À moi") + unit.format(
        "open", "Open", "", ""
    )
    files = {"old.xlf": body.format(unit.format("open", "Open", "", "Ouvrir")), "new.xlf": body.format(new)}
    assert bands(analysed(folder_of(tmp_path, files), "new.xlf")) == {"in context": (1, 1), "none": (1, 2)}


def test_a_script_without_spaces_is_charged_by_characters(tmp_path):
    files = {"m.tsv": writers.table([("打开文件。", "Open the file."), ("关闭所有窗口。", "")], "zh", "en")}
    result = analysed(folder_of(tmp_path, files), "m.tsv")
    assert (result["unit"], result["total"]["characters"]) == ("characters", 7)


@pytest.mark.parametrize(
    ("language", "text", "words", "characters"),
    [
        ("en", "Don't re-run it — twice.", 4, 20),
        ("en", "Delete <b>%d</b> files, {name}!", 2, 13),
        ("fr", "L'écran coûte 1,50 € !", 3, 18),
        ("ko", "파일을 열 수 없습니다.", 4, 10),
        ("ja", "PDFファイルを保存", 4, 10),
    ],
)
def test_words_and_characters(language, text, words, characters):
    assert size_of(Analyzer(language), text)[:2] == (words, characters)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("First line<br/>second line", 4),
        ("<ul><li>Red</li><li>Green</li></ul><p>Blue</p>", 3),
        ("Un<b>believ</b>able&nbsp;news", 2),
        ("{n, plural, one{file}other{files}}", 2),
    ],
)
def test_breaks_and_blocks_part_words(text, words):
    assert size_of(Analyzer("en"), text).words == words


def test_a_code_for_a_block_parts_words():
    codes = [Code(3, 3, CodeKind.ALONE, 0, '<ph id="1">&lt;li&gt;</ph>'), Code(5, 5, CodeKind.ALONE, 1, "<x/>")]
    assert size_of(Analyzer("en"), "RedGreen", codes).words == 2
