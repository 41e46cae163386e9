"""The published methods: their formulas against brute force, and the papers' examples on small memories."""

import itertools
import json
import math
from collections import defaultdict

import numpy as np
import pytest

from support import SAMPLE, marked, run, sample_pairs, texts, writers
from transpot import TranspotError
from transpot.settings import METHODS
from transpot.spotting.published import affixes, domcat, impurity, multiword, phrases, transsearch, variants
from transpot.spotting.published.tables import dense, model1
from transpot.tools.evaluation import measures
from transpot.tools.evaluation.measures import ComparedSpot


def lattice(seed):
    draw = np.random.default_rng(seed)
    count, places = draw.integers(1, 6), draw.integers(2, 5)
    asked = np.zeros(places, bool)
    asked[(first := draw.integers(places)) : first + draw.integers(1, 3)] = True
    return np.log(draw.random((count, places + 1))) * 3, np.log(draw.random((places + 1, places))), asked


def walks(emission, transitions):
    """Every alignment with its score. -1 is NULL."""
    for links in itertools.product(range(-1, emission.shape[1] - 1), repeat=len(emission)):
        real = [-1, *(i for i in links if i >= 0)]
        jumps = sum(transitions[a, b] for a, b in itertools.pairwise(real))
        yield sum(emission[j, i] for j, i in enumerate(links)) + jumps, links


@pytest.mark.parametrize("seed", range(25))
def test_the_dynamic_programs_agree_with_brute_force(seed):
    emission, transitions, asked = lattice(seed)
    every = list(walks(emission, transitions))
    assert tuple(transsearch.viterbi(emission, transitions)) == max(every)[1]

    spots = []
    for score, links in every:
        own = [j for j, i in enumerate(links) if i >= 0 and asked[i]]
        if own and all(i < 0 or asked[i] for i in links[own[0] : own[-1]]):
            spots.append((score, (own[0], own[-1] + 1)))
    assert transsearch.contiguous_hmm(emission, transitions, asked) == max(spots)[1]

    def model2(first, last):
        return sum(row[np.append(asked == (first <= j < last), True)].max() for j, row in enumerate(emission))

    best = max(model2(*span) for span in itertools.combinations(range(len(emission) + 1), 2))
    assert model2(*transsearch.contiguous_ibm2(emission, asked)) == pytest.approx(best)


def test_model_1_agrees_with_plain_em():
    pairs = [([1, 2], [1, 2]), ([1, 3], [1, 3, 3]), ([4, 3, 3], [4, 3])]
    table = defaultdict(lambda: 1.0)
    for _ in range(5):
        counts = defaultdict(float)
        for given, words in pairs:
            for word, source in itertools.product(words, [0, *given]):
                counts[source, word] += table[source, word] / sum(table[other, word] for other in [0, *given])
        table = {key: count / sum(c for k, c in counts.items() if k[0] == key[0]) for key, count in counts.items()}
    streams = [np.array([0, *(n for pair in pairs for n in [*pair[side], 0])], np.int32) for side in (0, 1)]
    found = model1(streams[0], np.flatnonzero(streams[0] == 0) + 1, streams[1], np.flatnonzero(streams[1] == 0) + 1)
    words = np.arange(1, 5, dtype=np.int32)
    expected = [[table.get((source, word), 0) for source in (1, 2, 3, 4, 0)] for word in words]
    assert dense(found, words, words) == pytest.approx(np.array(expected), abs=1e-4)


def test_domcats_formulas():
    probabilities = np.array([[0.6, 0.2, 0.2], [0.0, 0.0, 0.0]])
    assert domcat.lnc(probabilities, np.array([True, True, False])) == pytest.approx([0.8, 2 / 3], abs=1e-4)
    assert domcat.extended([0.676, 0.09, 0.374, 0.363, 0.7, 0.442, 0.095]) == range(2, 6)
    assert domcat.lnf({1: 0.9, 2: 0.5, 3: 0.2}, {1}) == pytest.approx(0.4)
    assert domcat.dice(3, 4, 8) == 0.5


