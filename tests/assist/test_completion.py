from itertools import combinations

import pytest

from support import sample_pairs
from transpot.assist.completion.passed_over import TypingHistory
from transpot.assist.completion.search import Node, choose
from transpot.results import Completion


def targets(engine, source, prefix, limit=5):
    return [prefix[: item.start] + item.text for item in engine.complete(source, prefix, limit=limit).completions]


@pytest.mark.parametrize(
    ("source", "prefix", "expected"),
    [
        ("Replace the hard disk now.", "Remplacez le dis", "Remplacez le disque dur"),
        ("Clean the screen.", "Nettoyez l'ecr", "Nettoyez l'écran"),
        ("Clean the screen.", "Nettoyez l’", "Nettoyez l’écran"),
        ("Snapshots are fast.", "Inst", "Instantané"),
        ("Restart Zanzibar now", "Redémarrer Z", "Redémarrer Zanzibar"),
        ("Delete 4096 files", "Supprimer ", "Supprimer 4096"),
        ("Open {folder_name} now", "Ouvrir {fo", "Ouvrir {folder_name}"),
        ("Check the firewall.", "Vérifiez le pare-", "Vérifiez le pare-feu"),
    ],
)
def test_first_item(engine, source, prefix, expected):
    assert targets(engine, source, prefix)[0].startswith(expected)


def test_what_is_translated_is_not_offered_again(engine):
    offered = targets(engine, "The firewall and the password", "Le pare-feu et le ", limit=8)
    assert offered[0].startswith("Le pare-feu et le mot de passe")
    assert not any(target.count("pare-feu") > 1 for target in offered[:3])


def test_an_empty_target_starts_with_matches(engine):
    first = engine.complete("The last backup is more than 14 days old.").completions[0]
    assert (first.text, first.origin, first.match.score) == (
        "La dernière sauvegarde date de plus de 14 jours.",
        "repaired",
        95,
    )


def test_a_source_term_is_offered_once_it_is_begun(engine):
    source = "Restore point dashboard"
    assert "Fais tableau de bord" in targets(engine, source, "Fais ta")
    assert targets(engine, source, "Fais xy") == []


def test_rows_differ_by_more_than_their_last_words_and_say_where_they_come_from(engine):
    stored = [target for _, target in sample_pairs()]
    kinds = set()
    for (source, target), (other, _) in zip(sample_pairs()[::9], sample_pairs()[4::9], strict=False):
        for end in range(0, len(target), 5):
            rows = engine.complete(f"{source[:-1]} and {other.lower()}", target[:end], limit=8).completions
            for one, two in combinations([row.text.lower().split() for row in rows], 2):
                shared = max(n for n in range(min(len(one), len(two)) + 1) if one[:n] == two[:n])
                assert not shared or max(len(one), len(two)) - shared > 2, (one, two)
            for row in (row for row in rows if row.origin == "prediction"):
                assert row.composed == (not any(row.text in text for text in stored)), row
                kinds.add(row.composed)
    assert kinds == {True, False}


def test_with_no_source_a_typed_term_is_translated(engine):
    assert targets(engine, "", "Vérifiez le hard disk")[0] == "Vérifiez le disque dur"


def test_the_source_decides_between_words(engine_of):
    engine = engine_of(
        [
            ("file", "fichier"),
            ("end", "fin"),
            ("the end", "la fin"),
            ("Purchase order number", "Numéro de bon de commande"),
        ]
    )
    assert targets(engine, "Open the file", "fi")[0] == "fichier"
    assert "Numéro de bon de commande" in targets(engine, "Purchase order number", "Numéro de b")


def test_a_target_without_spaces(engine_of):
    pairs = [
        ("Open the file", "打开文件"),
        ("Close the file", "关闭文件"),
        ("Open the window", "打开窗口"),
        ("Move the window", "移动窗口"),
    ]
    assert "关闭窗口" in targets(engine_of(pairs, "en", "zh"), "Close the window", "关闭")


def test_list_places_go_to_what_saves_most():
    # Alone, "abcdefghij" saves 0.3 × 9 keys and "abcd" 0.8 × 3. Second, "abcd" adds 0.5 × 2 and "wxyzwxyz" 0.15 × 6.
    # The last is not worth reading.
    short = Node("abcd", (), 0.8, None)
    nodes = [
        short,
        Node("abcdefghij", (), 0.3, short),
        Node("wxyzwxyz", (), 0.15, None),
        Node("klmnopqrst", (), 0.05, None),
    ]
    assert [node.text for node in choose(nodes, 0, lambda node: True)] == ["abcdefghij", "abcd", "wxyzwxyz"]


def test_a_row_counts_as_passed_over_only_while_the_typist_goes_on():
    history = TypingHistory()
    rows = [Completion(text, 3, "prediction") for text in ("disque", "de")]
    for prefix, times in [("Le ", 0), ("Le ", 0), ("Le d", 1), ("Le di", 2), ("Le d", 0), ("Le disq", 0)]:
        assert dict(history.passed_over(prefix)) == ({"Le disque": times} if times else {})
        history.show(rows)
