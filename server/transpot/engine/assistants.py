"""The indexes of one engine, and the objects that answer from them, each kept for as long as its index is."""

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from transpot.assist.checks import silencing
from transpot.assist.checks.checker import Checker
from transpot.assist.completion.completer import Completer
from transpot.base.progress import Listener
from transpot.results import Lookup
from transpot.settings import IndexingPolicy, Settings
from transpot.spotting.lookup import Request
from transpot.workspace.indexes import Indexes

if TYPE_CHECKING:
    from transpot.tools.sketch.sketch_tool import SketchTool


class Assistants:
    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        self._settings = settings
        self._listener = listener
        self.indexes = Indexes(settings, replace(listener, changed=self._on_new_index), policy)
        # By `reverse`.
        self._completers: dict[bool, Completer] = {}
        self._checkers: dict[bool, Checker] = {}

    def completer(self, reverse: bool) -> Completer:
        memory = self.indexes.memory(reverse)
        completer = self._completers.get(reverse)
        if completer is None or completer.memory is not memory:
            completer = Completer(memory, partial(self.with_suggestions, reverse=reverse))
            self._completers[reverse] = completer
        return completer

    def checker(self, reverse: bool) -> Checker:
        memory = self.indexes.memory(reverse)
        silenced = silencing.silenced(self._settings)
        checker = self._checkers.get(reverse)
        if checker is None or checker.memory is not memory or checker.silenced != silenced:
            checker = Checker.of(memory, self._settings, self._listener.warning, earlier=checker)
            self._checkers[reverse] = checker
        return checker

    def with_suggestions(self, result: Lookup, request: Request, reverse: bool) -> Lookup:
        """Where the memory has only doubtful translations or none, the corpora's follow."""
        if any(translation.count and not translation.doubtful for translation in result.translations):
            return result
        corpora = self.indexes.corpora(reverse)
        if corpora is None:
            return result
        from transpot.assist.comparable.suggesting import added

        return added(result, corpora, request.limit, request.examples)

    @cached_property
    def sketch_tool(self) -> "SketchTool":
        from transpot.tools.sketch.sketch_tool import SketchTool

        return SketchTool(self.indexes.stored_tags)

    def _on_new_index(self) -> None:
        # A completer remembers what the corpora suggested.
        self._completers.clear()
        # What holds a replaced index keeps its file mapped.
        for reverse, checker in list(self._checkers.items()):
            if not self.indexes.has_the_training_of(checker.memory):
                self._checkers.pop(reverse, None)
        if "sketch_tool" in vars(self):
            self.sketch_tool.forget_the_memory()
        self._listener.changed()
