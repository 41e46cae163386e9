"""What is kept of each open document from one key to the next."""

from dataclasses import replace

from transpot.files.documents.document import Document
from transpot.files.documents.outline import Outline
from transpot.files.documents.steps import Caret
from transpot.text.languages import Languages


class Carets:
    """May be used from any thread: what it holds is replaced, never changed."""

    def __init__(self) -> None:
        self._outlines: dict[str, Outline] = {}
        # Where the last step has led, and what is left of a suggestion of which it took one word.
        self._last: dict[str, tuple[Caret, str]] = {}

    def outline(self, uri: str, document: Document, languages: Languages) -> Outline:
        earlier = self._outlines.get(uri)
        is_known = earlier is not None and earlier.languages == languages
        outline = earlier.edited(document) if earlier and is_known else Outline.of(document, languages)
        self._outlines[uri] = outline
        return outline

    def at(self, uri: str, document: Document, languages: Languages, offset: int) -> Caret:
        caret = Caret.at(self.outline(uri, document, languages), offset)
        last, _ = self._last.get(uri, (caret, ""))
        if last.text == caret.text and (last.offset == offset or last.number == caret.number):
            return replace(caret, number=last.number, unopened=last.unopened)
        return caret

    def keep(self, uri: str, caret: Caret, rest: str) -> None:
        self._outlines[uri] = caret.outline
        self._last[uri] = caret, rest

    def rest_of_suggestion(self, uri: str, document: Document, offset: int) -> str:
        if uri not in self._last:
            return ""
        last, rest = self._last[uri]
        return rest if rest and last.offset == offset and last.text == document.buffer.text else ""

    def forget(self, uri: str) -> None:
        self._outlines.pop(uri, None)
        self._last.pop(uri, None)