def test_the_candidate_words_of_table_2_are_kept():
    table = {"context": (54, 31.55), "out": (58, 24.58), "quote": (26, 5.84), "take": (23, 4.81), "remark": (8, 1.84)}
    ncf = {word: value for word, (_, value) in table.items()} | {"government": 2.0}
    nc = {word: value / count for word, (count, value) in table.items()} | {"government": 2.0 / 30}
    assert multiword.candidate_words(ncf, nc) == list(table)


@pytest.mark.parametrize("method", ["nc", "ncf"])
def test_a_rare_translation_is_spotted_beside_a_frequent_one(engine_of, method):
    things = [("cat", "chat"), ("dog", "chien"), ("bird", "oiseau"), ("horse", "cheval"), ("fish", "poisson")]
    pairs = [(f"{en} {n} sleeps", f"{fr} {n} dort") for en, fr in things for n in range(4)] + things
    pairs += [(f"{en} sleeps", f"{fr} sommeille") for en, fr in things[:2]]
    assert texts(engine_of(pairs).lookup("sleeps", method=method))[:2] == ["dort", "sommeille"]


def test_common_subsequences_are_filtered_as_in_table_5():
    wf = {
        "quote out of context": 17.55,
        "of context": 15.45,
        "out of context": 14.82,
        "quote of context": 13.32,
        "out": 11.92,
        "take out of context": 5,
    }
    kept = multiword.without_common_subsequences({tuple(text.split()): value for text, value in wf.items()})
    assert [" ".join(words) for words in kept] == ["quote out of context", "take out of context"]
    assert dict(multiword.subsequences([0, 1], [0.9, 0.5])) == pytest.approx({(0, 1): 1, (0,): 0.5, (1,): 0.1})


def test_phrases_are_grown_and_extracted():
    # A link apart from the others is taken only if neither of its words has one.
    assert phrases.grow_diag_final_and({(0, 0), (0, 4)}, {(0, 0), (2, 2)}) == {(0, 0), (2, 2)}
    links = phrases.grow_diag_final_and({(0, 0), (1, 1), (1, 2), (2, 4)}, {(0, 0), (1, 1), (0, 1), (2, 4)})
    assert links == {(0, 0), (1, 1), (1, 2), (2, 4)}
    assert set(phrases.consistent(links, [False, True, False], 5)) == {(1, 2), (1, 2, 3)}


def test_algorithm_1_settles_an_ambiguous_lemma_by_frequency():
    keys = {"part de": {"part", "partir"}, "partira": {"partir"}, "parts": {"part"}}
    groups = variants.algorithm1({"part de": 9, "partira": 5, "parts": 2}, lambda text: (frozenset(keys[text]),))
    assert groups == [["part de", "partira"], ["parts"]]


def test_impurity_splits_where_the_sources_differ():
    word = np.array([[0.5, 1e-9], [0.5, 1e-9], [1e-9, 0.5], [1e-9, 0.5]])
    assert impurity.impurity(word) == pytest.approx(1)
    assert (impurity.splits(word), impurity.splits(word[:2])) == ([2], [])


def test_affix_rules_have_exceptions():
    terms = [
        ("教育部", ("depart", "educ")),
        ("国防部", ("depart", "defens")),
        ("教育", ("educ",)),
        ("国防", ("defens",)),
    ]
    assert (("教育", "educ"), ("部", "depart")) in (aligned := affixes.aligned(terms))
    assert [rule.cut("外交部") for rule in affixes.rules(aligned) if rule.word == "depart"] == [2]
    industries = [(("建筑", "build"), ("业", "industri")), (("电子", "electron"), ("工业", "industri"))]
    rules = {rule.affix: rule for rule in affixes.rules(industries)}
    assert (rules["业"].cut("化学工业"), rules["业"].cut("旅游业"), rules["工业"].cut("化学工业")) == (0, 2, 2)


