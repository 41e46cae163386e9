"""A line end that only one side has before or after its text."""

from collections.abc import Iterator

from transpot.assist.checks.findings import Finding, Fix
from transpot.segment import Segment
from transpot.text.codes import Replacement


def findings(unit: Segment) -> Iterator[Finding]:
    (source_lead, source_trail), (lead, trail) = unit.margins
    end = len(unit.target)
    has_lead = lead.startswith(("\n", "\r\n"))
    if source_lead.startswith(("\n", "\r\n")) != has_lead:
        yield _finding("starts", has_lead, ((-len(lead), 0), source_lead))
    if source_trail.endswith("\n") != trail.endswith("\n"):
        yield _finding("ends", trail.endswith("\n"), ((end, end + len(trail)), source_trail))


def _finding(verb: str, is_added: bool, edit: Replacement) -> Finding:
    if is_added:
        message = f"This {verb} with a line end, and the source does not."
    else:
        message = f"The source {verb} with a line end, and this does not."
    return Finding(
        "newlines", message, verb, fix=Fix("Remove the line end" if is_added else "Add the line end", (edit,))
    )
