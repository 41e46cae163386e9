"""Each kind of evidence from comparable corpora, on model-written or generated texts in which only it can tell."""

import json
import random
from collections import Counter, defaultdict
from importlib.resources import files

import numpy as np
import pytest
from scipy import stats

import transpot
from support import SAMPLE, texts, writers
from transpot.assist.comparable import scoring, sounds, term_links, word_classes
from transpot.assist.comparable.corpora_job import CorporaJob
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.corpus_query import Query
from transpot.assist.comparable.suggesting import suggestions
from transpot.index import store
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages


@pytest.fixture
def corpora_of(tmp_path):
    """From English sentences, those of another language, and terms. It is built in this process, which is quicker."""

    def build(english, language, sentences, terms=()):
        languages = Languages("en", language)
        sides = (english, sentences)
        paths = tuple((writers.write(tmp_path / f"{n}.txt", "\n\n".join(side)),) for n, side in enumerate(sides))
        built = CorporaJob(paths, languages, terms).run(tmp_path / "corpora", lambda progress: None)
        indexed = zip(built.paths, built.manifest["files"], analyzers_for(languages), strict=True)
        return CorpusPair(*(IndexedCorpus(store.read(p)[1], f, a, p) for p, f, a in indexed), tmp_path)

    return build


def first(corpora, query):
    return suggestions(corpora, query, 1, 0)[0].text


def feature(corpora, query, name, candidate):
    target = corpora.target
    number = [target.wording(n) for n in range(len(target.candidates))].index(candidate)
    return scoring.features(corpora, Query.of(corpora.source, query))[name][number]


def test_german_words_are_found_inside_terms_and_compounds_by_their_parts(corpora_of):
    english = ["The row is long.", "Each row has a height.", "Set the row width.", "The column is new."]
    german = [
        *(f"Die {word} {verb}." for word in ("Spalte", "Breite", "Höhe") for verb in ("fehlt", "bleibt")),
        *("Die Zeilen sind lang.", "In den Zeilen steht Text.", "Eine Zeile fehlt."),
        *(f"Die {word} {verb}." for word in ("Zeilenbreite", "Spaltenhöhe") for verb in ("wächst", "sinkt")),
    ]
    terms = [("row height", "Zeilenhöhe"), ("delete row", "Zeile löschen"), ("delete column", "Spalte löschen")]
    terms += [("column width", "Spaltenbreite"), ("page width", "Seitenbreite"), ("page height", "Seitenhöhe")]
    corpora = corpora_of(english, "de", german, terms)
    found = [first(corpora, query) for query in ("row", "row width", "column height")]
    assert found == ["Zeile", "Zeilenbreite", "Spaltenhöhe"]
    assert first(corpora.reversed(), "Zeilen") == "row"


def test_a_russian_candidate_is_in_the_nominative_though_the_texts_never_have_that(corpora_of):
    russian = ["Откройте новую таблицу.", "В новой таблице нет строк.", "Строки новой таблицы пусты."]
    terms = [("delete table", "удалить таблицу"), ("table name", "имя таблицы")]
    terms += [("new file", "новый файл"), ("new name", "новое имя")]
    corpora = corpora_of(["Open the new table.", "The new table is empty."], "ru", russian, terms)
    assert [first(corpora, query) for query in ("table", "new table")] == ["таблица", "новая таблица"]


def test_korean_loses_its_particles_and_japanese_grammar_is_no_candidate(corpora_of):
    english = ["Run the macro.", "The macro is saved."]
    korean = ["매크로를 실행합니다.", "매크로가 저장됩니다.", "매크로에서 파일을 엽니다.", "파일이 없습니다."]
    assert first(corpora_of(english, "ko", korean), "macro") == "매크로"
    japanese = corpora_of(english, "ja", ["メニューからマクロを実行します。", "ファイルからマクロを開きます。"])
    assert first(japanese, "macro") == "マクロ"
    assert "から" not in japanese.target.wordings.all()


@pytest.mark.parametrize(
    "words",
    [
        ("contrast", "контраст", "コントラスト", "콘트라스트"),
        ("footer", "フッター"),
        ("message", "メッセージ"),
        ("action", "アクション"),
        ("fax", "факс", "팩스"),
    ],
)
def test_a_loan_word_sounds_the_same_in_each_script(words):
    [consonants] = set(map(sounds.consonants, words))
    assert consonants and consonants != sounds.consonants("window")


def test_ideographs_have_no_sound():
    assert sounds.consonants("文件") == ""


