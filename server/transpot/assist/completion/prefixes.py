"""Reads what has been typed as finished words and the start of one more."""

from dataclasses import dataclass

from transpot.assist.completion.source_model import SourceModel
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.tokens import APOSTROPHES, HYPHENS, Token

# Of a longer prefix, only the end is read.
_PREFIX_CHARACTERS = 3000
# A term or a placeholder may have been begun so many tokens back.
_TOKENS_BACK = 4


@dataclass(frozen=True)
class TypedPrefix:
    text: str
    # Its finished words, then the space and the letters of a word that may not be finished.
    words: tuple[int, ...]
    lead: str
    letters: str
    # Where its last few words start, the unfinished one last.
    word_starts: list[int]


def read_prefix(model: SourceModel, prefix: str) -> TypedPrefix:
    origin = max(0, len(prefix) - _PREFIX_CHARACTERS)
    tokens = _tokens(model.vocabulary.analyzer, prefix[origin:])
    starts = [origin + token.start for token in tokens]
    is_inside_a_word = bool(tokens) and origin + tokens[-1].end == len(prefix)
    if is_inside_a_word:
        finished = _unfinished_token(model, prefix, starts)
        # A hyphen after a word is the lead of the next one.
        if tokens[-1].form in HYPHENS and finished and tokens[-2].text[-1].isalpha():
            starts[-1] += 1
    else:
        finished = len(tokens)
        starts.append(len(prefix))
    words = tuple(model.vocabulary.number(token.form) for token in tokens[:finished])
    lead = prefix[origin + tokens[finished - 1].end : starts[finished]] if finished else ""
    letters = prefix[starts[finished] :]
    return TypedPrefix(prefix, words, lead, letters, starts[max(0, finished - _TOKENS_BACK) : finished + 1])


def _tokens(analyzer: Analyzer, text: str) -> list[Token]:
    if text and text[-1] in APOSTROPHES:
        # An elided word takes its apostrophe only before a letter.
        *elided, letter = analyzer.tokens(text + "a")
        if letter.text == "a":
            return elided
    return analyzer.tokens(text)


def _unfinished_token(model: SourceModel, prefix: str, starts: list[int]) -> int:
    """The last, or the first of half a placeholder, which is cut into other tokens than a whole one."""
    literals = [token.text for token, traits in zip(model.tokens, model.traits, strict=False) if traits & Trait.LITERAL]
    last = len(starts) - 1
    for number in range(max(0, last - _TOKENS_BACK), last):
        if any(literal.startswith(prefix[starts[number] :]) for literal in literals):
            return number
    return last
