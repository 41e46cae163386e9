from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from transpot.text.analyzer import Analyzer, Trait
from transpot.text.word_breaks import word_starts

MIXED = st.text("ab É-'’&_~%{}<>1.,\u00a0\t\n\u0301\u200f設定をกา한ال😀", max_size=30)


@given(MIXED | st.text(st.characters(exclude_categories=["Cc", "Cs"])), st.sampled_from(["en", "fr", "ja"]))
def test_offsets_map_back_and_nothing_visible_is_lost(text, language):
    tokens = Analyzer(language).tokens(text)
    assert [text[token.start : token.end] for token in tokens] == [token.text for token in tokens]
    assert "".join(token.form for token in tokens).replace("\x01", "")[1:] == text.strip()


@pytest.mark.parametrize(
    ("language", "one", "other"),
    [
        ("en", "Save", "sa&ve"),
        ("en", "_Save", "~Save"),
        ("en", "user's", "user’s"),
        ("en", "comments", "comment"),
        ("en", "command-line", "command line"),
        ("en", "ｆｉｌｅ", "ﬁle"),
        ("fr", "L’ÉCRAN", "l'e\u0301cran"),
        ("de", "STRASSE", "Straße"),
        ("tr", "İZMİR", "izmir"),
        ("ru", "папка", "папки"),
        ("ar", "كِتَاب", "كتاب"),
    ],
)
def test_matching_looks_past(language, one, other):
    analyzer = Analyzer(language)
    assert [r.key for r in analyzer.readings(one)] == [r.key for r in analyzer.readings(other)]


def test_derived_words_stay_apart():
    assert len({reading.key for reading in Analyzer("en").readings("operate operator operation")}) == 3


@pytest.mark.parametrize(
    "markup",
    [
        "%'d",
        "%1$s",
        "%(name)s",
        "%-5.2f",
        "%@",
        "%#@files@",
        "%{count}",
        "%L1",
        "%PRODUCTNAME",
        "$(ARG1)",
        "$NAME$",
        "${user.name}",
        "{0}",
        "{name!r:>10}",
        "{{ count }}",
        "{ $count }",
        "{n, number, integer}",
        '<a href="x y" class=z>',
        "</b>",
        "<0/>",
        "&nbsp;",
        "https://a.example/b?c=d",
    ],
)
def test_markup_is_one_opaque_token(markup):
    analyzer = Analyzer("en")
    tokens = analyzer.tokens(f"Copy {markup} now.")
    assert [token.text for token in tokens] == ["Copy", markup, "now", "."]
    assert [bool(analyzer.read(token.form).traits & Trait.MARKUP) for token in tokens] == [False, True, False, False]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{n, plural, =0 {no file} one {a file} other {many files}}", "no file a file many files"),
        ("{ $n -> [one] a file *[other] many files }", "a file many files"),
        ("See :py:func:`the list <os.listdir>`", "See the list"),
        ("Read [the guide](docs/guide.md)", "Read the guide"),
        ("50% of all, if a < b and c > d", "50 of all if a b and c d"),
    ],
)
def test_words_inside_markup_stay_words(text, words):
    analyzer = Analyzer("en")
    no_word = Trait.MARKUP | Trait.PUNCTUATION
    assert [t.text for t in analyzer.tokens(text) if not analyzer.read(t.form).traits & no_word] == words.split()


@pytest.mark.parametrize("words", ["ナビゲーション を 表示", "行 の 高さ", "保存 され", "การตั้ง ค่า"])
def test_word_breaks_that_the_dictionary_misses(words):
    lengths = [len(word) for word in words.split()]
    assert word_starts(words.replace(" ", "")) == set(accumulate(lengths[:-1], initial=0))
