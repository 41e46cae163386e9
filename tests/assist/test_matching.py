import random
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

import transpot
from support import eventually, sample_pairs, writers
from support.reading import folder_of, read
from transpot.assist.matching.match import Matcher
from transpot.assist.matching.percentage import score
from transpot.files.core.xml_escaping import XmlEscaping
from transpot.segment import Segment
from transpot.text.codes import CodedText


def test_best_match_agrees_with_brute_force(engine):
    sources, draw = [source for source, _ in sample_pairs()], random.Random(0)
    for source in draw.sample(sources, 100):
        at = draw.randrange(len(source))
        segment = (source[:at] + draw.choice(["", "x", " new "]) + source[at + draw.randrange(4) :]).strip()
        best = max(Levenshtein.normalized_similarity(segment, other) for other in sources)
        assert [match.score for match in engine.match(segment, limit=1).matches] == [int(100 * best + 1e-9)]


def test_only_the_identical_scores_100(engine_of):
    long = "All work and no play. " * 14
    engine = engine_of([(long.strip(), "Travail"), ("Colour", "Couleur")])
    segments = long, long.replace("k", "d", 1), long.replace("A", "a", 1), "Color"
    assert [engine.match(segment).matches[0].score for segment in segments] == [100, 99, 99, 83]


def test_diff(engine):
    match = engine.match("The last backup is more than 14 days old.").matches[0]
    assert [(change.kind, change.text) for change in match.diff] == [
        ("same", "The last backup is more than"), ("removed", " 7"), ("added", " 14"), ("same", " days old."),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("segment", "repaired"),
    [
        ("The last backup is more than 14 days old.", "La dernière sauvegarde date de plus de 14 jours."),
        ("Unable to read the file {name}.", "Impossible de lire le fichier {name}."),
        # The sample has no "pare-feu est".
        ("The firewall is incorrect.", None),
        ("The zebra is incorrect.", None),
        ("The password is incorrect.", None),
    ],
)
def test_repair(engine, segment, repaired):
    assert engine.match(segment).matches[0].repaired == repaired


@pytest.mark.parametrize(
    ("segment", "source", "percent"),
    [
        ("kitten", "sitting", 57),
        ("SAVE ALL", "Save all", 99),
        ("Log  in", "Log in", 99),
        ("No", "_No", 99),
        ("cafe\u0301", "café", 99),
        ("SAVE IT", "Save at", 84),
    ],
)
def test_score(segment, source, percent):
    assert score(segment, source) == percent


def unit(target, attributes="", state="", key="k"):
    return f'<trans-unit id="{key}"{attributes}><source>Open</source><target{state}>{target}</target></trans-unit>\n'


def xliff(*units, date=""):
    return f'<xliff version="1.2"><file source-language="en" target-language="fr" date="{date}"><body>\n{"".join(units)}</body></file></xliff>'


def test_the_order_of_equal_matches(tmp_path):
    draft = ' state="needs-review-translation"'
    files = {
        "work/a.xlf": xliff(unit("Souvent"), unit("Souvent"), unit("Rare"), date="2020-05-01T00:00:00Z"),
        "work/b.xlf": xliff(unit("Récent"), date="2025-05-01T00:00:00Z"),
        "work/c.xlf": xliff(
            unit("Approuvé", state=draft), unit("Clé", state=draft, key="menu"), unit("Brouillon", state=draft)
        ),
        "work/d.xlf": xliff(unit("Banni"), date="2026-05-01T00:00:00Z"),
        "work/glossary.csv": "en,fr,status\nOpen,Approuvé,preferred\nOpen,Banni,deprecated\n",
        "other/e.xlf": xliff(unit("Référence"), date="2026-05-01T00:00:00Z"),
    }
    with transpot.load(folder=folder_of(tmp_path, files) / "work", reference=tmp_path / "other") as engine:
        matches = engine.match("Open", key="menu", limit=10).matches
    assert [match.target for match in matches] == "Clé Approuvé Récent Souvent Rare Référence Brouillon Banni".split()
    # Each has a rival that no context rules out.
    assert not any(match.sure for match in matches)
    assert (matches[0].key, matches[0].in_context, matches[3].date, matches[3].count) == ("menu", True, "2020-05-01", 2)
    assert matches[2].rivals[0] == "Souvent"


