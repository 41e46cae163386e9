import pytest

import transpot
from support import SAMPLE, marked, sample_pairs, texts


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("hard disk", "disque dur"),
        ("HARD DISKS", "disques durs"),
        ("the password", "le mot de passe"),
        ("firewall", "pare-feu"),
        ("ransomware", "rançongiciel"),
        ("command line", "ligne de commande"),
        ("screen", "écran"),
        ("in the event of", "en cas de"),
    ],
)
def test_first_translation_in_its_natural_form(engine, query, expected):
    first = engine.lookup(query).translations[0]
    assert expected in (first.text, *first.variants[: query == "ransomware"])


def test_rivals_are_counted_and_inflections_merged(engine):
    first, second = engine.lookup("incremental backup").translations
    assert (first.text, first.count, first.variants) == (
        "sauvegarde incrémentielle",
        5,
        ("sauvegardes incrémentielles",),
    )
    assert (second.text, second.count) == ("sauvegarde incrémentale", 2)
    assert 1 >= first.score > second.score > 0


def test_examples_are_highlighted_and_name_their_line(engine):
    lines = (SAMPLE / "memory.tsv").read_text("utf-8").splitlines()
    examples = engine.lookup("hard disk", examples=99).translations[0].examples
    for example in examples:
        assert (example.file, lines[example.line - 1]) == ("memory.tsv", f"{example.source}\t{example.target}")
    assert [marked(e, "source")[0].lower() for e in examples] == ["hard disk"] * 12 + ["hard disks"] * 3
    assert {marked(e, "target")[0] for e in examples} == {"disque dur", "disques durs"}


def test_limits_only_cut(engine):
    whole, cut = engine.lookup("backup", limit=99, examples=99), engine.lookup("backup", limit=2, examples=2)
    assert [(t.text, t.examples[:2]) for t in whole.translations[:2]] == [
        (t.text, t.examples) for t in cut.translations
    ]


def test_reverse(engine):
    assert texts(engine.lookup("mot de passe", reverse=True))[0] == "password"


def test_context_chooses_the_sense(engine):
    assert texts(engine.lookup("key"))[0] == "clé"
    assert texts(engine.lookup("key", context="Press the Escape key to continue."))[0] == "touche"


def test_a_miss_offers_its_longest_parts(engine):
    result = engine.lookup("purple external hard disk of the zebra firewall")
    assert (result.occurrences, result.translations) == (0, ())
    assert [part.query for part in result.parts] == ["external hard disk", "firewall"]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Use the comm‸and line to the end.", "command line"),
        ("Use the command line‸ to the end.", "command line"),
        ("Use t‸he command line.", "the"),
        ("Call us in the ev‸ent of a fire.", "in the event of"),
        ("Check the hard d‸isk now.", "hard disk"),
        ("Ch‸eck the hard disk.", "Check"),
        ("Wait . ‸ . here", ""),
    ],
)
def test_hover_chooses_a_unit(engine, text, term):
    found = engine.hover(text.replace("‸", ""), text.index("‸"))
    assert found.query == text.replace("‸", "")[slice(*found.span)] == term


def test_matching_looks_past_accelerators_and_inflection(engine_of):
    pairs = [
        ("Sa&ve", "Enre&gistrer"),
        ("_Save", "_Enregistrer"),
        ("~Save", "~Enregistrer"),
        ("Add a comment", "Ajouter un commentaire"),
    ]
    engine = engine_of([*pairs, ("Hide comments", "Masquer les commentaires"), ("Use MAX_SIZE", "Utilisez MAX_SIZE")])
    assert [(t.text, t.count) for t in engine.lookup("Save").translations] == [("Enregistrer", 3)]
    assert [e.source for t in engine.lookup("comments").translations for e in t.examples] == [
        "Hide comments",
        "Add a comment",
    ]
    assert texts(engine.lookup("MAX_SIZE")) == ["MAX_SIZE"]


