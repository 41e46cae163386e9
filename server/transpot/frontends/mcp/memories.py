"""The engines that a model asks: one for each language pair."""

import re
import time
from dataclasses import replace

from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.settings import Settings
from transpot.text import languages
from transpot.text.locales import are_equivalent, distance

# Clients give up on a call after a minute.
_MOST_SECONDS_OF_WAITING = 45
_SECONDS_BETWEEN_LOOKS = 0.05
# Beside the one of the settings. Each holds an index in memory.
_MOST_OTHERS = 3


class Memories:
    def __init__(self, settings: Settings, listener: Listener) -> None:
        self._settings = settings
        self._listener = listener
        self._main = Engine(settings, listener).start()
        # By source and target, the last used last.
        self._others: dict[tuple[str | None, str | None], Engine] = {}

    def close(self) -> None:
        for engine in (self._main, *self._others.values()):
            engine.close()

    def engine(self, source: str, target: str) -> Engine:
        """One that is ready. An empty code leaves the language to the settings and the files."""
        source_code = languages.checked(source, "from") if source else None
        target_code = languages.checked(target, "to") if target else None
        deadline = time.monotonic() + _MOST_SECONDS_OF_WAITING
        while not (self._main.project.languages() or self._main.project.error()) and time.monotonic() < deadline:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        engine = self._main if self._is_the_main(source_code, target_code) else self._other(source_code, target_code)
        while not (status := engine.status()).ready:
            if time.monotonic() >= deadline:
                raise TranspotError(f"The memory is still being indexed ({status.message}). Call again.")
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        try:
            engine.wait_for_memory()
        except TranspotError as error:
            raise TranspotError(re.sub(r"(?<= )--(from|to)\b", r"`\1`", str(error))) from None
        return engine

    def _is_the_main(self, source: str | None, target: str | None) -> bool:
        held = self._main.project.languages()
        if held is None:
            return not (source or target)
        has_the_source = source is None or distance(source, held.source) is not None
        return has_the_source and (target is None or are_equivalent(target, held.target))

    def _other(self, source: str | None, target: str | None) -> Engine:
        engine = self._others.pop((source, target), None)
        if engine is None:
            # A language that is left out is the settings', unless the call has put it on the other side.
            usual_source = None if self._settings.source == target else self._settings.source
            usual_target = None if self._settings.target == source else self._settings.target
            settings = replace(self._settings, source=source or usual_source, target=target or usual_target)
            # Corpora are in the languages of the settings.
            engine = Engine(settings.without_corpora(), self._listener).start()
        self._others[source, target] = engine
        if len(self._others) > _MOST_OTHERS:
            self._others.pop(next(iter(self._others))).close()
        return engine
