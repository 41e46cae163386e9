"""Fits the network that predicts the next word, on pairs held out of memories. It holds no word of them.

python tests/benchmarks/fit_completion.py LANG=PATH...

Each PATH is a file, folder or glob of translations from English. docs/quality.md names those that were used.
"""

import random
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import fitting
import numpy as np

import transpot
from transpot.assist.completion import next_word
from transpot.assist.completion.ngrams import Ngrams
from transpot.files.discovery import choosing, finding
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.tools.evaluation.reference_sets import BenchmarkSet

MOST_PAIRS = 30_000
WORDS_OF_A_SET = 10_000
# A small memory is fitted too, since its counts mean other things.
SMALL = 600


def steps(argument):
    language, _, path = argument.partition("=")
    found = finding.Finder(Settings((), (Path(path),), "en", language)).find(print)
    inputs = choosing.select(found, Languages("en", language))
    every = {" ".join(p.source.split()): " ".join(p.target.split()) for file in inputs for p in file.pairs(print)}
    draw, groups, pairs = random.Random(0), [], list(every.items())[:MOST_PAIRS]
    held = dict(draw.sample([pair for pair in pairs if 25 < len(pair[0]) < 400], len(pairs) // 8))
    rest = [pair for pair in pairs if pair[0] not in held]
    for kept, words in ((rest, WORDS_OF_A_SET), (rest[:: max(1, len(rest) // SMALL)], WORDS_OF_A_SET // 8)):
        file = BenchmarkSet(Languages("en", language), kept, ()).write(
            Path(tempfile.gettempdir(), "sets", f"{language}-{len(kept)}")
        )
        memory = transpot.load(file, source="en", target=language).memory()
        ngrams, goal = Ngrams(memory.shards[0].target), len(groups) + words
        for source, target in held.items():
            if len(groups) >= goal:
                break
            groups += sentence_steps(memory, next_word.Model(memory, ngrams, source), target, draw)
    return groups


def sentence_steps(memory, predictor, target, draw):
    state = predictor.start
    for token in [*memory.target.tokens(target), None]:
        reading = token and memory.target.read(token.form)
        # A word that neither the memory nor the source holds is among the other words.
        word = predictor.vocabulary.number(token.form) if token else 0
        unseen = word >= predictor.vocabulary.known and word not in predictor.copies
        letters = [None] + ([reading.word[: draw.choice((1, 1, 2, 3))]] if token and draw.random() < 0.3 else [])
        for typed in letters:
            words, measures = predictor.measured(state, typed and predictor.vocabulary.starting(typed))
            right = (words == word) & (not unseen)
            yield measures.astype(np.float16), np.append(right, not right.any())
        state = predictor.advance(state, word)


def main():
    with ProcessPoolExecutor(2) as pool:
        groups = [group for some in pool.map(steps, sys.argv[1:]) for group in some]
    network = fitting.train(fitting.grouped(groups, 128), fitting.soft_max_slope, groups[0][0].shape[1], 48, (), 8)
    fitting.save(network, Path(next_word.__file__).with_name("network.json"))


if __name__ == "__main__":
    main()
