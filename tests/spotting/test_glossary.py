import pytest

import transpot
from support import SAMPLE, eventually, texts, writers
from support.client import Client
from support.writers import write


@pytest.fixture(scope="module")
def sample():
    with transpot.load(folder=SAMPLE) as engine:
        yield engine


def glossary_engine(tmp_path, pairs, languages=("en", "fr"), **options):
    path = write(tmp_path / "terms.tsv", writers.table(pairs, *languages))
    return transpot.load(glossary=path, folder=tmp_path, **options)


def test_approved_terms_come_first_and_deprecated_ones_are_marked(sample):
    approved, deprecated = sample.lookup("storage pools").translations[:2]
    assert (approved.text, approved.origin, approved.status, approved.count > 0) == (
        "groupe de stockage",
        "glossary",
        "approved",
        True,
    )
    assert (deprecated.text, deprecated.status, deprecated.note) == ("pool de stockage", "deprecated", "Anglicism.")
    assert texts(sample.lookup("somme de contrôle", reverse=True))[0] == "checksum"


def test_an_approved_term_beats_the_memory_s_habit(engine_of, tmp_path):
    engine = engine_of(
        [("Send an email", "Envoyer un mail")] * 5, glossary=write(tmp_path / "g.csv", "email,courriel\n")
    )
    assert [(t.text, t.count) for t in engine.lookup("email").translations] == [("courriel", 0), ("mail", 5)]
    assert engine.complete("Read the email", "Lire le c").completions[0].text == "courriel"


def test_a_dotted_term_is_counted_with_its_spots(engine_of, tmp_path):
    engine = engine_of([("SUMIF", "SOMME.SI")] * 3, glossary=write(tmp_path / "g.csv", "SUMIF,SOMME.SI\n"))
    assert [(t.text, t.count, t.status) for t in engine.lookup("SUMIF").translations] == [("SOMME.SI", 3, "approved")]


@pytest.mark.parametrize("prefix", ["", "Vérifiez le ", "Vérifiez le p", "Vérifiez le pool de "])
def test_a_deprecated_term_is_never_completed(sample, prefix):
    offered = [
        prefix[: c.start] + c.text for c in sample.complete("Check the storage pool.", prefix, limit=20).completions
    ]
    assert not any("pool de stockage" in text or text.endswith("pool") for text in offered)
    assert prefix.endswith(("p", "de ")) or any("groupe de stockage" in text.lower() for text in offered)


def test_a_glossary_works_alone_and_for_a_variant_of_its_language(tmp_path):
    with glossary_engine(tmp_path, [("bill of sale", "acte de vente")]) as engine:
        assert (engine.hover("a cup of tea", 7).translations, engine.status().pairs) == ((), 0)
        assert texts(engine.hover("Two bills of sale", 11)) == ["acte de vente"]
        assert engine.complete("The bill of sale", "L'a").completions[0].text == "acte de vente"
        assert engine.match("The bill of sale").matches == ()
    with transpot.load(glossary=tmp_path / "terms.tsv", source="en-GB", target="fr-CA", folder=tmp_path) as engine:
        assert texts(engine.lookup("bill of sale")) == ["acte de vente"]


def test_inflected_forms_are_hits(tmp_path):
    with glossary_engine(tmp_path, [("папка", "folder")], ("ru", "en"), source="ru") as engine:
        assert texts(engine.hover("две папки", 6)) == ["folder"]


def test_a_glossary_guides_alignment(engine_of, tmp_path):
    pairs = [("red house", "maison vermeille")]
    assert texts(engine_of(pairs).lookup("red"))[:1] != ["vermeil"]
    first = engine_of(pairs, glossary=write(tmp_path / "g.csv", "house,maison\n")).lookup("red").translations[0]
    assert (first.text, first.variants) == ("vermeil", ("vermeille",))


@pytest.mark.parametrize(
    ("name", "before", "added", "encoding"),
    [
        ("glossary.csv", "fr;note;en\r\nthé;;tea", "\r\nzèbre;;zebra\r\n", "cp1252"),
        ("glossary.txt", "\ufefftea\tthé\r\n", "zebra\tzèbre\r\n", "utf-16-be"),
        ("glossary.tsv", "", "\ufeffen\tfr\nzebra\tzèbre\n", "utf-8"),
        ("terms.tbx", writers.tbx([("tea", "thé")]), None, "utf-16"),
    ],
)
def test_an_action_adds_a_term_in_the_file_s_own_manner(tmp_path, name, before, added, encoding):
    write(tmp_path / "m.po", writers.po([("The cat sleeps", "Le chat dort"), ("The dog sleeps", "Le chien dort")]))
    if before:
        write(tmp_path / name, before.encode(encoding))
    with Client(tmp_path) as client:
        place = client.open("a.po", writers.po([("The ‸zebra‸ sleeps", "Le zèbre dort")]))
        action = client.call("textDocument/codeAction", **place, context={"diagnostics": []})[-1]
        assert action["title"] == "Add “zebra” → “zèbre” to the glossary"
        client.call("workspace/executeCommand", **action["command"])
        eventually(lambda: "**zèbre** ✓ glossary" in client.hover("a.txt", "zeb‸ras")[1])
    text = (tmp_path / name).read_bytes().decode(encoding)
    assert (
        text == before + added
        if added
        else text.startswith(before[:-30]) and text.endswith("</body></text></martif>\n")
    )