def test_the_measures():
    spots = [
        ComparedSpot("q", "a", [1, 2], [1, 2]),
        ComparedSpot("q", "a", [1, 2, 3, 4], [1, 2]),
        ComparedSpot("q", "b", [], [5]),
        ComparedSpot("r", "c", [0], [0, 1]),
    ]
    assert measures.pooled(spots) == pytest.approx((5 / 7, 5 / 7))
    assert measures.three_level(spots) == pytest.approx(((0.75 / 2 + 1) / 2, 0.5))
    assert measures.average_precision(["a", "x", "b", "a"], {"a", "b", "c"}) == pytest.approx((1 + 2 / 3) / 3)
    assert measures.q_measure(["a", "b"], {"a": 0.5, "b": 1}) == pytest.approx((1.5 / 2 + 3.5 / 3.5) / 2)
    assert (measures.wer(["b", "a"], [["a", "b"]]), measures.per(["b", "a"], [["a", "b"]])) == (1, 0)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_finds_a_plain_term(engine, method):
    first = engine.lookup("remote server", method=method).translations[0]
    assert (first.text, first.count) == ("serveur distant", 4) and math.isfinite(first.score)
    assert "serveur distant" in marked(first.examples[0], "target")[0].lower()
    assert texts(engine.lookup("mot de passe", method=method, reverse=True))[0] == "password"


@pytest.mark.parametrize(
    "stage",
    [{"filter": "learned"}, {"filter": "function-words"}, {"feedback": "procedural"}, {"feedback": "statistical"}],
)
def test_a_stage_keeps_good_spots(engine, stage):
    assert texts(engine.lookup("hard disk", method="c-hmm-bi", **stage))[0] == "disque dur"


def test_the_filters_drop_bad_spots(engine):
    def spotted(name):
        return sum(t.count for t in engine.lookup("is", method="c-ibm2", filter=name, limit=100).translations)

    assert spotted("function-words") < spotted("none") / 2 and spotted("learned") < spotted("none")


ANIMALS = [("fish", "鱼"), ("horse", "马"), ("tiger", "虎"), ("bird", "鸟"), ("dog", "狗"), ("cat", "猫")]


@pytest.mark.parametrize("method", ["nc", "best"])
def test_a_collocated_name_stays_out_of_the_spot(engine_of, method):
    pairs = [(f"{zh}范宽", f"Fan Kuan {en}") for en, zh in ANIMALS] + [(zh, en) for en, zh in ANIMALS]
    pairs += [(f"山水图范宽{zh}", f"Mountains Streams Fan Kuan {en}") for en, zh in ANIMALS[:4]]
    pairs += [("山水图", "Mountains Streams")]
    assert texts(engine_of(pairs, "zh", "en").lookup("山水图", method=method))[0] == "Mountains Streams"


def test_a_whole_expression_beats_its_common_part(engine_of):
    pairs = [
        (f"{zh}断章取义", f"{en} {'take' if n == 5 else 'quote'} out of context") for n, (en, zh) in enumerate(ANIMALS)
    ]
    pairs += [(f"{zh}睡觉", f"{en} sleep") for en, zh in ANIMALS]
    found = texts(engine_of(pairs, "zh", "en").lookup("断章取义", method="ncf"))
    assert found[0] == "quote out of context" and "out of context" not in found


def test_variants_merge(engine_of):
    groups = [("Mary", "de Marie"), ("Canada", "du Canada"), ("farmers", "des fermiers")]
    verbs = [("I speak", "je parle"), ("we thank", "nous remercions"), ("he signs", "il signe")]
    pairs = [(f"{a} on behalf of {c}", f"{b} au nom {d}") for a, b in verbs for c, d in groups]
    pairs += [pair for c, d in groups for pair in ((c, d.split()[1]), (f"of {c}", d))] + verbs
    engine = engine_of(pairs)
    apart = engine.lookup("on behalf of", method="c-hmm-bi", merge=False)
    assert set(texts(apart)) == {"au nom de", "au nom du", "au nom des"}
    for method in ("c-hmm-bi", "best"):
        assert [t.count for t in engine.lookup("on behalf of", method=method).translations if t.count] == [9]


