import json
import random
from xml.etree import ElementTree

import numpy as np
import pytest

from support import SAMPLE, run, sample_pairs, writers
from transpot.text.analyzer import Analyzer
from transpot.tools.sentences import lattice, word_pairs
from transpot.tools.sentences.aligning import Document, align

PAIRS = random.Random(1).sample([pair for pair in sample_pairs() if pair[0].endswith(".")], 150)


def beads(sources, targets):
    return [
        (list(b.source), list(b.target))
        for b in align(Document(sources, Analyzer("en")), Document(targets, Analyzer("fr")))
    ]


def test_merges_splits_and_an_omitted_passage():
    sources, targets = (list(side) for side in zip(*PAIRS, strict=True))
    targets[100:102] = [" ".join(targets[100:102])]
    del targets[50:70]
    sources[10:12] = [" ".join(sources[10:12])]
    found = beads(sources, targets)
    assert ([10], [10, 11]) in found and ([99, 100], [80]) in found
    assert sum(([n], []) in found for n in range(49, 69)) >= 19
    assert sum(([n], [n - 20]) in found for n in range(101, 149)) >= 47


@pytest.mark.parametrize("sizes", [(0, 3), (1, 1), (1, 400), (400, 1), (300, 7)])
def test_every_sentence_is_in_one_bead(sizes):
    found = beads(*([PAIRS[n % 150][side] * (n % 9 > 0) for n in range(size)] for side, size in enumerate(sizes)))
    assert [[n for bead in found for n in bead[side]] for side in (0, 1)] == [list(range(size)) for size in sizes]


def test_the_parts():
    assert lattice.chained(np.array([(1, 1), (2, 9), (3, 2), (3, 3), (5, 4), (6, 0)])).tolist() == [
        [1, 1],
        [3, 2],
        [5, 4],
    ]
    assert word_pairs.log_likelihood_ratio(np.array([5]), np.array([5]), np.array([5]), 10) == pytest.approx(
        10 * np.log(2)
    )
    assert lattice.around(np.zeros((0, 2)), 100_000, 120_000, first=False).origins[-1] < 1400 * 100_000


def test_two_folders_give_valid_tmx(tmp_path):
    pairs = [*PAIRS[:20], ("Use <b> & go.", "Utilisez <b> & partez.")]
    writers.write(
        tmp_path / "en" / "guide_en.docx",
        writers.docx([" ".join(a for a, _ in pairs[n : n + 3]) for n in range(0, 21, 3)]),
    )
    writers.write(
        tmp_path / "fr" / "Guide.fr.txt",
        "\n\n".join(" ".join(b for _, b in pairs[n : n + 3]) for n in range(0, 21, 3)).encode("utf-16"),
    )
    writers.write(tmp_path / "en" / "alone.txt", "Nothing.")
    done = run("align", "en", "fr", "-o", "out.tmx", "--glossary", SAMPLE / "glossary.tsv", cwd=tmp_path)
    assert "alone.txt: the other folder has no file" in done.stderr and "do not seem" not in done.stderr
    assert ElementTree.parse(tmp_path / "out.tmx").find("header").get("srclang") == "en"
    assert [
        (row["source"], row["target"])
        for row in map(json.loads, run("read", "out.tmx", cwd=tmp_path).stdout.splitlines())
    ] == pairs


def test_unrelated_documents_are_told(tmp_path):
    writers.write(tmp_path / "a.en", "\n".join(a for a, _ in PAIRS[:60]))
    writers.write(tmp_path / "a.fr", "\n".join(b for _, b in PAIRS[60:120]))
    done = run("align", "a.en", "a.fr", "--one-per-line", cwd=tmp_path)
    assert "do not seem to be translations" in done.stderr and "x-doubtful" in done.stdout
    writers.write(tmp_path / "b.txt", "Text.")
    assert "--from and --to" in run("align", "b.txt", "b.txt", cwd=tmp_path).stderr
