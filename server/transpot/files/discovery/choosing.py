"""Settles the language pair, or says why it cannot be settled."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice

from transpot.errors import TranspotError
from transpot.files.discovery.directions import offers, own_offers, reading
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.selecting import select
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, primary
from transpot.text.locales import are_equivalent

# A message lists so many language pairs, and so many files of each are checked for a wrong label.
_LISTED = 4


class NoPairs(TranspotError):
    """The files hold nothing that is translated."""


class SeveralLanguages(TranspotError):
    """The files leave the language pair open."""

    def __init__(self, message: str, pairs: Sequence[Languages] = ()) -> None:
        super().__init__(message)
        self.pairs = pairs


def choose(files: Sequence[FoundFile], settings: Settings, warn: Callable[[str], None]) -> Languages:
    """The one language pair that the settings and the files leave."""
    if settings.source and settings.target:
        return Languages(settings.source, settings.target)
    voters = _voters(files, settings)
    votes = votes_of(voters, settings)
    if settings.has_corpora() and not any(map(_is_whole, votes)):
        raise TranspotError("Nothing says which languages the corpora are in. Give them with --from and --to.")
    pairs = sorted(votes, key=lambda pair: (not _is_whole(pair), -votes[pair], str(pair)))
    if not pairs:
        raise nothing_serves(files, settings)
    pairs = list(filter(_is_whole, pairs)) or pairs[:1]
    if agreed := _agreed(pairs):
        return agreed
    has_one_source = len({primary(pair.source) for pair in pairs}) == 1
    if not has_one_source:
        _check_labels(pairs, voters, warn)
    listing = _listing({pair: votes[pair] for pair in pairs})
    option = "--to" if has_one_source else "--from and --to"
    raise SeveralLanguages(f"The files hold several language pairs: {listing}. Choose one with {option}.", pairs)


def votes_of(files: Sequence[FoundFile], settings: Settings) -> Counter[Languages]:
    """How many files offer each pair."""
    return Counter(pair for file in files for pair in offers(file.declared, settings))


def _is_whole(pair: Languages) -> bool:
    return UNKNOWN not in (pair.source, pair.target)


def _voters(files: Sequence[FoundFile], settings: Settings) -> Sequence[FoundFile]:
    """Those that say the most. A glossary of many languages or a translated README says nothing against a catalogue."""

    def rank(file: FoundFile) -> tuple[bool, ...]:
        is_turned = not own_offers(file.declared, settings)
        is_weak = file.declared.is_guess and settings.target is not None
        return file.use is Use.REFERENCE, file.use is Use.GLOSSARY, is_turned, file.format.is_prose, is_weak

    ranks = [(rank(file), file) for file in files if any(map(_is_whole, offers(file.declared, settings)))]
    best = min((rank for rank, _ in ranks), default=None)
    return [file for rank, file in ranks if rank == best] or files


def _agreed(pairs: list[Languages]) -> Languages | None:
    """Variants such as fr and fr-FR, and files that run the other way, are one memory."""
    first = pairs[0]

    def is_same(pair: Languages) -> bool:
        return primary(pair.source) == primary(first.source) and are_equivalent(first.target, pair.target)

    def is_reversed(pair: Languages) -> bool:
        return (primary(pair.source), primary(pair.target)) == (primary(first.target), primary(first.source))

    return first if all(is_same(pair) or is_reversed(pair) for pair in pairs) else None


def _check_labels(pairs: list[Languages], files: Sequence[FoundFile], warn: Callable[[str], None]) -> None:
    """Several source languages may come from a wrong label."""
    for pair in {primary(pair.source): pair for pair in pairs}.values():
        offering = (file for file in files if pair in own_offers(file.declared, Settings()))
        for file in select(list(islice(offering, _LISTED)), pair).inputs:
            file.first_pairs(warn)


def _listing(votes: dict[Languages, int]) -> str:
    """The first few."""
    shown = sorted(islice(votes, _LISTED if len(votes) > _LISTED + 1 else None), key=str)
    listing = ", ".join(f"{pair} (1 file)" if votes[pair] == 1 else f"{pair} ({votes[pair]} files)" for pair in shown)
    more = len(votes) - len(shown)
    return f"{listing} and {more} more, which `transpot status` lists" if more else listing


def named_in_vain(files: Sequence[FoundFile], languages: Languages) -> list[str]:
    """A warning for each file that the user named, and that is for other languages. A reference often is."""
    return [
        f"{file.path}: it holds {_listing(votes_of([file], Settings())).replace(' (1 file)', '')} "
        f"and not {languages}, so it is skipped."
        for file in files
        if file.named and file.use is not Use.REFERENCE and reading(file.declared, languages) is None
    ]


def nothing_serves(files: Sequence[FoundFile], settings: Settings) -> NoPairs:
    places = ", ".join(map(str, settings.memory or settings.folders)) or "the workspace"
    held = votes_of(files, Settings())
    if not held:
        return NoPairs(
            f"No bilingual files were found in {places}. Add TMX or PO files there, or name a memory with --memory. "
            "`transpot status` says what was passed over."
        )
    asked = f"{settings.source or 'any language'} → {settings.target or 'any language'}"
    listing = _listing(dict(held.most_common()))
    return NoPairs(f"Nothing in {places} is for {asked}. It holds {listing}. Check --from and --to.")


def nothing_translated(inputs: Sequence[Input], warnings: Sequence[str]) -> NoPairs:
    names = str(inputs[0].path)
    if len(inputs) > 1:
        names += f" and {len(inputs) - 1:,} more"
    remedy = warnings[0] if warnings else "Translate some segments, or name another memory with --memory."
    return NoPairs(f"The memory is empty: no finished {inputs[0].languages} pair was read from {names}. {remedy}")


def chosen_inputs(files: Sequence[FoundFile], settings: Settings, warn: Callable[[str], None]) -> list[Input]:
    """Those of the one language pair. There is at least one."""
    inputs = select(files, choose(files, settings, warn)).inputs
    if not inputs:
        raise nothing_serves(files, settings)
    return inputs
