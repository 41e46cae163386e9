import pytest

from transpot.assist.completion.search import Node, choose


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


def test_the_source_terms_are_offered(engine):
    assert {"Fais point de restauration", "Fais tableau de bord"} <= set(
        targets(engine, "Restore point dashboard", "Fais ", limit=12)
    )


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
    # Alone, "abcdefghij" saves 0.4 × 9 keys and "abcd" 0.9 × 3. Second, "abcd" adds 0.5 × 2 and "wxyzwxyz" 0.1 × 6.
    short = Node("abcd", (), 0.9, None)
    nodes = [short, Node("abcdefghij", (), 0.4, short), Node("wxyzwxyz", (), 0.1, None)]
    assert [node.text for node in choose(nodes, 0, 3)] == ["abcdefghij", "abcd", "wxyzwxyz"]
