"""What each tool says: a few lines of text, in which whatever comes from the user's files is quoted as in JSON."""

import json
from collections.abc import Sequence

from transpot.base.arguments import check_counts, writable
from transpot.engine import Engine
from transpot.frontends import excerpts
from transpot.frontends.excerpts import counted, one_line
from transpot.results import Example, Lookup, Match, Span, Translation

MOST_ROWS = 20
_EXAMPLE_WIDTH = 120
_LONGEST_QUOTE = 1_500
_LONGEST_NOTE = 200


def lookup(engine: Engine, query: str, context: str = "", limit: int = 5, reverse: bool = False) -> str:
    result = engine.lookup(query, limit=_rows(limit), examples=1, context=context, reverse=reverse)
    lines = [f"{_quoted(result.query)} ({_pair(engine, reverse)}): {_occurrences(result)}"]
    if result.other_side:
        lines.append(f"{excerpts.on_the_other_side(result)} Set `reverse` to {json.dumps(not reverse)}.")
    # Guesses at a word of the wrong language would only mislead.
    shown = [one for one in excerpts.sure(result) if not (result.other_side and one.origin == "comparable")]
    for translation in shown:
        lines.append(f"- {_translation(translation)}")
        lines += (f"  {_example(example)}" for example in translation.examples)
    if result.occurrences and (rest := excerpts.others(result, shown)):
        lines.append(f"- {rest}")
    if result.occurrences and not shown:
        lines += (f"  {_example(example)}" for example in excerpts.other_examples(result)[:2])
    lines += (f"Its part {_term(part)}" for part in result.parts if excerpts.sure(part))
    return "\n".join(lines)


def match(engine: Engine, segment: str, limit: int = 3, min_score: float = 60) -> str:
    result = engine.match(segment, limit=_rows(limit), min_score=min_score)
    lines = [line for one in result.matches for line in _match(one)]
    if not any(one.parts for one in result.matches):
        for part in result.parts[:MOST_ROWS]:
            lines += [f"For the sentence {_quoted(segment[slice(*part.span)])}:", *_match(part)]
    if not lines:
        return f"No match of {min_score:g}% or more {_in_the_memory(engine)}. Call `terms` for the segment's terms."
    return "\n".join([f"Best matches {_in_the_memory(engine)}:", *lines])


def terms(engine: Engine, segment: str) -> str:
    lines = [f"- {_term(term)}" for term in engine.segment_terms(segment, reverse=False)]
    if not lines:
        return f"None of the segment's terms has a sure translation {_in_the_memory(engine)}."
    return "\n".join([f"Terms {_in_the_memory(engine)}:", *lines])


def check(engine: Engine, source: str, target: str) -> str:
    findings = engine.check(source, target).findings
    if not findings:
        return f"No findings ({_pair(engine)})."
    lines = [f"{counted(len(findings), 'finding')} ({_pair(engine)}):"]
    for finding in findings[:MOST_ROWS]:
        marked = target[slice(*finding.span)]
        place = f", at {_quoted(marked, _EXAMPLE_WIDTH)}" if marked.strip() and marked != target else ""
        lines.append(f"- {finding.severity} ({finding.check}){place}: {one_line(finding.message)}")
    return "\n".join(lines)


def _rows(limit: int) -> int:
    check_counts(limit=limit)
    return min(limit, MOST_ROWS)


def _quoted(text: str, most: int = _LONGEST_QUOTE) -> str:
    return json.dumps(writable(text[:most]), ensure_ascii=False) + (" (cut short)" if len(text) > most else "")


def _pair(engine: Engine, reverse: bool = False) -> str:
    status = engine.status()
    return f"{status.target} → {status.source}" if reverse else f"{status.source} → {status.target}"


def _in_the_memory(engine: Engine) -> str:
    return f"in {counted(engine.status().pairs, 'pair')} ({_pair(engine)})"


def _occurrences(result: Lookup) -> str:
    if not result.occurrences:
        return "not in the memory"
    sample = f", counted in a sample of {result.examined:,}" if result.sampled else ""
    return counted(result.occurrences, "occurrence") + sample


def _translation(translation: Translation) -> str:
    """A model is told in words what a person reads from a sign."""
    facts = {
        f"{translation.count:,}×": translation.count > 0,
        "approved by the glossary": translation.status == "approved",
        "deprecated by the glossary: do not use": translation.status == "deprecated",
        "used in sentences like this one": translation.fits_context,
        "a guess from untranslated texts": translation.origin == "comparable",
        f"note: {_quoted(translation.note, _LONGEST_NOTE)}": bool(translation.note),
    }
    return f"{_quoted(translation.text)} {', '.join(fact for fact, holds in facts.items() if holds)}".rstrip()


def _term(result: Lookup) -> str:
    shown = excerpts.sure(result)
    places = [_place(example) for translation in shown for example in translation.examples]
    facts = ", ".join([_occurrences(result), *places[:1]])
    return f"{_quoted(result.query)} ({facts}): {'; '.join(map(_translation, shown))}"


def _example(example: Example) -> str:
    def excerpt(text: str, spans: Sequence[Span]) -> str:
        return _quoted("".join(piece for piece, _ in excerpts.excerpt(text, spans, _EXAMPLE_WIDTH)))

    source = f"{excerpt(example.source, example.source_spans)} → " if example.source else ""
    return f"{source}{excerpt(example.target, example.target_spans)} ({_place(example)})"


def _place(pair: Example | Match) -> str:
    return one_line(f"{pair.file}:{pair.line}")


def _match(one: Match) -> list[str]:
    facts = {
        " and ".join(map(_place, one.parts or [one])): True,
        f"{one.count:,}×": one.count > 1,
        "from a reference memory": one.reference,
        "not yet reviewed": one.needs_review,
        "translated by a machine": one.machine,
        "aligned automatically": one.aligned,
        f"for {one.other_locale}": one.other_locale is not None,
        "holds a deprecated term": one.deprecated,
    }
    lines = [
        f"- {one.score}% ({', '.join(fact for fact, holds in facts.items() if holds)})",
        f"  source: {_quoted(one.source)}",
        f"  target: {_quoted(one.target)}",
    ]
    if one.repaired:
        lines.append(f"  adapted to the new source: {_quoted(one.repaired)}")
    return lines
