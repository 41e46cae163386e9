"""What the editor says of a match: its name in a list, and its documentation."""

from collections.abc import Iterable, Iterator

from transpot.frontends.excerpts import counted
from transpot.frontends.lsp.markup import WIDTH, Markup
from transpot.results import Change, Match

_LONGEST_KEY = 60


def grade(match: Match) -> str:
    """Such as "95% repaired"."""
    repair = " repaired" if match.repaired else " partly repaired" if match.changed else ""
    return f"{match.score}%{repair}{' joined' if match.parts else ''}"


def remarks(match: Match, source: str) -> list[str]:
    """What a translator must know before taking it."""
    candidates = {
        "this sentence only": _is_a_part(match, source),
        f"from {len(match.parts)} sentences": bool(match.parts),
        "from a paragraph": match.origin == "sentence",
        "in context": match.in_context,
        "deprecated term": match.deprecated,
        "another plural form": match.other_form,
        **dict.fromkeys(match.doubts(), True),
        counted(len(match.rivals), "other translation"): bool(match.rivals),
    }
    return [remark for remark, holds in candidates.items() if holds]


def _is_a_part(match: Match, source: str) -> bool:
    return source[slice(*match.span)] != source.strip()


def card(markup: Markup, match: Match, source: str, inserted: str) -> list[str]:
    blocks = [", ".join(remarks(match, source))]
    if _is_a_part(match, source):
        blocks.append(markup.sentence(source, [match.span], WIDTH))
    for pair in match.parts or [match]:
        diff = f"{pair.score}% · {_diff(markup, pair)}" if match.parts else _diff(markup, pair)
        lines = [diff, f"{_target(markup, pair.target, inserted)} — {markup.place(pair.file, pair.line)}"]
        blocks.append(markup.lines([*lines, *filter(None, [markup.text(history(pair))])], quoted=True))
    if match.rivals:
        blocks.append(markup.lines(["Also translated as:", *map(markup.text, match.rivals)]))
    return blocks


def _target(markup: Markup, target: str, inserted: str) -> str:
    """Where only its end is left to insert, that is marked."""
    if inserted == target or not target.endswith(inserted):
        return markup.text(target)
    return markup.sentence(target, [(len(target) - len(inserted), len(target))], len(target))


def history(match: Match) -> str:
    key = match.key and (match.key if len(match.key) <= _LONGEST_KEY else "…" + match.key[-_LONGEST_KEY:])
    facts = [
        key and f"key {key}",
        match.form and f"plural form “{match.form}”",
        match.date,
        match.author,
        f"{match.count:,}×" if match.count > 1 else None,
    ]
    return " · ".join(filter(None, facts))


def _diff(markup: Markup, match: Match) -> str:
    styles = {"same": markup.text, "added": markup.marked, "removed": markup.removed}
    return "".join(styles[kind](text) for kind, text in spaced(match.diff)).strip()


def spaced(changes: Iterable[Change]) -> Iterator[tuple[str, str]]:
    """The kind and the text of each, with the spaces between them unmarked."""
    follows_removal = False
    for number, change in enumerate(changes):
        text = change.text.lstrip()
        if number and (text != change.text or follows_removal):
            yield "same", " "
        yield change.kind, text
        follows_removal = change.kind == "removed"
