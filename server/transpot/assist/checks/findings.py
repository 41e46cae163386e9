"""What a check finds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from hashlib import blake2b

from transpot.results import Severity, Span
from transpot.segment import Segment
from transpot.settings import CHECKS
from transpot.text.codes import Replacement


@dataclass(frozen=True)
class Fix:
    """What certainly mends a finding. Its spans are in the target."""

    title: str
    edits: tuple[Replacement, ...]


def replacing(span: Span, text: str) -> Fix:
    return Fix(f"Replace with “{text}”", ((span, text),))


@dataclass(frozen=True)
class Custom:
    """A way to depart from the source that is a slip once, and a file's style if it is frequent there."""

    name: str
    # Whether an entry could have shown it.
    is_an_occasion: Callable[[Segment], bool]


@dataclass(frozen=True)
class Finding:
    check: str
    message: str
    # What it is about, such as a term. With the check and the source, this identifies it.
    subject: str
    # In the target. None stands for all of it.
    span: Span | None = None
    fix: Fix | None = None
    # Whether it is less grave than its check's others: an error that breaks nothing.
    is_mild: bool = False
    custom: Custom | None = None
    # Whether it concerns the whole file, and so is told only of the first segment that has it.
    is_of_the_file: bool = False

    def severity(self) -> Severity:
        return "warning" if self.is_mild else CHECKS[self.check].severity

    def name(self, source: str) -> str:
        """Stays the same when the entry moves."""
        return name_of(self.check, source, self.subject)


def name_of(check: str, source: str, subject: str) -> str:
    digest = blake2b(ascii((source, subject)).encode(), digest_size=4).hexdigest()
    return f"{check}-{digest}"


@dataclass(frozen=True)
class Literal:
    """A placeholder, a tag or a number, as a text has it."""

    text: str
    span: Span


def of_differences(
    check: str, noun: str, missing: Sequence[Literal], extra: Sequence[Literal], is_swap_certain: bool = False
) -> list[Finding]:
    """For what only the source has, and what only the target has."""
    if len(missing) == len(extra) == 1:
        wanted = missing[0].text
        message = f"The source has the {noun} {wanted}; this has {extra[0].text}."
        fix = replacing(extra[0].span, wanted) if is_swap_certain else None
        return [Finding(check, message, wanted, extra[0].span, fix)]
    findings = []
    if missing:
        subject = f"{noun}s {listed(missing)} are" if len(missing) > 1 else f"{noun} {listed(missing)} is"
        findings.append(Finding(check, f"The source's {subject} missing.", listed(missing)))
    if extra:
        nouns = f"{noun}s" if len(extra) > 1 else noun
        message = f"The source does not have the {nouns} {listed(extra)}."
        findings.append(Finding(check, message, listed(extra), extra[0].span))
    return findings


def listed(literals: Sequence[Literal]) -> str:
    return ", ".join(dict.fromkeys(literal.text for literal in literals))
