"""A source text with its multiword translations, in Moses's XML markup."""

from xml.sax.saxutils import escape

from transpot.reports import MarkedSentence

# As Moses's own tokenizer writes them.
_ENTITIES = {'"': "&quot;", "'": "&apos;", "|": "&#124;", "[": "&#91;", "]": "&#93;"}


def as_moses_line(sentence: MarkedSentence) -> str:
    line = ""
    written = 0
    for multiword in sentence.multiwords:
        start, end = multiword.span
        texts = "||".join(_escaped(text) for text in multiword.translations)
        shares = "||".join(f"{share:.3f}" for share in multiword.translations.values())
        line += _escaped(sentence.text[written:start])
        line += f'<mwe translation="{texts}" prob="{shares}">{_escaped(sentence.text[start:end])}</mwe>'
        written = end
    return line + _escaped(sentence.text[written:]) + "\n"


def _escaped(text: str) -> str:
    return escape(text, _ENTITIES)
