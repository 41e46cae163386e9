"""Markdown pages and their translations, aligned by structure and then by sentence."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from transpot.base.arrays import Array
from transpot.base.limits import PAGE_BLOCKS, SEGMENT_CHARACTERS
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.formats.markdown.blocks import CODE, Block, blocks
from transpot.files.parallel import likeness, pairing
from transpot.files.parallel.plain_text import paragraph_at
from transpot.files.parallel.prose_twins import ProseTwins
from transpot.files.prose.paragraphs import sentences
from transpot.segment import Segment
from transpot.text.languages import Languages

_SIGNS = re.compile(r"[\\`*\[<]|(?<!\w)_|_(?!\w)")

# In log odds: two blocks of one kind, two equal pieces of code or anchors, and how far a sure pair leads its rivals.
_SAME_KIND = 1.0
_SAME_MARK = 6.0
_MARGIN = 2.5
# How well lengths must fit: where the sentences are as many on both sides, and where they are not.
_FAIR_FIT = -1.0
_GOOD_FIT = 0.5
# Pages are unrelated if fewer than this share of the shorter one's blocks find a sure partner.
_LEAST_SHARE = 0.4
# No sentence ends inside code or a link.
_UNBREAKABLE = re.compile(r"`+[^`]*`+|!?\[[^\[\]]*\]\([^()]*\)|<[^<>]*>")
_CLOSING_EMPHASIS = re.compile(r"(?<=[.!?。！？])[*_]+")


class MarkdownTwins(ProseTwins):
    name = "Markdown"
    suffixes = (".md", ".markdown", ".mdx")

    def texts(self, text: str) -> list[str]:
        return [block.text for block in blocks(text) if block.kind != CODE]

    def passage_at(self, text: str, offset: int, twin: str | None) -> tuple[int, int, str] | None:
        """A letter stands in at the cursor, so that an empty line is a block and a space after a word is in one."""
        if not twin:
            return paragraph_at(text, offset, twin)
        stand_in = "x" if text[offset : offset + 1] in ("", "\r", "\n") else ""
        targets = blocks(text[:offset] + stand_in + text[offset:])
        for number, block in enumerate(targets):
            # The marker of a heading or an item counts too.
            if block.kind != CODE and text.rfind("\n", 0, block.start) < offset <= block.end:
                source = _source_of(blocks(twin), targets, number)
                return block.start, block.end - len(stand_in), source.text if source else ""
        return None

    def escaped(self, text: str, source: str) -> str:
        """Markdown's signs stay signs if the source uses them too. Otherwise they are text."""
        return _SIGNS.sub(lambda sign: sign[0] if sign[0] in source else "\\" + sign[0], text)

    def pairs(self, file: File) -> Iterator[Segment]:
        assert file.twin
        sources = blocks(decoding.whole(file.twin))
        targets = blocks(decoding.whole(file))
        if max(len(sources), len(targets)) > PAGE_BLOCKS:
            raise file.error(None, f"it has more than the limit of {PAGE_BLOCKS:,} blocks. Use `transpot align`.")
        scores, ratio = _scores(sources, targets)
        sure = pairing.sure_pairs(scores, _MARGIN)
        if len(sure) < _LEAST_SHARE * min(scores.shape):
            return
        for source, target in ((sources[row], targets[column]) for row, column in sure):
            if source.kind != CODE and likeness.is_translated(source.text, target.text, file.languages):
                for pair in _sentence_pairs(source.text, target.text, ratio, file.languages):
                    yield Segment(*pair, target.line)


def _source_of(sources: Sequence[Block], targets: Sequence[Block], number: int) -> Block | None:
    """The source of a block that is being written, so that its own length says nothing."""
    if not sources or max(len(sources), len(targets)) > PAGE_BLOCKS:
        return None
    scores, ratio = _scores(sources, targets)
    of_its_kind = np.array([source.kind == targets[number].kind for source in sources])
    if number == len(targets) - 1:
        # A page is translated from its top, so its last block need not be the source's last, nor be whole yet.
        lengths = likeness.length_scores([source.text for source in sources], [targets[number].text], ratio)[:, 0]
        scores[:, number] -= lengths
        scores = np.vstack([scores, np.full(len(targets), -np.inf, np.float32)])
    scores[: len(sources), number] = np.where(
        of_its_kind, np.maximum(scores[: len(sources), number], _SAME_KIND), -np.inf
    )
    through = pairing.totals(scores)[: len(sources)]
    # Of equals, the first.
    row = int(through[:, number].round(2).argmax())
    return sources[row] if through[row, number] >= through.max() - _MARGIN else None


def _scores(sources: Sequence[Block], targets: Sequence[Block]) -> tuple[Array, float]:
    """By source and target block, and how much longer the translations are."""
    texts = [[block.text if block.kind != CODE else "" for block in side] for side in (sources, targets)]
    kinds = _are_equal([block.kind for block in sources], [block.kind for block in targets])
    marks = _are_equal(*([_mark(block) for block in side] for side in (sources, targets)))
    words = likeness.word_scores(*texts)
    by_content = np.where(kinds, _SAME_KIND + _SAME_MARK * marks + words, -np.inf).astype(np.float32)
    roughly = pairing.sure_pairs(by_content + likeness.length_scores(texts[0], texts[1], 1) / 3, 0)
    ratio = likeness.length_ratio([(texts[0][row], texts[1][column]) for row, column in roughly if texts[0][row]])
    return by_content + likeness.length_scores(texts[0], texts[1], ratio), ratio


def _mark(block: Block) -> str:
    return block.text if block.kind == CODE else block.anchor


def _are_equal(one: list[str], other: list[str]) -> Array:
    """By item of each. Empty strings equal nothing."""
    numbers = {text: number for number, text in enumerate(one) if text}
    rows = np.array([numbers.get(text, -1) for text in one])
    result: Array = rows[:, None] == np.array([numbers.get(text, -2) for text in other])[None, :]
    return result


def _sentence_pairs(source: str, target: str, ratio: float, languages: Languages) -> list[tuple[str, str]]:
    """One by one where that is sure. Sentences that were joined or split leave their paragraphs as one pair."""
    if max(len(source), len(target)) > SEGMENT_CHARACTERS:
        return [(source, target)]
    sources = _sentences(source, languages.source)
    targets = _sentences(target, languages.target)
    lengths = likeness.length_scores(sources, targets, ratio)
    if len(sources) == len(targets) and (lengths.diagonal() > _FAIR_FIT).all():
        return list(zip(sources, targets, strict=True))
    if likeness.length_fit(source, target, ratio) > _GOOD_FIT:
        return [(source, target)]
    sure = pairing.sure_pairs(lengths + likeness.word_scores(sources, targets), _MARGIN)
    return [(sources[row], targets[column]) for row, column in sure if lengths[row, column] > _GOOD_FIT]


def _sentences(text: str, language: str) -> list[str]:
    masked = _UNBREAKABLE.sub(lambda match: "X" * len(match[0]), text)
    masked = _CLOSING_EMPHASIS.sub(lambda match: ")" * len(match[0]), masked)
    pieces = []
    end = 0
    for sentence in sentences(masked, language):
        start = masked.index(sentence, end)
        end = start + len(sentence)
        pieces.append(text[start:end])
    return pieces