def test_the_same_key_is_found_among_very_many(tmp_path):
    units = [unit("Autre", key=f"k{n}") for n in range(1500)]
    with transpot.load(writers.write(tmp_path / "a.xlf", xliff(unit("Celle-ci", key="mine"), *units))) as engine:
        assert [engine.match("Open", key=key).matches[0].target for key in ("mine", "")] == ["Celle-ci", "Autre"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.tmx",
            writers.tmx([("Open", "Ouvrir")]).replace('"fr">', '"fr" changedate="20260102T100000Z" changeid="me">'),
        ),
        (
            "a.tmx",
            writers.tmx([("Open", "Ouvrir")]).replace("<tu>", "<tu creationdate='20260102T100000Z' creationid='me'>"),
        ),
        ("a.txt", writers.wordfast([("Open", "Ouvrir")])),
        (
            "a.po",
            writers.po([("Open", "Ouvrir")]).replace(
                '"Language',
                '"PO-Revision-Date: 2026-01-02 10:00+0100\\n"\n"Last-Translator: me <me@example.org>\\n"\n"Language',
            ),
        ),
        (
            "a.mqxliff",
            xliff(unit("Ouvrir", ' mq:lastchanginguser="me" mq:lastchangedtimestamp="2026-01-02T10:00:00Z"')),
        ),
        (
            "a.sdlxliff",
            xliff(
                '<trans-unit id="k"><source>Open</source><seg-source><mrk mtype="seg" mid="1">Open</mrk></seg-source>'
                '<target><mrk mtype="seg" mid="1">Ouvrir</mrk></target><sdl:seg-defs><sdl:seg id="1" conf="Translated">'
                '<sdl:value key="last_modified_by">me</sdl:value><sdl:value key="modified_on">01/02/2026 10:00:00</sdl:value>'
                "</sdl:seg></sdl:seg-defs></trans-unit>"
            ),
        ),
    ],
)
def test_dates_and_authors_are_read(tmp_path, name, content):
    (pair,), _ = read(writers.write(tmp_path / name, content))
    assert (pair.date, pair.author) == (20260102100000, "me")


def test_a_save_brings_keys_and_dates_up_to_date(tmp_path):
    others = [
        f'<trans-unit id="{n}"><source>Page {n}</source><target>Page {n}</target></trans-unit>\n' for n in range(99)
    ]
    path = writers.write(tmp_path / "a.xlf", xliff(unit("Ouvrir"), *others, date="2020-05-01"))
    with transpot.load(path) as engine:
        assert engine.match("Open").matches[0].key == "k"
        writers.write(path, xliff(unit("Ouvrir", key="renamed"), *others, date="2026-05-01"))
        eventually(lambda: engine.match("Open").matches[0].key == "renamed")
        assert [engine.match(source).matches[0].date for source in ("Open", "Page 7")] == ["2026-05-01"] * 2


STORED = [
    ("Copy %s to %s", "Copier vers %2$s le fichier %1$s"),
    ("Move {file} into {folder}", "Déplacer {file} dans {folder}"),
    ("Version 2.5 needs 10 minutes", "La version 2,5 demande 10 minutes"),
    ("Click <b>Apply</b> now", "Cliquez sur <b>Appliquer</b> maintenant"),
    ("Share it with Firefox today", "Partagez-le avec Firefox aujourd'hui"),
    ("The settings of Opera are lost", "Les réglages d'Opera sont perdus"),
    ("The `copy` module is missing", "Le module `copy` est absent"),
    ("_Print the page", "_Imprimer la page"),
    ("PAPER JAM IN THE USB PRINTER", "BOURRAGE DANS L'IMPRIMANTE USB"),
    ("User name", "Nom d'utilisateur"),
    ("Size:", "Taille\u00a0:"),
    ("Delete the report now", "Supprimez le rapport maintenant"),
    *((f"{verb} the {english}", f"{verbe} {french}")
      for verb, verbe in [("Open", "Ouvrez"), ("Sign", "Signez"), ("Read", "Lisez")]
      for english, french in [("report", "le rapport"), ("contract", "le contrat"), ("letter", "la lettre"), ("array", "le tableau")]),
    ("Sign the contract now", "Signez le contrat maintenant"),
    ("Sign the letter now", "Signez la lettre maintenant"),
    (
        "The fan is noisy at first. That noise stops after an hour. Call us if it does not.",
        "Le ventilateur est bruyant au début. Ce bruit cesse après une heure. Sinon, appelez-nous.",
    ),
]  # fmt: skip


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    with transpot.load(writers.write(tmp_path_factory.mktemp("stored") / "m.tmx", writers.tmx(STORED))) as engine:
        yield engine


