"""Fits the network that predicts the next word, on pairs held out of memories. It holds no word of them.

None of the memories is one on which keys saved are measured. The figure is the mean loss on steps that the fitting
did not see, in nats.
"""

import random
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import data_folder
import fitting
import numpy as np

from transpot.assist import completion, network
from transpot.assist.completion.next_word import Predictor
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.source_model import SourceModel
from transpot.assist.completion.vocabulary import END
from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.tools.evaluation.reference_sets import BenchmarkSet, read_set

# Translations from English: a file of the data folder, and the target language.
MEMORIES = [
    ("projects/nemo.tar.xz", "de"),
    ("projects/nemo.tar.xz", "fr"),
    ("projects/nemo.tar.xz", "ru"),
    ("projects/flameshot.tar.xz", "pt-BR"),
    ("projects/nemo.tar.xz", "ja"),
    ("corpora/tico19.en-fr.tmx.xz", "fr"),
    ("sets/forms-office-en-de.json.xz", "de"),
    ("sets/forms-office-en-fi.json.xz", "fi"),
    ("sets/forms-office-en-ja.json.xz", "ja"),
    ("sets/forms-office-en-tr.json.xz", "tr"),
    ("sets/spot-news-zh-en.json.xz", "zh"),
]
MOST_PAIRS = 30_000
STEPS_OF_A_MEMORY = 10_000
# A small memory is fitted too, since its counts mean other things.
SMALL_PAIRS = 600
# The share of words that are also predicted from their first letters.
BEGUN_SHARE = 0.3
HIDDEN_UNITS = 48
EPOCHS = 8
# One sentence in so many is kept for the figure.
TEST_EVERY = 10


@dataclass(frozen=True)
class Step:
    """The candidates for one next word. If none is right, the last row is, which stands for all other words."""

    names: tuple[str, ...]
    table: np.ndarray
    is_right: np.ndarray


def pairs_of(path, language):
    if path.name.endswith(".json.xz"):
        benchmark = read_set(path)
        pairs = benchmark.pairs if benchmark.languages.source == "en" else [pair[::-1] for pair in benchmark.pairs]
    else:
        settings = Settings(source="en", target=language)
        pairs = [
            (pair.source, pair.target)
            for pair in Engine(settings, Listener(warning=print)).project.read([str(path.resolve())], print)
        ]
    by_source = {" ".join(source.split()): " ".join(target.split()) for source, target in pairs}
    return list(by_source.items())[:MOST_PAIRS]


def sentences_of(data, memory_name):
    """The steps of each held-out sentence, typed beside the rest of the memory and beside a small part of it."""
    file, language = memory_name
    draw = random.Random(0)
    pairs = pairs_of(data / file, language)
    typable = [pair for pair in pairs if 25 < len(pair[0]) < 400]
    held_out = dict(draw.sample(typable, min(len(pairs) // 8, len(typable))))
    rest = [pair for pair in pairs if pair[0] not in held_out]
    few = rest[:: max(1, len(rest) // SMALL_PAIRS)]
    sentences = []
    for kept, steps_left in ((rest, STEPS_OF_A_MEMORY), (few, STEPS_OF_A_MEMORY // 8)):
        name = f"{Path(file).name.partition('.')[0]}-{language}-{len(kept)}"
        with data_folder.engine_of(BenchmarkSet(Languages("en", language), kept, ()), name) as engine:
            memory = engine.memory()
        ngrams = Ngrams(memory.main)
        for source, target in held_out.items():
            sentences.append(list(steps_of(SourceModel(memory, ngrams, source), target, draw)))
            steps_left -= len(sentences[-1])
            if steps_left <= 0:
                break
    return sentences


def steps_of(model, target, draw):
    predictor = Predictor(model)
    vocabulary = model.vocabulary

    def step(state, word, starting):
        candidates = predictor.candidates(state, starting)
        # A word that neither the memory nor the source holds is among the other words.
        is_unseen = word >= vocabulary.known and word not in model.copies
        is_right = (candidates.words == word) & (not is_unseen)
        return Step(candidates.names, candidates.table.astype(np.float16), np.append(is_right, not is_right.any()))

    state = model.start
    for token in vocabulary.analyzer.tokens(target):
        word = vocabulary.number(token.form)
        yield step(state, word, None)
        if draw.random() < BEGUN_SHARE:
            letters = vocabulary.analyzer.read(token.form).word[: draw.choice((1, 1, 2, 3))]
            yield step(state, word, vocabulary.starting(letters))
        state = model.advance(state, word)
    yield step(state, END, None)


def main():
    arguments = data_folder.parser(__doc__).parse_args()
    with ProcessPoolExecutor(2) as pool:
        by_memory = list(pool.map(partial(sentences_of, arguments.data), MEMORIES))
    sentences = [sentence for of_memory in by_memory for sentence in of_memory]
    learned = [step for n, sentence in enumerate(sentences) if n % TEST_EVERY for step in sentence]
    tested = [step for sentence in sentences[::TEST_EVERY] for step in sentence]
    text = fitting.train(learned, HIDDEN_UNITS, EPOCHS)
    print(f"{len(learned):,} steps learned. Loss on {len(tested):,} others:")
    print(f"shipped {fitting.loss(network.fitted(completion.__name__), tested):.3f}")
    print(f"fitted  {fitting.loss(network.Network.from_json(text), tested):.3f}")
    if arguments.write:
        Path(completion.__file__).with_name("network.json").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
