"""Measures the taggers, and the grammars' verb-object pairs, against treebanks.

python tests/benchmarks/sketches.py LANGUAGE=FILE.conllu...

The tagger sees only the text. As in a sketch, an object is a noun, and objects joined by "and" all count.
"""

import sys
from itertools import accumulate
from pathlib import Path

from transpot.files.core.file import File
from transpot.files.prose import readers
from transpot.index.building.encoding import SideEncoder
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer
from transpot.tools.sketch import grammar, taggers
from transpot.tools.sketch.concordance import located
from transpot.tools.sketch.tagged_text import TaggedShard
from transpot.tools.sketch.tagged_words import NO_TAG, TaggedWords, tag_arrays

CONTENT = ("NOUN", "VERB", "ADJ", "ADV")


def measure(language, path):
    texts, rows_at, objects = [], [], set()
    for number, (_, rows) in enumerate(readers.conllu_words(File(Path(path)))):
        words = list(readers.conllu_surface(rows))
        texts.append("".join(text for text, _ in words).strip())
        ends = accumulate(len(text) for text, _ in words)
        rows_at.append(
            {at: row for end, (text, row) in zip(ends, words, strict=True) for at in range(end - len(text), end)}
        )
        by_id = {row[0]: row for row in rows}
        for row in rows:
            first = by_id.get(row[6], row) if row[7] == "conj" else row
            if first[7] in ("obj", "obl:patient") and row[3] in ("NOUN", "PROPN", "PART"):
                objects.add((number, first[6], row[0]))
    encoder = SideEncoder(Analyzer(language))
    encoder.add(texts)
    side = Side(encoder.finish())
    shard = TaggedShard(
        tagged := TaggedWords(side, tag_arrays(side, language, {}, lambda share: None, range(len(side.characters)))),
        (),
        None,
        None,
    )

    def row_of(place, last=False):
        sentence, (start, end) = located(shard, place, place + 1)
        return sentence, rows_at[sentence][end - 1 if last else start]

    tags = [
        (row_of(n)[1][3].replace("PROPN", "NOUN"), taggers.TAGS[tag].replace("PROPN", "NOUN"))
        for n, tag in enumerate(tagged.tags.tolist())
        if tag != NO_TAG
    ]
    right = [gold == found for gold, found in tags if gold in CONTENT]
    matches = grammar.for_language(language, Path(path).parent, True).matches(tagged)["object", "object of"]
    found = {
        (row_of(verb)[0], row_of(verb)[1][0], row_of(noun, language == "zh")[1][0])
        for verb, noun, _ in matches.tolist()
    }
    shared = len(found & objects)
    print(
        f"{Path(path).name:28} {taggers.signature(language):22} content tags {100 * sum(right) / len(right):.1f}  objects: precision {100 * shared / len(found):.1f}, recall {100 * shared / len(objects):.1f}"
    )


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        measure(*argument.split("=", 1))