@pytest.mark.parametrize(
    ("segment", "repaired"),
    [
        ("Copy %d to %s", "Copier vers %2$s le fichier %1$d"),
        ("Move {folder} into {file}", "Déplacer {folder} dans {file}"),
        ("Move %(file)s into %(dir)s", "Déplacer %(file)s dans %(dir)s"),
        ("Version 3.1 needs %d minutes", "La version 3,1 demande %d minutes"),
        ("Click <i>Apply</i> now", "Cliquez sur <i>Appliquer</i> maintenant"),
        ("Click Apply now", "Cliquez sur Appliquer maintenant"),
        ("Share it with <b>Firefox</b> today", "Partagez-le avec <b>Firefox</b> aujourd'hui"),
        ("Share it with Vivaldi today", "Partagez-le avec Vivaldi aujourd'hui"),
        ("The `array` module is missing", "Le module `array` est absent"),
        ("MOVE {file} INTO {folder}", "DÉPLACER {file} DANS {folder}"),
        ("Paper jam in the USB printer", "Bourrage dans l'imprimante USB"),
        ("user name", "nom d'utilisateur"),
        ("Print the page", "Imprimer la page"),
        ("&Print the page...", "&Imprimer la page..."),
        ("_User name:", "Nom d'_utilisateur\u00a0:"),
        ("Delete the contract now", "Supprimez le contrat maintenant"),
    ],
)
def test_what_is_repaired(stored, segment, repaired):
    match = stored.match(segment).matches[0]
    assert (match.repaired, match.insertion, match.changed, match.sure) == (repaired, repaired, True, False)


@pytest.mark.parametrize(
    ("segment", "insertion"),
    [
        ("Delete the letter now", "Supprimez le rapport maintenant"),
        ("Delete the reports now", "Supprimez le rapport maintenant"),
        ("The settings of Vivaldi are lost", "Les réglages d'Opera sont perdus"),
        ("Move {a} behind {folder}\n", "Déplacer {a} dans {folder}\n"),
    ],
)
def test_what_is_not_repaired_keeps_its_words(stored, segment, insertion):
    match = next(match for match in stored.match(segment).matches if match.source.startswith(segment[:4]))
    assert (match.repaired, match.insertion) == (None, insertion)
    assert {"removed", "added"} <= {change.kind for change in match.diff}


def test_a_stored_paragraph_gives_its_sentences(stored):
    match = stored.match("That noise stops after an hour.").matches[0]
    assert (match.target, match.origin, match.score, match.sure) == (
        "Ce bruit cesse après une heure.",
        "sentence",
        99,
        False,
    )


def test_a_paragraph_is_matched_sentence_by_sentence(stored):
    segment = " Call us if it does not.\nThe fan is noisy at first."
    joined = stored.match(segment).matches[0]
    assert (joined.origin, joined.score) == ("joined", 99)
    assert joined.insertion == " Sinon, appelez-nous.\nLe ventilateur est bruyant au début."
    segment = "Nobody has said this. The fan is noisy at first."
    assert [segment[slice(*part.span)] for part in stored.match(segment).parts] == ["The fan is noisy at first."]


def test_sentences_are_joined_as_the_target_s_script_has_it(engine_of):
    engine = engine_of([("Open the file.", "打开文件。"), ("Close the window.", "关闭窗口。")], "en", "zh")
    assert engine.match("Open the file. Close the window.").matches[0].insertion == "打开文件。关闭窗口。"


@st.composite
def tagged(draw, text):
    """The words of a text, with tags around and between them."""
    pieces = text.split()
    for number in range(draw(st.integers(1, 4))):
        first = draw(st.integers(0, len(pieces) - 1))
        last = draw(st.integers(first, len(pieces) - 1))
        inside = " ".join(pieces[first : last + 1])
        shapes = [
            f'<g id="{number}">{inside}</g>',
            f'<x id="{number}"/> {inside}',
            f'{inside}<x id="{number}" ctype="lb"/>',
        ]
        pieces[first : last + 1] = [draw(st.sampled_from(shapes))]
    return " ".join(pieces)


@given(
    raw=tagged("Sign the contract now")
    | tagged(STORED[-1][0])
    | tagged("Call us if it does not. The fan is noisy at first.")
)
def test_any_tags_come_out_whole_and_nested_with_the_same_words(stored, raw):
    escaping = XmlEscaping()
    source = escaping.coded(raw, [(0, len(raw))])
    (match,) = Matcher(stored.memory(), Segment(source.text, codes=(source.codes, ()), shows_codes=True)).best(1, 70)
    written = ElementTree.fromstring(f"<t>{escaping.whole(CodedText(match.insertion, match.codes), '')}</t>")
    assert sorted(tag.get("id", "") for tag in written.iter()) == sorted(
        tag.get("id", "") for tag in ElementTree.fromstring(f"<t>{raw}</t>").iter()
    )
    assert "".join("".join(written.itertext()).split()) == "".join(match.target.split())
