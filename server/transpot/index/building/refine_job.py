"""Refines the links of stored shards with an encoder. What it finds for a pair is kept, and never computed twice."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from hashlib import blake2b
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array, evenly, offsets, ranges
from transpot.base.limits import REFINED_PAIRS
from transpot.base.progress import Progress
from transpot.index import store
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.encoder.model import Encoder
from transpot.index.links import FULL_WEIGHT, SLOTS
from transpot.index.shard import SIDES, Shard
from transpot.index.side import Side
from transpot.text.analyzer import Trait
from transpot.text.languages import Languages

# Of a memory larger than `REFINED_PAIRS`, only so many pairs are refined.
_LEAST_SURE = 5_000
# There the statistics know even a rare word by its well-known neighbours, so the encoder counts this much less.
_TRUST_IF_LARGE = 0.3
_BATCH = 100
_LONGEST = 150
_UNTRANSLATED = Trait.NO_CONTENT | Trait.LITERAL


def with_refined_links(shard: Shard, links: Mapping[str, Array]) -> Shard:
    """Gives a shard the links of one of a `RefineJob`'s files. Each side is copied once, and keeps what it derives."""

    def relinked(side: Side) -> Side:
        result = copy(side)
        result.links = links[side.name]
        result.forget()
        return result

    source, target = (side.derived("refined", partial(relinked, side)) for side in (shard.source, shard.target))
    return replace(shard, source=source, target=target)


