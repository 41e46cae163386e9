"""The tagged words of a `Side`. A *place* counts these words, with a boundary before and after each sentence."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import BOUNDARY, Side
from transpot.index.strings import Strings
from transpot.text.tokens import Token, without_lead
from transpot.tools.sketch import taggers
from transpot.tools.sketch.taggers import TAGS

_BATCH = 500
# A tag's number where there is no word.
NO_TAG = len(TAGS)


def tag_arrays(
    side: Side,
    language: str,
    given: Mapping[int, list[tuple[int, str, str]]],
    report: Callable[[float], None],
    part: range,
) -> dict[str, Array]:
    """For the sentences of `part`. `given` holds, for those tagged already, each word's offset, lemma and tag."""
    numbers: list[dict[str, int]] = [{BOUNDARY: 0}, {BOUNDARY: 0}]
    columns = {
        "tokens": array("I", [0]),
        "words": array("I", [0]),
        "lemmas": array("I", [0]),
        "tags": array("B", [NO_TAG]),
    }
    forms = side.forms.all()
    plain = list(map(without_lead, forms))
    tag_numbers = {tag: number for number, tag in enumerate(TAGS)}
    for first in part[::_BATCH]:
        report((first - part.start) / len(part))
        batch = np.arange(first, min(first + _BATCH, part.stop))
        sentences = {
            n: (
                text,
                [
                    Token(forms[f], plain[f], a, b)
                    for f, a, b in zip(side.segment(n).tolist(), *side.offsets(n), strict=True)
                ],
            )
            for n, text in zip(batch.tolist(), side.texts(batch), strict=True)
        }
        waiting = [sentence for n, sentence in sentences.items() if n not in given and sentence[1]]
        tagged = iter(taggers.tagger(language)(waiting) if waiting else ())
        for n, (text, tokens) in sentences.items():
            words = [] if not tokens else taggers.at_offsets(tokens, given[n]) if n in given else next(tagged)
            origin = int(side.starts[n])
            ends = [*(word[0] for word in words[1:]), len(tokens)]
            written = [
                text[tokens[word[0]].start : tokens[end - 1].end] for word, end in zip(words, ends, strict=False)
            ]
            lemmas = [lemma if tag == "PROPN" or language == "de" else lemma.lower() for _, lemma, tag in words]
            columns["tokens"].extend([*(origin + word[0] for word in words), origin + len(tokens)])
            columns["tags"].extend([*(tag_numbers[word[2]] for word in words), NO_TAG])
            for name, numbering, texts in zip(("words", "lemmas"), numbers, (written, lemmas), strict=True):
                columns[name].extend([*(numbering.setdefault(text, len(numbering)) for text in texts), 0])
    arrays: dict[str, Array] = {name: np.array(column) for name, column in columns.items()}
    for name, numbering in zip(("word", "lemma"), numbers, strict=True):
        packed = Strings.of(list(numbering))
        arrays |= {f"{name}_names": packed.data, f"{name}_bounds": packed.bounds}
    return arrays


def joined(parts: Sequence[Mapping[str, Array]]) -> dict[str, Array]:
    """The `tag_arrays` of parts that follow each other, as one. Each part opens with a boundary."""

    def column(of_parts: list[Array]) -> Array:
        return np.concatenate([of_parts[0][:1], *(values[1:] for values in of_parts)])

    arrays = {name: column([part[name] for part in parts]) for name in ("tokens", "tags")}
    for name in ("word", "lemma"):
        numbering: dict[str, int] = {}
        renumbered = []
        for part in parts:
            texts = Strings(part[f"{name}_names"], part[f"{name}_bounds"]).all()
            numbers = np.array([numbering.setdefault(text, len(numbering)) for text in texts], np.uint32)
            renumbered.append(numbers[part[f"{name}s"]])
        packed = Strings.of(list(numbering))
        arrays |= {f"{name}s": column(renumbered), f"{name}_names": packed.data, f"{name}_bounds": packed.bounds}
    return arrays


class TaggedWords:
    def __init__(self, side: Side, arrays: Mapping[str, Array]) -> None:
        self.side = side
        self._arrays = arrays
        # By place: the word's first token, and the numbers of its spelling, lemma and tag.
        self.tokens, self.words, self.lemmas, self.tags = (
            arrays[name] for name in ("tokens", "words", "lemmas", "tags")
        )

    @cached_property
    def names(self) -> dict[str, list[str]]:
        """What the numbers of each attribute stand for."""
        arrays = self._arrays
        return {"tag": [*TAGS, BOUNDARY]} | {
            name: Strings(arrays[f"{name}_names"], arrays[f"{name}_bounds"]).all() for name in ("word", "lemma")
        }

    def values(self, attribute: str) -> Array:
        return {"word": self.words, "lemma": self.lemmas, "tag": self.tags}[attribute]

    def sentences(self, places: Array) -> Array:
        return self.side.pairs_at(self.tokens[places])

    @cached_property
    def is_tagged(self) -> bool:
        return bool(np.isin(self.tags[:100_000], [TAGS.index("NOUN"), TAGS.index("VERB")]).any())
