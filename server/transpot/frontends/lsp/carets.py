"""What is kept of each open document from one key to the next."""

from dataclasses import replace

from transpot.documents import steps
from transpot.documents.document import Document
from transpot.documents.steps import Caret
from transpot.documents.stubs import Stub
from transpot.segment import State


class Carets:
    """May be used from any thread: what it holds is replaced, never changed."""

    def __init__(self) -> None:
        # Where the last step has led, and what is left of a suggestion of which it took one word.
        self._last: dict[str, tuple[Caret, str]] = {}
        # Where saving has taken a stub from under the cursor. A step from there is still at the stub's segment.
        self._parked: dict[str, Caret] = {}
        # Where the cursor was last seen.
        self._offsets: dict[str, int] = {}

    def at(self, uri: str, document: Document, offset: int) -> Caret:
        caret = replace(Caret.at(document, offset), stubs=self.stubs(uri))
        self._offsets[uri] = offset
        parked = self._parked.get(uri)
        if parked and parked.text == caret.text:
            # An editor may leave its cursor at either end of the line where a stub was.
            if document.buffer.line(parked.offset) == document.buffer.line(offset):
                return replace(caret, number=parked.number)
            self._parked.pop(uri, None)
        last, _ = self._last.get(uri, (caret, ""))
        return replace(caret, number=last.number) if last.offset == offset and last.text == caret.text else caret

    def stubs(self, uri: str) -> tuple[Stub, ...]:
        return self._last[uri][0].stubs if uri in self._last else ()

    def inherit(self, uri: str, document: Document) -> None:
        """Takes on the stubs that an earlier server has made in a document."""
        caret = self.at(uri, document, self._offsets.get(uri, 0))
        self.keep(uri, replace(caret, stubs=(*steps.inherited_stubs(document), *caret.stubs)))

    def saving(self, uri: str, document: Document) -> Caret | None:
        """Gives the document as it is to be saved. None if it has no stub."""
        if not self.stubs(uri):
            return None
        before = self.at(uri, document, min(self._offsets[uri], len(document.rope)))
        after = steps.for_saving(before)
        self.keep(uri, after)
        if after.document is not document and before.state() is State.EMPTY:
            self._parked[uri] = after
        return after

    def keep(self, uri: str, caret: Caret, rest: str = "") -> None:
        self._last[uri] = caret, rest
        self._offsets[uri] = caret.offset

    def rest_of_suggestion(self, uri: str, document: Document, offset: int) -> str:
        if uri not in self._last:
            return ""
        last, rest = self._last[uri]
        return rest if rest and last.offset == offset and last.text == document.rope else ""

    def forget(self, uri: str) -> None:
        self._last.pop(uri, None)
        self._parked.pop(uri, None)
        self._offsets.pop(uri, None)
