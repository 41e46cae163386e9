"""A translation that is longer than its file allows."""

from collections.abc import Iterator

from transpot.assist.checks.breaks.branching import ICU_HEAD
from transpot.assist.checks.findings import Finding
from transpot.segment import Segment


def findings(unit: Segment) -> Iterator[Finding]:
    limit = unit.constraints.limit
    # Of a message with branches, one is shown.
    if limit is None or ICU_HEAD.search(unit.target) or "*[" in unit.target:
        return
    data = unit.target.encode(errors="replace")
    length = len(data) if limit.is_in_bytes else len(unit.target)
    if length > limit.most:
        fitting = len(data[: limit.most].decode(errors="ignore")) if limit.is_in_bytes else limit.most
        message = (
            f"This has {length:,} {'bytes' if limit.is_in_bytes else 'characters'}, and the limit is {limit.most:,}."
        )
        yield Finding("length", message, str(limit.most), (fitting, len(unit.target)))
