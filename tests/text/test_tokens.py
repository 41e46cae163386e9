import pytest
from hypothesis import given
from hypothesis import strategies as st

from transpot.text.analyzer import Analyzer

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
