"""Which lines a look-up has, and in what order."""

import pytest

import transpot
from support import SAMPLE, WITH_A_DOUBTFUL_LINE, marked, sample_pairs, texts


def sure(result):
    return [(translation.text, translation.count) for translation in result.translations if not translation.doubtful]


def crossed(frames, nouns):
    return [(one.format(a), other.format(b)) for one, other in frames.items() for a, b in nouns.items()]


GERMAN = crossed(
    {"Check the {}": "Prüfen Sie {}", "Change the {}": "Ändern Sie {}", "Choose the {}": "Wählen Sie {}"},
    {
        "file": "die Datei",
        "file system": "das Dateisystem",
        "system": "das System",
        "mouse": "die Maus",
        "mouse wheel": "das Mausrad",
        "network": "das Netzwerk",
        "network settings": "die Netzwerkeinstellungen",
        "layer visibility": "die Sichtbarkeit",
    },
)


def test_a_compound_counts_for_the_translation_that_it_holds(engine_of):
    engine = engine_of(GERMAN, target="de")
    result = engine.lookup("file", examples=9)
    assert (sure(result), result.translations[0].variants) == ([("Datei", 6)], ("Dateisystem",))
    nouns = {marked(example, "target")[0].split()[-1] for example in result.translations[0].examples}
    assert nouns == {"Datei", "Dateisystem"}
    assert sure(engine.lookup("wheel")) == [("Rad", 3)]
    assert sure(engine.lookup("settings"))[0] == ("Einstellungen", 3)
    # It is whole where the query is, and a suffix is no part.
    assert sure(engine.lookup("file system")) == [("Dateisystem", 3)]
    assert sure(engine.lookup("visibility")) == [("Sichtbarkeit", 3)]


def test_a_part_finds_its_compounds(engine_of):
    result = engine_of(GERMAN, target="de").lookup("Rad", reverse=True)
    assert result.occurrences == 3
    assert "wheel" in texts(result)[0]
    assert marked(result.translations[0].examples[0], "source") == ["Mausrad"]


@pytest.mark.parametrize(
    ("language", "frames", "nouns"),
    [
        ("ja", "{}を開く|{}を閉じる|{}を削除", "フォルダー|ナビゲーション|データベース|ウィンドウ"),
        ("zh", "打开{}|关闭{}|删除{}", "文件夹|导航|数据库|窗口"),
        ("th", "เปิด{}|ปิด{}|ลบ{}", "แฟ้ม|การนำทาง|ฐานข้อมูล|หน้าต่าง"),
        ("vi", "Mở {}|Đóng {}|Xóa {}", "thư mục|điều hướng|cơ sở dữ liệu|cửa sổ"),
    ],
)
def test_no_line_is_a_piece_of_a_word(engine_of, language, frames, nouns):
    frames = dict(zip(("Open {}", "Close {}", "Delete {}"), frames.split("|"), strict=True))
    nouns = dict(zip(("folder", "navigation", "database", "window"), nouns.split("|"), strict=True))
    engine = engine_of(crossed(frames, nouns), target=language)
    assert {query: sure(engine.lookup(query)) for query in nouns} == {query: [(nouns[query], 3)] for query in nouns}
    assert sure(engine.lookup("open"))[0][0].casefold() in frames["Open {}"].casefold()


def test_markup_is_no_part_of_a_translation(engine_of):
    frames = {
        "%'d {} left": "%'d {} en attente",
        "Open the {} <path>": "Ouvrir le {} <path>",
        "See :ref:`{}`": "Voir :ref:`{}`",
        "{{count, plural, one {{# {0}}} other {{# {0}}}}}": "{{count, plural, one {{# {0}}} other {{# {0}}}}}",
    }
    nouns = {"file": "fichier", "folder": "dossier", "disk": "disque"}
    engine = engine_of(crossed(frames, nouns))
    assert {query: sure(engine.lookup(query)) for query in nouns} == {query: [(nouns[query], 5)] for query in nouns}
    assert [engine.lookup(word).occurrences for word in ("plural", "other", "ref", "path", "d")] == [0] * 5


