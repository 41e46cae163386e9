"""What is known of each pair beside its two texts. It orders equal matches, and puts codes back into them."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple
from zlib import crc32

import msgpack
import numpy as np

from transpot.base.arrays import Array
from transpot.segment import Segment
from transpot.text.codes import Code, CodeKind


class Details(NamedTuple):
    """As in `Segment`."""

    key: str = ""
    form: str = ""
    author: str = ""
    has_context: bool = False
    source_codes: tuple[Code, ...] = ()
    target_codes: tuple[Code, ...] = ()

    def reversed(self) -> "Details":
        return self._replace(source_codes=self.target_codes, target_codes=self.source_codes)


def key_hash(key: str) -> int:
    """0 for no key."""
    return crc32(key.encode(errors="replace"))


def packed(pair: Segment) -> bytes:
    """Empty for a pair with no details."""
    if not (pair.key or pair.form or pair.author or any(pair.codes)):
        return b""
    codes = (
        [[(code.start, code.end, int(code.kind), code.number) for code in side] for side in pair.codes]
        if any(pair.codes)
        else []
    )
    return bytes(msgpack.packb([pair.key, pair.form, pair.author, pair.has_context, *codes], unicode_errors="replace"))


@dataclass(frozen=True)
class PairDetails:
    data: Array
    bounds: Array
    # By pair: its `key_hash`.
    keys: Array

    @classmethod
    def of(cls, arrays: Mapping[str, Array]) -> "PairDetails":
        return cls(arrays["details"], arrays["details_bounds"], arrays["pair_key"])

    def packed(self, pair: int) -> bytes:
        return self.data[self.bounds[pair] : self.bounds[pair + 1]].tobytes()

    def __getitem__(self, pair: int) -> Details:
        data = self.packed(pair)
        if not data:
            return Details()
        key, form, author, has_context, *sides = msgpack.unpackb(data)
        codes = (tuple(Code(start, end, CodeKind(kind), number) for start, end, kind, number in side) for side in sides)
        return Details(key, form, author, has_context, *codes)


class DetailsEncoder:
    def __init__(self) -> None:
        self._data = bytearray()
        self._bounds = array("q", [0])
        self._keys = array("I")

    def add(self, pair: Segment) -> None:
        self._data += packed(pair)
        self._bounds.append(len(self._data))
        self._keys.append(key_hash(pair.key) if pair.key else 0)

    def finish(self) -> dict[str, Array]:
        return {
            "details": np.frombuffer(bytes(self._data), np.uint8),
            "details_bounds": np.array(self._bounds, np.int64),
            "pair_key": np.array(self._keys, np.uint32),
        }
