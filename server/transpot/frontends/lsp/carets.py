"""What is kept of each open document from one key to the next."""

from dataclasses import replace

from transpot.files.documents import steps
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document, saved_text
from transpot.files.documents.outline import Outline
from transpot.files.documents.steps import Caret
from transpot.files.formats.characters import line_end_of
from transpot.text.languages import Languages


class Carets:
    """May be used from any thread: what it holds is replaced, never changed."""

    def __init__(self) -> None:
        self._outlines: dict[str, Outline] = {}
        # Where the last step has led, and what is left of a suggestion of which it took one word.
        self._last: dict[str, tuple[Caret, str]] = {}
        # Where saving has taken a stub from under the cursor. A step from there is still at the stub's entry.
        self._parked: dict[str, Caret] = {}
        # Where the cursor was last seen.
        self._offsets: dict[str, int] = {}

    def outline(self, uri: str, document: Document, languages: Languages) -> Outline:
        earlier = self._outlines.get(uri)
        is_known = earlier is not None and earlier.languages == languages
        outline = earlier.edited(document) if earlier and is_known else Outline.of(document, languages)
        self._outlines[uri] = outline
        return outline

    def at(self, uri: str, document: Document, languages: Languages, offset: int) -> Caret:
        caret = Caret.at(self.outline(uri, document, languages), offset)
        self._offsets[uri] = offset
        last, _ = self._last.get(uri, (caret, ""))
        caret = replace(caret, stubs=last.stubs)
        parked = self._parked.get(uri)
        if parked and parked.text == caret.text:
            if _is_where(parked, caret):
                return replace(caret, number=parked.number)
            self._parked.pop(uri, None)
        return replace(caret, number=last.number) if last.text == caret.text and last.offset == offset else caret

    def inherit(self, uri: str, outline: Outline) -> None:
        """Takes on the stubs that an earlier server has made in a document."""
        document = outline.document
        text = (saved_text(document.path) or "").replace("\n", line_end_of(outline.text))
        saved = replace(document, buffer=Buffer.of(text, document.buffer.encoding))
        stubs = steps.inherited_stubs(outline, Outline.of(saved, outline.languages))
        caret = self.at(uri, document, outline.languages, self._offsets.get(uri, 0))
        self.keep(uri, replace(caret, stubs=(*stubs, *caret.stubs)), "")

    def saving(self, uri: str, document: Document, languages: Languages) -> Caret | None:
        """Gives the document as it is to be saved. None if it has no stub."""
        if uri not in self._last or not self._last[uri][0].stubs:
            return None
        before = self.at(uri, document, languages, min(self._offsets[uri], len(document.buffer.text)))
        after = steps.for_saving(before)
        self.keep(uri, after, "")
        if after.text != before.text and before.number is not None and before.outline.is_empty(before.number):
            self._parked[uri] = after
        return after

    def keep(self, uri: str, caret: Caret, rest: str) -> None:
        self._outlines[uri] = caret.outline
        self._last[uri] = caret, rest
        self._offsets[uri] = caret.offset

    def rest_of_suggestion(self, uri: str, document: Document, offset: int) -> str:
        if uri not in self._last:
            return ""
        last, rest = self._last[uri]
        return rest if rest and last.offset == offset and last.text == document.buffer.text else ""

    def forget(self, uri: str) -> None:
        self._outlines.pop(uri, None)
        self._last.pop(uri, None)
        self._parked.pop(uri, None)
        self._offsets.pop(uri, None)


def _is_where(parked: Caret, caret: Caret) -> bool:
    """An editor may leave its cursor at either end of the line where a stub was."""
    line = parked.outline.document.buffer.line
    return line(parked.offset) == line(caret.offset)
