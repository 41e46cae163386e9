import json
import random
import re

import numpy as np
import pytest
from scipy import sparse

import transpot
from support import SAMPLE, run, sample_pairs, texts, writers
from transpot import TranspotError
from transpot.tools.sketch import relations


def collocates(sketch, name):
    return {
        found.word: found for relation in sketch.relations if relation.name == name for found in relation.collocates
    }


def conllu(*sentences):
    """From words written as form/TAG."""
    rows = (
        (
            f"{n}\t{word.split('/')[0]}\t{word.split('/')[0]}\t{word.split('/')[1]}\t_\t_\t0\t_\t_\t_\n"
            for n, word in enumerate(text.split(), 1)
        )
        for text in sentences
    )
    return "\n".join("# text\n" + "".join(own) for own in rows)


def test_a_sketch_of_the_memory_is_bilingual(engine):
    sketch = engine.sketch("creates", limit=10)
    assert (sketch.word, sketch.tag, sketch.note) == ("create", "VERB", "")
    image = collocates(sketch, "object")["image"]
    assert (image.phrase, image.translation) == ("Create a disk image", "Créer une image disque")
    assert image.examples[0].file == "memory.tsv"
    assert "hard" in collocates(engine.sketch("disk", measure="mi", limit=20), "modifier")
    assert engine.sketch("unicorn").count == 0


def test_the_measures():
    assert relations.mutual_information(np.array(4), np.array(8), np.array(10), np.array(80)) == 2
    assert relations.log_dice(np.array(5), np.array(10), np.array(10)) == 13
    information = sparse.csr_array(np.array([[1.0, 2, 0], [3, 0, 4], [0, 0, 5]]))
    assert relations.lin(information, 0) == pytest.approx([1, 0.4, 0])


def test_thesaurus_and_differences(tmp_path):
    uses = {"eat": "bread soup rice", "devour": "bread soup book", "read": "book letter page", "drive": "car bus van"}
    for name, verbs in (("a", ["eat", "devour", "read", "drive"]), ("b", ["eat"])):
        objects = {verb: (uses[verb] if name == "a" else "cake").split() for verb in verbs}
        writers.write(
            tmp_path / f"{name}.conllu",
            conllu(*(f"{verb}/VERB {noun}/NOUN" for verb in verbs for noun in objects[verb])),
        )
    with transpot.load(source_corpus="*.conllu", source="en", target="fr", folder=tmp_path) as engine:
        assert [found.word for found in engine.sketch("eat").similar] == ["devour"]
        both = collocates(engine.sketch("eat", "devour", files="a.conllu"), "object")
        assert {word: (found.count, found.other_count) for word, found in both.items()} == {
            "rice": (1, 0),
            "bread": (1, 1),
            "soup": (1, 1),
            "book": (0, 1),
        }
        assert (next(iter(both)), list(both)[-1]) == ("rice", "book")
        assert collocates(engine.sketch("eat", files="a.*", other_files="b.*"), "object")["cake"].count == 0
        writers.write(tmp_path / "transpot-en.grammar", 'N = [tag="NOUN"]\n= food / eater\n1:[] 2:[tag="NOUN"]\n')
        assert "rice" in collocates(engine.sketch("eat"), "food")
        writers.write(tmp_path / "transpot-en.grammar", "= food\n\n1:[] 2:[tag=]\n")
        with pytest.raises(TranspotError, match=r"transpot-en.grammar:3: expected a value"):
            engine.sketch("eat")


@pytest.mark.parametrize(
    ("language", "sentence", "verb", "objects"),
    [
        (
            "en",
            "we/PRON love/VERB parents/NOUN ,/PUNCT animals/NOUN and/CCONJ wild/ADJ nature/NOUN",
            "love",
            "parents animals nature",
        ),
        (
            "fr",
            "il/PRON copie/VERB le/DET fichier/NOUN de/ADP test/NOUN et/CCONJ le/DET dossier/NOUN",
            "copie",
            "fichier dossier",
        ),
        ("zh", "我/PRON 把/ADP 老大/NOUN 除掉/VERB", "除掉", "老大"),
        ("zh", "他/PRON 將/ADP 這/DET 荷花/NOUN 分類/VERB", "分類", "荷花"),
        ("zh", "学习/VERB 历史/NOUN 和/CCONJ 文化/NOUN", "学习", "历史 文化"),
        (
            "zh",
            "讲/VERB 历史/NOUN 的/PART 教授/NOUN ，/PUNCT 讲/VERB 了/PART 中国/PROPN 的/PART 故事/NOUN",
            "讲",
            "故事",
        ),
    ],
)
def test_the_grammars_refinements(tmp_path, language, sentence, verb, objects):
    writers.write(tmp_path / "a.conllu", conllu(sentence))
    with transpot.load(source_corpus="a.conllu", source=language, target="de", folder=tmp_path) as engine:
        assert set(collocates(engine.sketch(verb), "object")) == set(objects.split())