@pytest.mark.parametrize(
    ("language", "term", "sentences"),
    [
        (
            "ja",
            "設定",
            [
                "詳細設定を開く",
                "設定を保存する",
                "設定を閉じる",
                "ファイルを開く",
                "ファイルを保存する",
                "ファイルを閉じる",
            ],
        ),
        ("zh", "设置", ["打开高级设置", "保存设置", "关闭设置", "打开文件", "保存文件", "关闭文件"]),
        ("th", "การตั้งค่า", ["เปิดการตั้งค่าขั้นสูง", "บันทึกการตั้งค่า", "ปิดการตั้งค่า", "เปิดแฟ้ม", "บันทึกแฟ้ม", "ปิดแฟ้ม"]),
        (
            "ar",
            "الإعدادات",
            ["افتح الإعدادات المتقدمة", "احفظ الإعدادات", "أغلق الإعدادات", "افتح الملف", "احفظ الملف", "أغلق الملف"],
        ),
    ],
)
def test_other_scripts(engine_of, language, term, sentences):
    english = ["Open advanced settings", "Save settings", "Close settings", "Open file", "Save file", "Close file"]
    engine = engine_of(list(zip(sentences, english, strict=True)), language, "en")
    result = engine.lookup(term)
    assert (result.occurrences, texts(result)[0]) == (3, "settings")
    assert marked(result.translations[0].examples[0], "source") == [term]
    first = engine.lookup("settings", reverse=True).translations[0]
    # A glossary has an Arabic noun without its article.
    assert (first.text, first.variants) == (("إعدادات", (term,)) if language == "ar" else (term, ()))


def test_a_dotted_name_stays_whole(engine_of):
    names = {"SUMIF": "SOMME.SI", "GEOMEAN": "MOYENNE.GEOMETRIQUE", "SUM": "SOMME", "os.path": "os.path"}
    frames = ("Use {} for the file.", "Utilisez {} pour le fichier."), ("{} is slow.", "{} est lent.")
    pairs = [(one.format(a), other.format(b)) for one, other in frames for a, b in names.items()]
    engine = engine_of([*sample_pairs(), *pairs])
    assert {name: texts(engine.lookup(name))[0] for name in names} == names
    assert "os.path" not in texts(engine.lookup("path"))[:1]


def test_a_pair_too_long_to_align_is_searchable(engine_of):
    engine = engine_of([("word " * 1500 + "needle", "mot " * 1500 + "aiguille"), ("A word", "Un mot")])
    result = engine.lookup("needle")
    assert (result.occurrences, [marked(example, "source") for example in result.unspotted]) == (1, [["needle"]])
    assert engine.complete("A needle word", "Un m").completions[0].text.startswith("mot")


def test_many_occurrences_are_sampled_with_exact_forms_first(engine_of):
    engine = engine_of(
        [(f"Copy file {n}", f"Copier le fichier {n}") for n in range(1500)]
        + [("Copy files", "Copier les fichiers")] * 5
    )
    result = engine.lookup("files", examples=2000)
    examples = [example for translation in result.translations for example in translation.examples]
    assert (result.occurrences, result.sampled, len(examples)) == (1505, True, 1000)
    assert sum(example.source == "Copy files" for example in examples) == 5


@pytest.mark.slow
def test_the_same_on_every_run(engine_of, child_builder):
    """Each process orders its sets in another way."""
    one, other = (engine_of(sample_pairs()).memory().shards[0] for _ in range(2))
    assert (one.source.links == other.source.links).all() and (one.target.links == other.target.links).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"query": " "}, "empty"),
        ({"query": "x" * 3000}, "limit is 2,000"),
        ({"query": "a", "limit": -1}, "negative"),
        ({"query": "a", "method": "bets"}, "'best'"),
    ],
)
def test_bad_questions(engine, arguments, message):
    with pytest.raises(transpot.TranspotError, match=message):
        engine.lookup(**arguments)