@pytest.mark.parametrize("kind", ["words", "characters", "impurity", "affix"])
def test_segmentation_leaves_spans_in_the_original_text(engine_of, kind):
    fields = [("教育", "education"), ("国防", "defense"), ("外交", "diplomacy"), ("文化", "culture")]
    pairs = [
        pair for zh, en in fields for pair in ((f"{zh}部", f"{en} department"), (zh, en), (f"新的{zh}", f"new {en}"))
    ]
    engine = engine_of(pairs, "zh", "en")
    assert engine.lookup("education", reverse=True, method="nc").translations
    found = engine.lookup("education", reverse=True, segmentation=kind, method="c-hmm-bi", examples=5)
    assert (
        all(marked(e, "target")[0].startswith("教育") for t in found.translations for e in t.examples)
        and found.translations
    )
    if kind == "affix":
        assert texts(engine.lookup("department", reverse=True, segmentation=kind, method="c-hmm-bi")) == ["部"]


def test_gaps_and_patterns(engine_of):
    things = [("the size", "la taille"), ("the old disk", "le vieux disque"), ("the password", "le mot de passe")]
    pairs = [(f"Take {en} into account", f"Prendre {fr} en compte") for en, fr in things] + things
    engine = engine_of([*sample_pairs(), *pairs, ("Take into account", "Prendre en compte")])
    found = engine.lookup("take ... into account", syntax="gap", examples=9)
    assert (found.occurrences, texts(found)[0]) == (4, "Prendre … en compte".lower())
    assert ["Take", "into account"] in [marked(e, "source") for e in found.translations[0].examples]
    assert texts(engine.lookup(r"hard (disk|drive)s?\b", syntax="regex", method="nc"))[0] == "disque dur"
    with pytest.raises(TranspotError, match="at column 6"):
        engine.lookup("disk(", syntax="regex")


@pytest.mark.slow
def test_a_runaway_pattern_is_stopped(engine_of):
    engine = engine_of([("a" * 60 + "!", "b")])
    with pytest.raises(TranspotError, match="was stopped"):
        engine.lookup("(a|aa)+$", syntax="regex")
    with pytest.raises(TranspotError, match="counts in braces"):
        engine.lookup("((a{999}){999}){999}", syntax="regex")
    assert engine.lookup("a+", syntax="regex").occurrences == 1


def test_eval_takes_rare_and_frequent_queries_apart(workspace, tmp_path):
    terms = writers.write(tmp_path / "t.tsv", "en\tfr\nhard disk\tdisque dur\nremote server\tserveur lointain\n")

    def scored(queries):
        options = "--terms", terms, "--method", "best", "--json", "--queries", queries
        figures = json.loads(run("eval", *options, cwd=workspace).stdout)
        return figures["cases"], figures["top-1"]

    assert [scored(queries) for queries in ("all", "rare", "frequent")] == [(2, 50), (1, 0), (1, 100)]


def test_eval_on_a_term_list_and_on_a_set(workspace, tmp_path):
    rows = run("eval", "--terms", SAMPLE / "glossary.tsv", "--method", "best", "--method", "nc", cwd=workspace).stdout
    assert rows.splitlines()[1].split() == "method P R F P3 R3 F3 top-1 top-3 top-10 WER PER MAP Q".split()
    assert float(rows.splitlines()[2].split()[7]) > 80 and rows.splitlines()[3].startswith("nc")
    case = {"query": "hard disk", "source": "The hard disk is full.", "target": "Le disque dur est plein."}
    case |= {"words": [[0, 2], [3, 9], [10, 13], [14, 17]], "sure": [1, 2], "possible": [0]}
    path = writers.write(
        tmp_path / "set.json", json.dumps({"langs": ["en", "fr"], "memory": {"extra": sample_pairs()}, "cases": [case]})
    )
    assert json.loads(run("eval", path, "--method", "best", "--json").stdout)["F"] == 100
    assert "not a set of spots or terms" in run("eval", SAMPLE / "memory.tsv").stderr