def test_chinese_is_tagged_in_either_script(engine_of):
    engine = engine_of(
        [("警方逮捕了嫌犯。", "Police arrested the suspect."), ("我們解決問題。", "We solve problems.")], "zh", "en"
    )
    assert "問題" in collocates(engine.sketch("解決"), "object")


def test_with_no_tagger_collocates_go_by_position(engine_of):
    sketch = engine_of([("iso talo", "big house"), ("iso koira", "big dog")], "xx", "en").sketch("iso")
    assert set(collocates(sketch, "next word (by position)")) == {"talo", "koira"} and "no tagger for xx" in sketch.note


def test_cql_agrees_with_regular_expressions(engine_of):
    draw = random.Random(1)
    lines = ["".join(draw.choices("abc", k=draw.randint(1, 7))) for _ in range(40)]
    engine = engine_of([(" ".join(line), "x") for line in lines], "xx", "en")
    atoms = {
        '"a"': "a",
        '[word="b|c"]': "[bc]",
        "[]": ".",
        '[!word="a" & word!="b"]': "c",
        '[word="a" | (lemma="c")]': "[ac]",
        '("a" "b" | "c")': "(ab|c)",
        '("a"? "b"*)': "(a?b*)",
    }
    for _ in range(80):
        parts = [
            (draw.choice(list(atoms)), draw.choice(["", "", "?", "*", "+", "{2}", "{1,2}"]))
            for _ in range(draw.randint(1, 3))
        ]
        pattern, expected = re.compile("".join(atoms[atom] + count for atom, count in parts)), []
        for line in lines:
            spans = [
                (a, b) for a in range(len(line)) for b in range(a + 1, len(line) + 1) if pattern.fullmatch(line, a, b)
            ]
            expected += [
                line[a:b] for a, b in spans if not any(c <= a and b <= d and (a, b) != (c, d) for c, d in spans)
            ]
        found = engine.concordance(" ".join(map("".join, parts)), limit=1000)
        assert [line.match.replace(" ", "") for line in found.lines] == expected, parts


def test_lines_are_sorted_and_limited_to_files():
    with transpot.load(folder=SAMPLE) as engine:
        for side, word in (("right", 0), ("left", -1)):
            lines = engine.concordance("hard disk", sort=side).lines
            words = [(re.findall(r"[\w-]+|\S", getattr(line, side).casefold()) or [""])[word] for line in lines]
            assert words == sorted(words) and len(words) > 10
        assert {line.file for line in engine.concordance('[lemma="disk"]', files="*.po").lines} == {"try-me.po"}
        assert engine.concordance("vault", corpus=True, files="texts/en").occurrences > 10
        assert texts(engine.lookup('[lemma="hard"] [tag="NOUN"]', syntax="cql"))[0] == "disque dur"


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ('[lema="a"]', "column 2"),
        ('[word="a"] [tag="("]', "column 19"),
        ('"a" )', "column 5"),
        ("(" * 99, "too many brackets"),
        pytest.param('[word="(a|aa)+b"]', "was stopped", marks=pytest.mark.slow),
    ],
)
def test_bad_queries(engine_of, query, message):
    with pytest.raises(TranspotError, match=message):
        engine_of([("a" * 60, "x")], "xx", "en").concordance(query)


def test_the_commands_tag_once(tmp_path):
    writers.write(tmp_path / "m.tmx", writers.tmx(sample_pairs()))
    first, second = (run("sketch", "create", "delete", *options, cwd=tmp_path) for options in ([], ["--json"]))
    assert "Tagging" in first.stderr and "against delete" in first.stdout
    assert second.stderr == "" and json.loads(second.stdout)["other"] == "delete"
    assert "[hard disks]" in run("concordance", "hard disk", cwd=tmp_path).stdout
