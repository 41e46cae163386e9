"""The matches of a segment's sentences as one match."""

import re
from collections.abc import Sequence
from itertools import pairwise

from transpot.assist.matching import code_placing
from transpot.assist.matching.differences import word_diff
from transpot.assist.matching.percentage import NEARLY, score
from transpot.index.memory import Memory
from transpot.results import Match
from transpot.text.codes import Code, CodedText

# Signs that bring their own space.
_WIDE_ENDING = re.compile(r"[\u3000-\u303f\uff01-\uff60]\Z")


def joined_match(memory: Memory, source: CodedText, parts: Sequence[Match]) -> Match:
    """The spans of the parts cover the source."""
    segment = source.stripped()
    gaps = [source.text[one.span[1] : following.span[0]] for one, following in pairwise(parts)]
    stored_source = "".join(part.source + gap for part, gap in zip(parts, [*gaps, ""], strict=True))
    mended = _put_together([CodedText(part.insertion, part.codes) for part in parts], gaps)
    insertion = code_placing.completed(memory, segment, mended).framed_as(source)
    is_changed = any(part.changed for part in parts)
    return Match(
        source=stored_source,
        target=_put_together([CodedText(part.target) for part in parts], gaps).text,
        score=min(score(segment.text, stored_source), NEARLY),
        file=parts[0].file,
        line=parts[0].line,
        diff=word_diff(memory.source, stored_source, segment.text),
        repaired=mended.text if is_changed and all(map(is_mended, parts)) else None,
        insertion=insertion.text,
        codes=insertion.codes,
        origin="joined",
        span=(parts[0].span[0], parts[-1].span[1]),
        parts=tuple(parts),
        reference=any(part.reference for part in parts),
        needs_review=any(part.needs_review for part in parts),
        machine=any(part.machine for part in parts),
        aligned=any(part.aligned for part in parts),
        other_locale=next(filter(None, (part.other_locale for part in parts)), None),
        deprecated=any(part.deprecated for part in parts),
        other_form=any(part.other_form for part in parts),
        changed=is_changed,
    )


def is_mended(match: Match) -> bool:
    """Whether no difference is left for the translator."""
    return match.repaired is not None or all(change.kind == "same" for change in match.diff)


def space_after(sentence: str, gap: str) -> str:
    """For the source's `gap` between two sentences. A line end stays, and a space is as the target's script has it."""
    if "\n" in gap:
        return gap
    return "" if _WIDE_ENDING.search(sentence) else gap or " "


def _put_together(sentences: Sequence[CodedText], gaps: Sequence[str]) -> CodedText:
    """`gaps` part the source's sentences."""
    text = ""
    codes: list[Code] = []
    for sentence, gap in zip(sentences, ["", *gaps], strict=True):
        if text:
            text += space_after(text, gap)
        # A code between two sentences may have gone into both.
        taken = {code.number for code in codes}
        codes += [code.moved(len(text)) for code in sentence.codes if code.number not in taken]
        text += sentence.text
    return CodedText(text, tuple(codes))
