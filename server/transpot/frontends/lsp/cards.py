"""What a hover and a completion's documentation say."""

from collections.abc import Sequence
from dataclasses import replace

from transpot.frontends.excerpts import counted, on_the_other_side, other_examples, others, remarks, sure
from transpot.frontends.lsp import match_cards
from transpot.frontends.lsp.markup import WIDTH, Markup
from transpot.results import Completion, Example, Hover, Lookup, Translation

TRANSLATIONS = 5
# Examples shown for the first translation, the second and the third.
_EXAMPLES = (2, 1, 1)
# A translation with less than this share of the first one's score is left out of a hover.
_NEGLIGIBLE = 0.02
_SUPPORT = 3
# A link holds its whole text, and editors cut a long hover.
_LONGEST_INSERTED = 1000


def hover(markup: Markup, result: Hover, provisional: bool, reverse: bool) -> list[str]:
    """The top translations, then examples, then the single word's translations."""
    if not result.occurrences and not result.translations:
        caveat = ", as far as it is indexed" if provisional else ""
        parts = [_brief(markup, part) for part in result.parts]
        absent = f"{markup.strong(result.query)} is not in the memory{caveat}. {on_the_other_side(result)}"
        return [absent.strip(), markup.lines(parts)]

    shown = _worthwhile(result)
    lines = [_line(markup, translation) for translation in shown]
    if provisional and not lines:
        lines = ["Translations come once the words are aligned."]
    elif rest := others(result, shown):
        lines.append(markup.to_concordance(rest, {"query": result.query, "reverse": reverse, "others": True}))
    if provisional and shown:
        lines.append(markup.faint("So far. The memory is still being indexed."))
    blocks = [_heading(markup, result), markup.lines(lines)]
    blocks += [_example(markup, example) for example in _examples(result, shown)]
    word = result.word
    if word and word.translations:
        blocks.append(_brief(markup, word))
    other_parts = [part for part in result.parts if word is None or part.query != word.query]
    blocks.append(markup.lines([_brief(markup, part) for part in other_parts]))
    return blocks


def _worthwhile(result: Lookup) -> list[Translation]:
    first_scores: dict[str, float] = {}
    shown = []
    for translation in sure(result):
        first_score = first_scores.setdefault(translation.origin, translation.score)
        if translation.status or translation.score >= _NEGLIGIBLE * first_score:
            shown.append(translation)
    return shown[:TRANSLATIONS]


def _heading(markup: Markup, result: Lookup) -> str:
    count = counted(result.occurrences, "occurrence") if result.occurrences else "not in the memory"
    caveat = ", counts from a sample" if result.sampled else ""
    return f"{markup.faint(result.query)} · {count}{caveat}"


def _line(markup: Markup, translation: Translation) -> str:
    if translation.status == "deprecated":
        text = markup.removed(translation.text)
    else:
        text = markup.inserting(markup.strong(translation.text), translation.text)
    line = f"{text} {remarks(translation)}"
    note = replace(translation, support=translation.support[:_SUPPORT]).explanation()
    return f"{line} — {markup.sentence(note, (), WIDTH)}" if note else line


def _examples(result: Lookup, shown: Sequence[Translation]) -> list[Example]:
    """Those of the first translations. With none, some pairs in which no translation is marked."""
    attested = [translation for translation in shown if translation.examples]
    examples: list[Example] = []
    for translation, most in zip(attested, _EXAMPLES, strict=False):
        examples += translation.examples[:most]
    return examples or [replace(example, target_spans=()) for example in other_examples(result)[:2]]


def _brief(markup: Markup, result: Lookup) -> str:
    shown = _worthwhile(result)[:4]
    links = (markup.inserting(markup.text(translation.text), translation.text) for translation in shown)
    translations = ", ".join(f"{link} {remarks(translation)}" for link, translation in zip(links, shown, strict=True))
    return f"{markup.faint(result.query)}: {translations or counted(result.occurrences, 'occurrence')}"


def _example(markup: Markup, example: Example) -> str:
    source = markup.sentence(example.source, example.source_spans, WIDTH)
    target = markup.sentence(example.target, example.target_spans, WIDTH)
    cited_target = f"{target} — {markup.place(example.file, example.line)}"
    if markup.plug_in.step and len(example.target) <= _LONGEST_INSERTED:
        cited_target += " · " + markup.inserting("insert", example.target)
    return markup.lines([source, cited_target] if source else [cited_target], quoted=True)


def completion(markup: Markup, item: Completion, source: str) -> list[str]:
    if item.match:
        return match_cards.card(markup, item.match, source, item.text.strip())
    blocks = []
    if item.note:
        blocks.append(markup.text(item.note))
    if item.composed:
        blocks.append("Put together word by word. No translation in the memory has it as it stands.")
    if item.example:
        blocks.append(_example(markup, item.example))
    return blocks