def test_a_stray_english_word_and_a_fragment_are_told(corpora_of):
    english = [f"The gearbox of the turbine is {state}." for state in ("old", "new", "hot")]
    french = [f"Le multiplicateur {verb} en pleine charge." for verb in ("tourne", "chauffe", "vibre")]
    french += ["See the gearbox manual.", "Read the gearbox notes."]
    corpora = corpora_of(english, "fr", french)
    assert feature(corpora, "gearbox", "foreign", "gearbox") > 2 * feature(corpora, "gearbox", "foreign", "charge")
    bound = [feature(corpora, "gearbox", "bound to a neighbour", word) for word in ("pleine", "multiplicateur")]
    assert bound == pytest.approx([2 / 3, 0])


def test_the_seeds_teach_which_neighbours_mark_one_class(corpora_of):
    draw = random.Random(0)
    english, other = (["".join(draw.choices(letters, k=6)) for _ in range(80)] for letters in ("bcdfgh", "klmnpt"))

    def sentences(pattern, words):
        """The first half of the words are nouns, and the others verbs."""
        return [pattern.format(noun=draw.choice(words[:40]), verb=draw.choice(words[40:])) for _ in range(600)]

    terms = [pair for n, pair in enumerate(zip(english, other, strict=True)) if n % 40]
    corpora = corpora_of(
        sentences("to {verb} the {noun}.", english), "id", sentences("{noun} dan {verb}!", other), terms
    )
    odds = [[feature(corpora, english[m], "like class", other[n]) for n in (0, 40)] for m in (0, 40)]
    assert np.argmax(odds, axis=1).tolist() == [0, 1] and np.ptp(odds, axis=1).min() > 0.5


def test_class_agreement_is_a_ratio_of_normal_densities():
    query, candidates, correlations = np.array([1.0, -2]), np.array([[0.5, -1], [-1, 0.3]]), np.array([0.8, 0.4])
    given = stats.norm.logpdf(candidates, correlations * query, np.sqrt(1 - correlations**2))
    ratios = (given - stats.norm.logpdf(candidates)).sum(1)
    # But for a term that all candidates share.
    assert np.diff(word_classes.agreement(query, candidates, correlations)) == pytest.approx(np.diff(ratios))


def test_links_inside_terms_agree_with_a_plain_loop():
    draw = random.Random(0)
    terms = [[draw.sample(letters, draw.randint(1, 3)) for letters in ("abcdef", "uvwxyz")] for _ in range(25)]
    uses = Counter(word for term in terms for side in term for word in side)
    counts = Counter((e, f) for es, fs in terms for e in es for f in fs)
    for _ in range(6):
        before, counts = counts, defaultdict(float)

        def weight(e, f, given, before=before):
            return before[e, f] / (uses[given] + 0.3)

        for es, fs in terms:
            for e in es:
                for f in fs:
                    forward = weight(e, f, e) / (sum(weight(other, f, other) for other in es) + 0.02)
                    backward = weight(e, f, f) / (sum(weight(e, other, other) for other in fs) + 0.02)
                    counts[e, f] += (forward * backward) ** 0.5
    links = term_links.link_counts(*zip(*terms, strict=True))
    found = dict(zip(zip(links.sources, links.targets, strict=True), links.counts.tolist(), strict=True))
    assert found == pytest.approx({link: count for link, count in counts.items() if count >= 0.05})


def test_the_memorys_words_are_seeds_and_a_weak_guess_is_doubtful():
    corpora = {"source_corpus": SAMPLE / "texts" / "en", "target_corpus": SAMPLE / "texts" / "fr"}
    with transpot.load(folder=SAMPLE, **corpora) as engine:
        vault = engine.lookup("vault").translations
        listed = {source for source, _ in engine.memory().glossary.pairs()}
        assert {source for source, _ in vault[0].support} - listed
        assert [translation.doubtful for translation in vault[:3]] == [False, True, True]
        assert texts(engine.lookup("zzyzx")) == []


def test_there_are_weights_for_just_the_features_that_there_are(corpora_of):
    corpora = corpora_of(["A tape.", "The tape."], "fr", ["Une bande.", "La bande."])
    query = Query.of(corpora.source, "tape")
    stored = json.loads(files("transpot.assist.comparable").joinpath("network.json").read_text("utf-8"))
    assert list(scoring.features(corpora, query)) == list(stored["features"])
    assert list(scoring.of_the_whole(corpora, query)) == list(scoring.weights("word"))


@pytest.mark.parametrize(
    "english, french", [([], []), (["A tape.", "The tape."], []), ([], ["La bande.", "Une bande."])]
)
def test_an_empty_corpus_suggests_nothing(corpora_of, english, french):
    corpora = corpora_of(english, "fr", french)
    assert [suggestions(corpora, query, 5, 1) for query in ("tape", "new tape", "the", "")] == [[]] * 4