def test_every_occurrence_is_returned_and_sure_lines_go_by_count(engine):
    words = {word.lower() for source, _ in sample_pairs() for word in source.split() if word.isalpha()}
    doubted = 0
    for word in sorted(words):
        result = engine.lookup(word, limit=1000, examples=1000)
        lines = result.translations
        assert sum(line.count for line in lines) + len(result.unspotted) == result.examined == result.occurrences
        assert [line.doubtful for line in lines] == sorted(line.doubtful for line in lines)
        assert [count for _, count in sure(result)] == sorted((count for _, count in sure(result)), reverse=True)
        assert [line.score for line in lines] == sorted((line.score for line in lines), reverse=True)
        doubted += any(line.doubtful and line.count for line in lines)
    assert doubted


def test_a_line_that_the_context_lifts_says_so(engine):
    lines = engine.lookup("key", context="Press the Escape key to continue.").translations
    assert [(line.text, line.count, line.fits_context) for line in lines] == [("touche", 3, True), ("clé", 7, False)]


def test_a_name_in_code_stays_below_the_translation(engine_of):
    lines = engine_of(WITH_A_DOUBTFUL_LINE).lookup("timeout").translations
    assert [(line.text, line.count, line.doubtful) for line in lines] == [("délai", 2, False), ("timeout", 6, True)]


def test_a_word_that_translators_keep_stands_first(engine_of):
    frames = {"The {} is short": "Le {} est court", "Read the {}": "Lisez le {}", "Copy the {}": "Copiez le {}"}
    pairs = [*crossed(frames, {"bytecode": "bytecode"}), ("Delete the bytecode", "Supprimez le pseudocode")]
    assert sure(engine_of([*sample_pairs(), *pairs]).lookup("bytecode"))[0] == ("bytecode", 3)


def test_a_miss_tells_of_the_other_side(engine):
    assert [engine.lookup(query).other_side for query in ("disque dur", "hard disk", "zebra")] == [15, 0, 0]
    assert engine.lookup("hard disk", reverse=True).other_side == 16


def test_unlikely_suggestions_are_doubtful():
    with transpot.load(folder=SAMPLE) as engine:
        lines = engine.lookup("vault").translations
    assert [line.text for line in lines if not line.doubtful] == ["coffre"] and len(lines) > 1


INTERFACE = [
    *((f"Switch to workspace {n}", f"Passer à l'espace de travail {n}") for n in range(1, 7)),
    *crossed(
        {"Open in New {}": "Ouvrir dans un nouvel {}"}, dict.fromkeys(("Tab", "Pane", "Editor", "View"), "onglet")
    ),
    *crossed({"Change the color of this {}": "Changer la couleur de ce {}"}, dict.fromkeys("ABCD", "volet")),
]


@pytest.mark.parametrize(
    ("text", "term", "word"),
    [
        ("Switch to work‸space 9", "workspace", None),
        ("Op‸en in New Window", "Open", None),
        ("Change the col‸or of this A", "color", None),
        ("Export the encryption k‸ey", "encryption key", "key"),
    ],
)
def test_a_hover_takes_a_term_and_no_stretch_that_merely_recurs(engine_of, text, term, word):
    result = engine_of([*sample_pairs(), *INTERFACE]).hover(text.replace("‸", ""), text.index("‸"))
    assert (result.query, result.word and result.word.query) == (term, word)


def test_a_korean_hover_leaves_the_particle_out(engine_of):
    frames = {"{}을 엽니다": "Open the {}", "{}이 없습니다": "No {}", "새 {}": "New {}"}
    pairs = crossed(frames, {"파일": "file", "그림": "picture", "항목": "item", "도형": "shape"})
    result = engine_of(pairs, "ko", "en").hover("파일을 저장합니다", 1)
    assert (result.query, result.occurrences, texts(result)[0]) == ("파일", 3, "file")
