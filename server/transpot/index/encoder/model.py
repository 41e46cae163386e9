"""A BERT or XLM-R encoder."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.index.encoder import fetching

# Words are best compared two thirds of the way up: at layer 8 of 12 (Dou and Neubig 2021).
_WORD_DEPTH = 2 / 3
# A text is cut off after this many pieces.
_MOST_PIECES = 256
_BATCH_PIECES = 1024
# A model that cannot spell more than this share of a text does not know its language.
_UNKNOWN_SHARE = 0.05


@dataclass(frozen=True)
class Pieces:
    """A text's word pieces: where each starts and ends, and its vector."""

    spans: Array
    vectors: Array


class Encoder:
    """Gives the vectors of either words or whole texts. Raises `TranspotError` if the model cannot be used."""

    def __init__(
        self, model: str, languages: Iterable[str], report: Callable[[Progress], None], for_words: bool = False
    ) -> None:
        self.model = model
        folder = fetching.folder_of(model, languages, report)
        try:
            self._load(folder, for_words)
        except Exception as error:  # The libraries raise plain ones for damaged files.
            raise fetching.unusable(model, f"it is damaged, or no BERT or XLM-R model ({error!r:.120})") from None

    def _load(self, folder: Path, for_words: bool) -> None:
        from tokenizers import Tokenizer

        from transpot.index.encoder import graph

        configuration = json.loads((folder / fetching.CONFIGURATION).read_bytes())
        if configuration["model_type"] not in ("bert", "xlm-roberta") or configuration["hidden_act"] != "gelu":
            raise ValueError(configuration["model_type"])
        weights = graph.tensors(folder / fetching.WEIGHTS)
        layers = configuration["num_hidden_layers"]
        self._session = graph.session(weights, configuration, round(layers * _WORD_DEPTH) if for_words else layers)
        self._words, positions, kinds = (
            weights[f"embeddings.{name}_embeddings.weight"] for name in ("word", "position", "token_type")
        )
        skipped = configuration["pad_token_id"] + 1 if configuration["model_type"] == "xlm-roberta" else 0
        self._positions = positions[skipped : skipped + _MOST_PIECES].astype(np.float32) + kinds[0]
        self._tokenizer = Tokenizer.from_file(str(folder / fetching.TOKENIZER))
        self._tokenizer.no_padding()
        self._tokenizer.enable_truncation(len(self._positions))
        self._unknown = {self._tokenizer.token_to_id(name) for name in ("<unk>", "[UNK]")}

    def check(self, texts: Sequence[str], language: str) -> None:
        numbers = [number for encoding in self._tokenizer.encode_batch(list(texts)) for number in encoding.ids[1:-1]]
        if sum(number in self._unknown for number in numbers) > _UNKNOWN_SHARE * len(numbers) + 2:
            raise fetching.unusable(
                self.model, f"it cannot spell the texts in {language}", "Choose a model that has it."
            )

    def pieces(self, texts: Sequence[str]) -> list[Pieces]:
        by_text = {n: Pieces(spans[1:-1], _unit(states[1:-1])) for n, spans, states in self._states(texts)}
        return [by_text[n] for n in range(len(texts))]

    def meanings(self, texts: Sequence[str], report: Callable[[float], None] = lambda share: None) -> Array:
        """A unit vector for each text: the mean of its pieces'."""
        result = np.zeros((len(texts), self._words.shape[1]), np.float32)
        for done, (n, _, states) in enumerate(self._states(texts)):
            result[n] = states.mean(0)
            report(done / len(texts))
        return _unit(result)

    def _states(self, texts: Sequence[str]) -> Iterator[tuple[int, Array, Array]]:
        """Texts of like length go together, so that little is padding."""
        encodings = self._tokenizer.encode_batch(list(texts))
        waiting = sorted(range(len(encodings)), key=lambda n: -len(encodings[n]))
        while waiting:
            longest = len(encodings[waiting[0]])
            batch = waiting[: _BATCH_PIECES // longest]
            waiting = waiting[_BATCH_PIECES // longest :]
            numbers, mask = np.zeros((2, len(batch), longest), np.int32)
            for row, n in enumerate(batch):
                numbers[row, : len(encodings[n])] = encodings[n].ids
                mask[row, : len(encodings[n])] = 1
            embedded = self._words.take(numbers, axis=0, mode="clip") + self._positions[:longest]
            (states,) = self._session.run(None, {"embedded": embedded, "mask": mask})
            yield from (
                (n, np.array(encodings[n].offsets), text_states[: len(encodings[n])])
                for n, text_states in zip(batch, states, strict=True)
            )


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9))
