import random

import pytest
from rapidfuzz.distance import Levenshtein

from support import sample_pairs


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
        ("The firewall is incorrect.", "Le pare-feu est incorrect."),
        ("The zebra is incorrect.", None),
        ("The password is incorrect.", None),
    ],
)
def test_repair(engine, segment, repaired):
    assert engine.match(segment).matches[0].repaired == repaired
