"""One word's forms are one line, headed as a glossary would hold it."""

import pytest

from support import marked, texts, writers

VERBS = ("Open", "Close", "Rename")


def framed(frames, **forms):
    """Each English noun's forms, one for each frame of the target language."""
    return [
        (f"{verb} the {noun.replace('_', ' ')}", frame.format(form))
        for noun, of_noun in forms.items()
        for verb, frame, form in zip(VERBS, frames.split("|"), of_noun.split("|"), strict=True)
    ]


RUSSIAN = framed(
    "Откройте {}|Закройте {}|Переименование {}",
    folder="папку|папку|папки",
    table="таблицу|таблицу|таблицы",
    window="окно|окно|окна",
    new_page="новую страницу|новую страницу|новой страницы",
)
MEMORIES = {
    "ru": RUSSIAN,
    "pl": framed(
        "Otwieranie {}|Zamykanie {}|Przemianowanie {}",
        file="pliku|pliku|pliku",
        table="tabeli|tabeli|tabeli",
        window="okna|okna|okna",
        new_page="nowej strony|nowej strony|nowej strony",
    ),
    "fi": framed(
        "Avaa {}|Sulkee {}|Nimeää {}",
        icon="kuvakkeen|kuvakkeen|kuvaketta",
        file="tiedoston|tiedoston|tiedostoa",
        folder="kansion|kansion|kansiota",
    ),
    "tr": framed(
        "{} aç|{} kapat|{} adlandır",
        window="pencereyi|pencereyi|pencereleri",
        file="dosyayı|dosyayı|dosyayı",
        table="tabloyu|tabloyu|tabloyu",
    ),
    "ko": framed(
        "{} 엽니다|{} 닫습니다|{} 바꿉니다",
        file="파일을|파일을|파일은",
        folder="폴더를|폴더를|폴더는",
        document="문서를|문서를|문서는",
    ),
    "sv": framed(
        "Öppna {}|Stäng {}|Döp {}",
        file="filen|filen|filen",
        window="fönstret|fönstret|fönstret",
        folder="mappen|mappen|mappen",
    ),
    "he": framed(
        "פתח {}|סגור {}|שנה {}",
        file="הקובץ|הקובץ|קובץ",
        window="החלון|החלון|חלון",
        document="המסמך|המסמך|מסמך",
    ),
    "ar": framed(
        "افتح {}|أغلق {}|سمّ {}",
        file="الملف|الملف|ملف",
        folder="المجلد|المجلد|مجلد",
        table="الجدول|الجدول|جدول",
    ),
    "it": framed(
        "Apri {}|Chiudi {}|Rinomina {}",
        image="l'immagine|l'immagine|le immagini",
        window="la finestra|la finestra|le finestre",
        folder="la cartella|la cartella|le cartelle",
    ),
    "de": framed(
        "Öffnen Sie {}|Schließen Sie {}|Umbenennen {}",
        folder="den Ordner|den Ordner|des Ordners",
        window="das Fenster|das Fenster|des Fensters",
        empty_document="das leere Dokument|das leere Dokument|des leeren Dokuments",
    ),
}


@pytest.mark.parametrize(
    ("language", "headings"),
    [
        ("ru", {"folder": "папка", "window": "окно", "new page": "новая страница"}),
        ("pl", {"file": "plik", "table": "tabela", "new page": "nowa strona"}),
        ("fi", {"icon": "kuvake", "file": "tiedosto"}),
        ("tr", {"window": "pencere", "file": "dosya"}),
        ("ko", {"file": "파일", "folder": "폴더"}),
        ("sv", {"file": "fil", "window": "fönster"}),
        ("he", {"file": "קובץ", "window": "חלון"}),
        ("ar", {"file": "ملف", "folder": "مجلد"}),
        ("it", {"image": "immagine", "window": "finestra"}),
        ("de", {"folder": "Ordner", "empty document": "leeres Dokument"}),
    ],
)
@pytest.mark.slow
def test_all_forms_count_for_the_dictionary_form(engine_of, language, headings):
    engine = engine_of(MEMORIES[language], target=language)
    lines = {query: [(t.text, t.count) for t in engine.lookup(query).translations if t.count] for query in headings}
    assert lines == {query: [(heading, 3)] for query, heading in headings.items()}


def test_the_text_s_forms_stay_in_variants_examples_and_completions(engine_of):
    engine = engine_of(RUSSIAN, target="ru")
    first = engine.lookup("folder").translations[0]
    assert first.variants == ("папку", "папки")
    assert sorted(marked(example, "target")[0] for example in first.examples) == ["папки", "папку", "папку"]
    assert engine.complete("Close the folder", "Закройте па").completions[0].text == "папку"


def test_a_plural_query_keeps_its_plural(engine_of):
    plurals = framed("Откройте {}|Закройте {}|Переименование {}", folders="папки|папки|папок")
    engine = engine_of([*RUSSIAN, *plurals], target="ru")
    firsts = [engine.lookup(query).translations[0] for query in ("folder", "folders")]
    assert [(first.text, first.count) for first in firsts] == [("папка", 6), ("папки", 6)]


def test_a_glossary_s_term_is_counted_in_all_its_forms(engine_of, tmp_path):
    engine = engine_of(RUSSIAN, target="ru", glossary=writers.write(tmp_path / "g.csv", "folder,папка\n"))
    lines = engine.lookup("folder").translations
    assert [(line.text, line.count, line.origin) for line in lines] == [("папка", 3, "glossary")]


def test_endings_are_learned_where_there_is_no_dictionary(engine_of):
    """Kazakh, whose accusative here is the most frequent form."""
    nouns = {"book": "кітап", "text": "құжат", "page": "парақ", "list": "тізбек", "word": "сөздік"}
    pairs = []
    for english, noun in nouns.items():
        accusative = noun + ("ті" if noun[-2] in "еі" else "ты")
        pairs += [(f"Open {english}", f"{accusative} ашу"), (f"Close {english}", f"{accusative} жабу")]
        pairs += [(f"Save {english}", f"{accusative} сақтау"), (f"New {english}", f"жаңа {noun}")]
    first = engine_of(pairs, target="kk").lookup("book").translations[0]
    assert (first.text, first.count, first.variants) == ("кітап", 4, ("кітапты",))


def test_a_japanese_verb_is_one_line_and_an_adjective_stays_one(engine_of):
    nouns = {"file": "ファイル", "folder": "フォルダー", "menu": "メニュー", "tab": "タブ"}
    frames = {
        "Open {}": "{}を開く",
        "Opens {}": "{}を開きます",
        "Please open {}": "{}を開いてください",
        "Save {}": "{}を保存",
        "Saves {}": "{}を保存します",
        "Please save {}": "{}を保存してください",
        "New {}": "新しい{}",
        "{} height": "{}の高さ",
    }
    pairs = [(one.format(a), other.format(b)) for one, other in frames.items() for a, b in nouns.items()]
    engine = engine_of(pairs, target="ja")
    firsts = [engine.lookup(query).translations[0] for query in ("open", "save", "new", "height")]
    assert [(first.text, first.count) for first in firsts] == [("開く", 12), ("保存", 12), ("新しい", 4), ("高さ", 4)]


def test_a_noun_is_not_taken_for_the_verb_that_is_spelled_so(engine):
    assert texts(engine.lookup("key"))[:2] == ["clé", "touche"]
