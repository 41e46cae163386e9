"""Markdown pages and their translations, aligned by structure and then by sentence."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array
from transpot.base.limits import PAGE_BLOCKS, SEGMENT_CHARACTERS
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.formats.markdown.blocks import CODE, Block, block_at, blocks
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
        found = block_at(text[:offset] + stand_in + text[offset:], offset)
        if found is None:
            return None
        block, page, number = found
        source = _source_of(block, twin, page, number)
        return block.start, block.end - len(stand_in), source.text if source else ""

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


def _source_of(block: Block, twin: str, page: str, number: int) -> Block | None:
    """Finds the source of a block that is being written. It takes the last three as `_chains_around` does."""
    sources, targets = blocks(twin), blocks(page)
    if not sources or max(len(sources), len(targets)) > PAGE_BLOCKS:
        return None
    around, best_without, ratio = _chains_around(twin, page, number)
    scores = _content_scores(sources, [block])[:, 0]
    # A page's last block need not be whole yet, so its length says nothing.
    if number < len(targets) - 1:
        scores += likeness.length_scores(_texts(sources), [block.text], ratio)[:, 0]
    through = np.where(np.isfinite(scores), around + np.maximum(scores, _SAME_KIND), -np.inf)
    # Of equals, the first.
    row = int(through.round(2).argmax())
    return sources[row] if through[row] >= best_without - _MARGIN else None


@lru_cache(4)
def _chains_around(twin: str, page: str, number: int) -> tuple[Array, float, float]:
    """Scores all of a page but the block with this number.

    It gives, by source, the best chain if the block is paired with that; the best if it is with none; and the ratio.
    """
    sources, targets = blocks(twin), blocks(page)
    scores, ratio = _scores(sources, targets)
    if number == len(targets) - 1:
        # A page is translated from its top, so its last block need not be the source's last.
        scores = np.vstack([scores, np.full(len(targets), -np.inf, np.float32)])
    scores[: len(sources), number] = 0
    around = pairing.totals(scores)[: len(sources), number].copy()
    scores[:, number] = -np.inf
    return around, float(pairing.totals(scores).max()), ratio


def _scores(sources: Sequence[Block], targets: Sequence[Block]) -> tuple[Array, float]:
    """By source and target block, and how much longer the translations are."""
    texts = _texts(sources), _texts(targets)
    by_content = _content_scores(sources, targets)
    roughly = pairing.sure_pairs(by_content + likeness.length_scores(*texts, 1) / 3, 0)
    ratio = likeness.length_ratio([(texts[0][row], texts[1][column]) for row, column in roughly if texts[0][row]])
    return by_content + likeness.length_scores(*texts, ratio), ratio


def _content_scores(sources: Sequence[Block], targets: Sequence[Block]) -> Array:
    """Scores by source and target block, whatever their lengths. Two of different kinds are never a pair."""
    kinds = _are_equal([block.kind for block in sources], [block.kind for block in targets])
    marks = _are_equal(*([_mark(block) for block in side] for side in (sources, targets)))
    words = likeness.word_scores(_texts(sources), _texts(targets))
    return np.where(kinds, _SAME_KIND + _SAME_MARK * marks + words, -np.inf).astype(np.float32)


def _texts(side: Sequence[Block]) -> list[str]:
    return [block.text if block.kind != CODE else "" for block in side]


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
