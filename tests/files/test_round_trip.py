"""Random awkward texts go into each writable format, and a parser that is not ours reads them back."""

import re

import pytest
import srt
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from support import keyed, parsers, writers
from support.reading import folder_of
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document, NewTarget
from transpot.documents.writing import Writer
from transpot.segment import State
from transpot.text.codes import CodedText
from transpot.text.edits import applied
from transpot.text.languages import Languages

PIECES = [
    *"ab é猫𝄞\"'\\&<>{}[]#%@?=+-:;,.|*!`~\t\n\u00a0\u2028\x85",
    *["  ", "\n\n", "''", '""', "]]>", "<![CDATA[", "<!--", "-->", "&amp;", "&#10;", "\\n", "\\u0041", "//", "/*"],
    *["true", "no", "null", "12:30", "1,000", "2027-01-01", "0x1F", ".inf", "1e3", ": ", " #", "- ", "</target>"],
]
# As the memory has them, with no white space at their ends.
TEXTS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=7).map("".join).map(str.strip).filter(bool)
PLACE = "‸"
KEYS = ["before", "first", "second", "after"]


def written(path, text, targets):
    document = Document(path, Buffer.of(text, "utf-32"), languages=Languages("en", "fr"))
    empty = [row for row in document.outline.rows() if row.segment.state is State.EMPTY]
    new = [NewTarget(row, CodedText(one), State.DONE) for row, one in zip(empty, targets, strict=True)]
    return applied(text, Writer(document).written(new).edits)


def keeps_the_rest(template, after):
    return re.fullmatch(".*".join(map(re.escape, template.split(PLACE))), after, re.S) is not None


def by_key(first, second):
    return dict(zip(KEYS, ["Déjà", first, second, "Fait"], strict=True))


@pytest.mark.parametrize("name", writers.EDITABLE)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@settings(max_examples=40)
@given(first=TEXTS, second=TEXTS)
def test_a_bilingual_file(tmp_path_factory, name, line_end, first, second):
    template = writers.EDITABLE[name](list(by_key(PLACE, PLACE).items()))
    template = template.replace('"Language', '"Content-Type: text/plain; charset=UTF-8\\n"\n"Language')
    template = template.replace("<segment>", '<segment state="translated">').replace("\n", line_end)
    after = written(tmp_path_factory.getbasetemp() / name, template.replace(PLACE, ""), [first, second])
    assert parsers.BILINGUAL[name](after.replace("\r\n", "\n")) == by_key(first, second)
    assert keeps_the_rest(template, after)


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    sources = {key: f"The {key} text" for key in KEYS}
    return {
        name: folder_of(tmp_path_factory.mktemp(name), format_.texts(sources, {"before": "Déjà"}))
        for name, format_ in keyed.FORMATS.items()
    }


@pytest.mark.parametrize("name", keyed.FORMATS)
@pytest.mark.parametrize("is_absent", [False, True])
@settings(max_examples=40)
@given(first=TEXTS, second=TEXTS)
def test_a_keyed_file(folders, name, is_absent, first, second):
    format_ = keyed.FORMATS[name]
    # Between braces, a word is one of Fluent's placeables. A plural of one form is not added in French.
    if name == "fluent":
        first, second = (re.sub(r"\{(?= *[-\w])", "{;", text) for text in (first, second))
    is_absent = is_absent and name != "stringsdict"
    targets = {key: text for key, text in by_key(PLACE, PLACE).items() if not (is_absent and text == PLACE)}
    template = format_.texts({key: f"The {key} text" for key in KEYS}, targets)[format_.target]
    before = template.replace(PLACE, "")
    after = written(folders[name] / format_.target, before, [first, second])
    assert parsers.KEYED[name](after) == by_key(first, second)
    if is_absent:
        letters = iter(after)
        assert all(letter in letters for letter in before)
    else:
        assert keeps_the_rest(template, after)


@pytest.mark.parametrize(
    "template",
    ["fr:\n  app:\n    first:‸\n    second: ‸ # A note\n", "fr:\n  app: {first: ‸, second: ‸}\n"],
    ids=["block", "flow"],
)
@given(first=TEXTS, second=TEXTS)
def test_yaml_without_quotes(folders, template, first, second):
    template = template.replace(
        "first:",
        "before: Déjà, after: Fait, first:" if "{" in template else "before: Déjà\n    after: Fait\n    first:",
    )
    after = written(folders["rails"] / keyed.FORMATS["rails"].target, template.replace(PLACE, ""), [first, second])
    assert yaml.safe_load(after)["fr"]["app"] == by_key(first, second)
    assert keeps_the_rest(template, after)


@given(first=TEXTS, second=TEXTS)
def test_subtitles(tmp_path_factory, first, second):
    def subtitles(*texts):
        return "".join(f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n{text}\n" for n, text in enumerate(texts, 1))

    # A cue holds no blank line, and no white space around a line end.
    first, second = (re.sub(r"\s*\n\s*", "\n", text) for text in (first, second))
    template = subtitles("Déjà\n", PLACE, PLACE, "Fait\n")
    files = {"a.en.srt": subtitles(*(f"The {key} text\n" for key in KEYS)), "a.fr.srt": template.replace(PLACE, "")}
    after = written(folder_of(tmp_path_factory.getbasetemp(), files) / "a.fr.srt", files["a.fr.srt"], [first, second])
    assert [cue.content for cue in srt.parse(after)] == list(by_key(first, second).values())
    assert keeps_the_rest(template, after)
