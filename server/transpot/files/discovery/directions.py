"""The directions in which a file can be read."""

from dataclasses import dataclass

from transpot.files.core.format import Declared
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, primary
from transpot.text.locales import best_match, distance, is_pseudo, sides_among, too_far


@dataclass(frozen=True)
class Reading:
    """How a file serves a language pair."""

    # Whether it runs against the pair.
    swapped: bool
    # Its own codes for the pair's source and target. `UNKNOWN` is a side that it does not name.
    source: str
    target: str
    # Whether the target is that side, and is not known to be in the target language.
    is_assumed: bool
    # Its other variants of the target language, which are farther off.
    excluded: frozenset[str]


def reading(declared: Declared, languages: Languages) -> Reading | None:
    """None if the file does not serve the pair."""
    source, target = sides_among(languages, declared.codes())
    is_nearer = source and best_match(languages.source, "", [declared.usual_source, source]) == declared.usual_source
    if declared.source == UNKNOWN and target and is_nearer and source != declared.usual_source:
        # Beside the English original, en-GB is one more translation.
        source = None
    # A side that the file does not name may be a language that it seems to lack.
    unnamed_sides = [declared.source == UNKNOWN, UNKNOWN in declared.targets].count(True)
    if [source, target].count(None) > unnamed_sides:
        return None
    swapped = target == declared.source or (source in declared.targets and target is None)
    is_usual = swapped and primary(declared.usual_source) == primary(languages.target)
    others = [code for code in declared.codes() if code != source]
    is_assumed = target is None and not is_usual
    return Reading(swapped, source or UNKNOWN, target or UNKNOWN, is_assumed, too_far(languages.target, others))


def own_offers(declared: Declared, settings: Settings) -> list[Languages]:
    """The directions that a file has by itself, as far as the settings allow."""
    return _fitting([Languages(_source(declared), target) for target in declared.targets], settings)


def offers(declared: Declared, settings: Settings) -> list[Languages]:
    """Its own directions, or if none of those fits the settings, any other."""
    if as_declared := own_offers(declared, settings):
        return as_declared
    if not (settings.source or settings.target):
        return []
    others = [Languages(a, b) for a in declared.targets for b in (_source(declared), *declared.targets) if a != b]
    unnamed = [Languages(UNKNOWN, target) for target in declared.targets if declared.source == UNKNOWN]
    return _fitting(others, settings) or _fitting(unnamed, settings)


def _source(declared: Declared) -> str:
    return declared.source if declared.source != UNKNOWN else declared.usual_source


def _fitting(directions: list[Languages], settings: Settings) -> list[Languages]:
    fitting = [
        Languages(settings.source or direction.source, settings.target or direction.target)
        for direction in directions
        if _fits(settings.source, direction.source) and _fits(settings.target, direction.target)
    ]
    return [pair for pair in dict.fromkeys(fitting) if pair.source != pair.target or pair.source == UNKNOWN]


def _fits(given: str | None, code: str) -> bool:
    if given is None:
        return not is_pseudo(code)
    return code == UNKNOWN or distance(given, code) is not None