def doubts(shard: Shard) -> Array:
    """By pair: the mean, over its content words, of how weak their best link is and how rare they are."""
    result = np.zeros(len(shard))
    for side in (shard.source, shard.target):
        content = side.form_traits & _UNTRANSLATED == 0
        rarity = content / np.sqrt(np.maximum(side.frequencies(side.form_key), 1))
        for pairs in np.array_split(np.arange(len(shard)), len(shard) // 50_000 + 1) if len(shard) else ():
            starts, lengths = side.extents(pairs)
            positions = ranges(starts, lengths + 1)
            bounds = offsets(lengths + 1)[:-1]
            forms = side.tokens[positions]
            weak = 1.2 - (side.links[positions, 0] & FULL_WEIGHT) / FULL_WEIGHT
            result[pairs] += np.add.reduceat(weak * rarity[forms], bounds) / (
                np.add.reduceat(content[forms].astype(int), bounds) + 2
            )
    return result


def chosen(shards: Sequence[Shard]) -> list[Array]:
    """The pairs of each shard that are refined."""
    short = [np.maximum(np.diff(shard.source.starts), np.diff(shard.target.starts)) <= _LONGEST for shard in shards]
    if sum(map(len, shards)) <= REFINED_PAIRS:
        return [np.flatnonzero(is_short) for is_short in short]
    doubt = np.concatenate([doubts(shard) * is_short for shard, is_short in zip(shards, short, strict=True)])
    kept = np.zeros(len(doubt), bool)
    kept[np.argsort(-doubt, kind="stable")[:_LEAST_SURE]] = True
    return [
        np.flatnonzero(is_kept)
        for is_kept in np.split(kept & (doubt > 0), np.cumsum([len(shard) for shard in shards])[:-1])
    ]


@dataclass(frozen=True)
class RefineJob(Job):
    paths: tuple[Path, ...]
    model: str
    languages: Languages

    def run(self, stem: Path, report: Report) -> BuildResult:
        kept = stem.with_name("encoded.sqlite")
        try:
            return BuildResult.written(stem, ".links", self._links(kept, report))
        except sqlite3.OperationalError as error:
            raise OSError(str(error)) from None
        except sqlite3.DatabaseError:
            kept.unlink()
            return BuildResult.written(stem, ".links", self._links(kept, report))

    def _links(self, kept: Path, report: Report) -> Iterator[dict[str, Array]]:
        """Yields each shard's refined links. `kept` is the database of what the encoder has found for each pair."""
        shards = [Shard.of(store.read(path, check=False, mapped=True)[1], ()) for path in self.paths]
        encoder = Encoder(self.model, (self.languages.source, self.languages.target), report, for_words=True)
        for side, language in ((shards[0].source, self.languages.source), (shards[0].target, self.languages.target)):
            encoder.check(side.texts(evenly(np.arange(len(shards[0])), 200)), language)
        pairs_by_shard = chosen(shards)
        total = sum(map(len, pairs_by_shard))
        trust = 1 if sum(map(len, shards)) <= REFINED_PAIRS else _TRUST_IF_LARGE
        done = 0
        with closing(sqlite3.connect(kept, timeout=60)) as database:
            database.execute("CREATE TABLE IF NOT EXISTS links (pair BLOB PRIMARY KEY, links BLOB) WITHOUT ROWID")
            for shard, pairs in zip(shards, pairs_by_shard, strict=True):
                links = [shard.source.links.copy(), shard.target.links.copy()]
                for start in range(0, len(pairs), _BATCH):
                    report(Progress("Refining links with the encoder", done / total))
                    batch = pairs[start : start + _BATCH]
                    encoded = self._encoded(encoder, database, shard, batch)
                    for pair, pair_links in zip(batch.tolist(), encoded, strict=True):
                        _refine(shard, pair, pair_links, links, trust)
                    done += len(batch)
                yield dict(zip(SIDES, links, strict=True))

    def _encoded(self, encoder: Encoder, database: sqlite3.Connection, shard: Shard, pairs: Array) -> list[Array]:
        """For each pair: the encoder's links of its source's tokens, then of its target's."""
        from transpot.index.building import encoder_links

        sources = shard.source.texts(pairs)
        targets = shard.target.texts(pairs)
        source_lengths = shard.source.extents(pairs)[1].tolist()
        target_lengths = shard.target.extents(pairs)[1].tolist()
        names = [
            blake2b(ascii((store.VERSION, self.model, pair)).encode(), digest_size=16).digest()
            for pair in zip(sources, targets, source_lengths, target_lengths, strict=True)
        ]
        blanks = ",".join("?" * len(names))
        by_name = dict(database.execute(f"SELECT pair, links FROM links WHERE pair IN ({blanks})", names))

        new = {name: n for n, name in enumerate(names) if name not in by_name}
        pieces = encoder.pieces([text for n in new.values() for text in (sources[n], targets[n])])
        for (name, n), source, target in zip(new.items(), pieces[::2], pieces[1::2], strict=True):
            source_shares = encoder_links.overlaps(shard.source.offsets(pairs[n]), source.spans)
            target_shares = encoder_links.overlaps(shard.target.offsets(pairs[n]), target.spans)
            cosines = source.vectors @ target.vectors.T
            by_name[name] = np.vstack(encoder_links.by_encoder(cosines, source_shares, target_shares)).tobytes()
        with database:
            database.executemany("INSERT OR REPLACE INTO links VALUES (?, ?)", [(name, by_name[name]) for name in new])
        return [np.frombuffer(by_name[name], np.uint16).reshape(-1, SLOTS) for name in names]


def _refine(shard: Shard, pair: int, encoded: Array, links: list[Array], trust: float) -> None:
    """Changes one pair's rows of each side's `links`."""
    from transpot.index.building import encoder_links

    sides = shard.source, shard.target
    rows = [links[n][side.starts[pair] : side.starts[pair + 1] - 1] for n, side in enumerate(sides)]
    counts = [side.frequencies(side.form_key[side.segment(pair)]) for side in sides]
    grammar = [side.form_traits[side.segment(pair)] & Trait.NO_CONTENT != 0 for side in sides]
    combined = encoder_links.combined(rows, np.split(encoded, [len(rows[0])]), counts, grammar, trust)
    for old, new in zip(rows, combined, strict=True):
        old[:] = new
