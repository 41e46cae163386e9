"""What a check finds."""

from dataclasses import dataclass
from hashlib import blake2b

from transpot.results import Span


@dataclass(frozen=True)
class Finding:
    check: str
    message: str
    # What it is about, such as a term. With the check and the source, this identifies it.
    subject: str
    # In the target. None stands for all of it.
    span: Span | None = None
    # What certainly belongs in the span's place.
    fix: str | None = None

    def name(self, source: str) -> str:
        """Stays the same when the entry moves."""
        digest = blake2b(ascii((source, self.subject)).encode(), digest_size=4).hexdigest()
        return f"{self.check}-{digest}"
