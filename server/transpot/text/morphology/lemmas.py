"""Analyses all the words of a text at once, so that each can be judged by the others.

A dictionary gives one lemma a spelling, and is often wrong for the text at hand: French "vue" is seldom a form of
"voir". So a lemma is only a candidate, which the memory may refute or go beyond.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace

from transpot.text.folding import CAPITAL_NOUNS
from transpot.text.function_words import function_words
from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.compounds import Splitter
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.semitic import ARTICLES, Semitic
from transpot.text.morphology.turkish import Turkish
from transpot.text.morphology.word_ends import ends_with, rewritten, shared_length

# Their dictionaries cut derivations off too, and their words hardly inflect.
_UNINFLECTED = frozenset({"id", "ms", "tl", "fil", "vi"})
# A word is a base itself if this many others are it with an ending.
_LEAST_FORMS = 2
# An unlisted compound inflects as its last part does, if that has this many letters.
_LAST_PART = 4
# A word used this often is expected in its base form. What stands in needs this share of bases among words that end so.
_FREQUENT = 15
_LIKE_A_BASE = 0.25
# It has at most so many more letters than the word's shortest form.
_LONGER_BASE = 1

_LONGEST_ENDING = 7
_SHORTEST_STEM = 3
# A rule is followed if this many words with the same ending follow it, and this share of them.
_LEAST_MODELS = 3
_LEAST_SHARE = 0.2
# One that this share follow is trusted even where its result is no known word.
_SURE_SHARE = 0.6
# An ending is one that this many words take, and this share of the words that take any.
_LEAST_TAKERS = 3
_TAKERS_SHARE = 0.002


def analyser(language: str, uses: WordUses) -> Callable[[Collection[str]], dict[str, Analysis]]:
    """It is given the words of `uses`, and may then be given others, which it judges by those.

    The words are in lower case, but for nouns where those have capitals.
    """
    dictionary = Dictionary(language, len(uses.counts))
    if language in _UNINFLECTED:
        return _word_by_word(lambda word: Analysis(word, word, word, is_known=dictionary.listed(word) is not None))
    if language in ARTICLES:
        return _word_by_word(Semitic(language, uses, dictionary).analysis)
    if language == "tr":
        return _word_by_word(Turkish(uses, dictionary).analysis)
    return _Vocabulary(language, uses, dictionary).analyses


def _word_by_word(analysis: Callable[[str], Analysis]) -> Callable[[Collection[str]], dict[str, Analysis]]:
    return lambda words: {word: analysis(word) for word in words}


class _Vocabulary:
    def __init__(self, language: str, uses: WordUses, dictionary: Dictionary) -> None:
        self._language = language
        self._grammar = grammar_of(language)
        self._uses = uses
        self._counts = uses.counts
        self._dictionary = dictionary
        self._lemmas = self._listed_among(self._counts)
        declined = [pair for pair in self._lemmas.items() if not self._is_verb(*pair) and not self._derived(*pair)]
        self._analogy = _Analogy(declined)
        self._endings = _Endings(declined) if dictionary else _Endings.learned(uses)
        # By word: how many others are it with an ending.
        self._forms = Counter(stem for word in self._counts for stem in self._endings.stems(word))
        self._analysed: dict[str, Analysis] = {}

    def analyses(self, words: Collection[str]) -> dict[str, Analysis]:
        is_first = not self._analysed
        self._lemmas |= self._listed_among(word for word in words if word not in self._counts)
        # An unlisted compound follows its last part, so the listed words are settled first.
        for are_listed in (True, False):
            self._analyse(word for word in words if (word in self._lemmas) == are_listed)
            if is_first:
                self._mend_absent_bases()
        result = {word: self._analysed[word] for word in words}
        if self._grammar.adjectives:
            return {word: replace(one, is_adjective=self._is_adjective(one)) for word, one in result.items()}
        if not self._grammar.links:
            return result
        base_counts: Counter[str] = Counter()
        for word, analysis in self._analysed.items():
            base_counts[analysis.base.lower()] += self._counts.get(word, 1)
        no_parts = {*function_words(self._language), *self._grammar.suffixes.split()}
        splitter = Splitter(self._part_base, base_counts, self._grammar.links, no_parts)
        return {word: _with_parts(word, analysis, splitter) for word, analysis in result.items()}

    def _listed_among(self, words: Iterable[str]) -> dict[str, str]:
        return {word: lemma for word in words if (lemma := self._listed(word))}

    def _analyse(self, words: Iterable[str]) -> None:
        for word in sorted(words, key=lambda word: (len(word), word)):
            analysis = self._analysis(word)
            # A base may have a base of its own.
            deeper = self._analysed.get(analysis.base)
            if deeper and not deeper.infinitive and not analysis.infinitive:
                analysis = replace(analysis, family=deeper.family, base=deeper.base)
            self._analysed[word] = analysis

    def _may_be_a_noun(self, word: str) -> bool:
        return self._language not in CAPITAL_NOUNS or not word.islower()

    def _mend_absent_bases(self) -> None:
        """A frequent word is met in its base form too. If it is not, the base is another word's: take its own best."""
        analyses = self._analysed
        forms = defaultdict(list)
        for word, analysis in analyses.items():
            if not analysis.infinitive and self._may_be_a_noun(word):
                forms[analysis.base].append(word)
        for base, words in forms.items():
            total = sum(self._counts[word] for word in words)
            if total < _FREQUENT or self._counts.get(base, 0) * _FREQUENT * 2 > total:
                continue
            longest = min(map(len, words)) + _LONGER_BASE
            candidates = [word for word in words if len(word) <= longest]
            best = max(candidates, key=lambda word: self._counts[word] * self._analogy.base_share(word))
            # An adjective may well be met in one gender only.
            is_adjective = self._is_adjective(analyses[best]) and self._counts[best] < total / 2
            if not is_adjective and self._analogy.base_share(best) >= _LIKE_A_BASE:
                analyses.update({word: replace(analyses[word], base=best) for word in words})

    def _is_adjective(self, analysis: Analysis) -> bool:
        """By its ending, and where nouns end so too, by its having other genders."""
        base = analysis.base
        for ending, _, *others in self._grammar.adjectives:
            if not base.endswith(ending):
                continue
            if analysis.infinitive or not analysis.is_known:
                return not ends_with(self._grammar.verbal_noun, base)
            # A Czech soft adjective has one form for all, but nouns lack its genitive.
            probes = [other if other != ending else ending + "ho" for other in others]
            return all(self._listed(base.removesuffix(ending) + probe) for probe in probes)
        return False

    def _analysis(self, word: str) -> Analysis:
        lemma = self._lemmas.get(word)
        if lemma is None:
            base = self._shorter(word) or self._guessed(word)
            return Analysis(base, base, word)
        if self._is_verb(word, lemma):
            noun = self._shorter(word) if word != lemma else None
            if noun and not self._is_verb(noun, self._lemmas[noun]):
                return Analysis(noun, noun, word, is_known=True)
            base = self._participle(word, lemma)
            family = base if self._uses.differ(word, lemma) else lemma
            return Analysis(family, base, word, lemma, True)
        base = self._derived(word, lemma) or lemma
        if self._is_refuted(word, base):
            base = word
        if base == word or not self._uses.agree(word, base):
            base = self._shorter(word) or base
        return Analysis(base, base, word, is_known=True)

    def _listed(self, word: str) -> str | None:
        lemma = self._dictionary.listed(word)
        if lemma and "ß" in lemma and "ß" not in word:
            # The list has spellings from before the German reform.
            lemma = lemma.replace("ß", "ss")
        return lemma if lemma is None or self._language in CAPITAL_NOUNS else lemma.lower()

    def _is_verb(self, word: str, lemma: str) -> bool:
        if self._language == "en":
            return word != lemma and not word.endswith(("s", "men"))
        if not self._grammar.infinitive:
            # Endings are added to a base, so a longer lemma is the infinitive of a bare stem.
            return word != lemma and lemma.startswith(word) and not self._grammar.adjectives
        if lemma.istitle() or not ends_with(self._grammar.infinitive, lemma):
            return False
        # An infinitive may serve as a noun, as French "toucher" does. With no cases, that noun only gains an ending.
        if not self._grammar.has_cases and not word.startswith(lemma):
            return True
        return not any(self._listed(lemma + ending) == lemma for ending in self._grammar.noun_endings)

    def _derived(self, word: str, lemma: str) -> str | None:
        """The base of a word that the dictionary takes for a form of the one that it is made from."""
        pattern = self._grammar.derivations
        match = re.compile(pattern).search(word, shared_length(word, lemma)) if pattern and word.islower() else None
        return word[: match.end()] if match else None

    def _is_refuted(self, word: str, base: str) -> bool:
        if base in self._counts:
            may_be_a_base = self._forms[word] > 0 or not self._grammar.has_cases
            return may_be_a_base and self._uses.differ(word, base)
        has_forms = self._forms[word] >= _LEAST_FORMS and self._may_be_a_noun(word)
        return has_forms and not ends_with(self._grammar.plural, word)

    def _shorter(self, word: str) -> str | None:
        """A word of the memory that is this one without an ending, and translates the same."""
        for stem in self._endings.stems(word):
            if not self._dictionary:
                is_base = stem in self._counts and not self._uses.differ(word, stem)
            else:
                is_a_word = stem in self._lemmas or word not in self._lemmas
                is_base = is_a_word and self._uses.agree(word, stem) and not self._derived(word, stem)
            if is_base and not self._uses.is_copied(stem):
                return stem
        return None

    def _participle(self, word: str, lemma: str) -> str:
        """The base of a participle or a verbal noun. Another form of a verb stays as it is."""
        if word == lemma:
            return word
        for base in rewritten(self._grammar.participles, word):
            is_a_word = base in self._counts or self._listed(base) in (lemma, base)
            if is_a_word and not self._uses.differ(word, base):
                return base
        return word

    def _guessed(self, word: str) -> str:
        """For a word that the dictionary lacks."""
        candidates = [(base, is_sure) for base, is_sure in self._guesses(word) if not self._is_refuted(word, base)]
        sure = next((base for base, is_sure in candidates if is_sure), None)
        for base, is_sure in candidates:
            if base == word and is_sure:
                break
            if base != word and (base in self._counts or self._listed(base)):
                return base
        return sure or word

    def _guesses(self, word: str) -> Iterator[tuple[str, bool]]:
        """Likeliest first, each with whether it needs no proof."""
        if self._grammar.links:
            for cut in range(2, len(word) - _LAST_PART + 1):
                if last := self._part_base(word[cut:]):
                    yield word[:cut] + last, True
                    break
        by_rule = self._dictionary.guessed(word)
        # Its rules may take a compound's last part for an ending.
        if by_rule and not self._is_verb(word, by_rule) and not self._is_a_part(word[len(by_rule) :]):
            by_rule = by_rule if self._language in CAPITAL_NOUNS else by_rule.lower()
            yield self._derived(word, by_rule) or by_rule, True
        yield from self._analogy.guesses(word)
        yield from ((base, False) for base in rewritten(self._grammar.participles, word) if base in self._counts)

    def _is_a_part(self, text: str) -> bool:
        return len(text) >= _LAST_PART and self._part_base(text) is not None

    def _part_base(self, text: str) -> str | None:
        """Of a piece of a compound, in lower case. None if it is no word."""
        spellings = [text.capitalize(), text] if self._language in CAPITAL_NOUNS else [text]
        for word in spellings:
            if word in self._counts and (word in self._lemmas or not self._dictionary):
                return (self._analysed.get(word) or self._analysis(word)).base.lower()
            if lemma := self._listed(word):
                return text if self._is_verb(word, lemma) else (self._derived(word, lemma) or lemma).lower()
        return None


def _with_parts(word: str, analysis: Analysis, splitter: Splitter) -> Analysis:
    parts = splitter.parts(word.lower())
    if not parts:
        return analysis
    # The whole word's base says how its last part is inflected.
    before = len(word) - len(parts[-1].text)
    if shared_length(word, analysis.base) > before + 1:
        parts = (*parts[:-1], parts[-1]._replace(base=analysis.base[before:]))
    return replace(analysis, parts=parts)


class _Analogy:
    """Learns inflection from a dictionary: guesses a word's base from those of known words that end alike."""

    def __init__(self, bases: Iterable[tuple[str, str]]) -> None:
        # By ending: how many words lose so many letters, and gain these.
        self._rules: dict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
        for word, base in bases:
            shared = shared_length(word, base)
            lost = len(word) - shared
            for length in range(max(lost, 1), min(len(word), _LONGEST_ENDING + 1)):
                self._rules[word[-length:]][lost, base[shared:]] += 1

    def base_share(self, word: str) -> float:
        """The share of the words that end as this one does which are bases."""
        rules = self._rules.get(word[-2:], Counter())
        return (rules[0, ""] + 0.1) / (rules.total() + 1)

    def guesses(self, word: str) -> Iterator[tuple[str, bool]]:
        """Likeliest first, each with whether it is sure."""
        for length in range(min(len(word) - _SHORTEST_STEM + 1, _LONGEST_ENDING), 0, -1):
            rules = self._rules.get(word[-length:], Counter())
            total = rules.total()
            for (lost, gained), count in rules.most_common():
                if count >= max(_LEAST_MODELS, _LEAST_SHARE * total):
                    yield word[: len(word) - lost] + gained, count >= _SURE_SHARE * total


class _Endings:
    """The endings that make one word of the memory of another."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Each pair is a word and its base."""
        takers = Counter(word.removeprefix(base) for word, base in pairs if word.startswith(base) and word != base)
        least = max(_LEAST_TAKERS, _TAKERS_SHARE * takers.total())
        self._endings = {ending for ending, count in takers.items() if count >= least}

    @classmethod
    def learned(cls, uses: WordUses) -> "_Endings":
        """With no dictionary: those that leave many words' translations as they are."""
        return cls((word, stem) for word in uses.counts for stem in _openings(word) if uses.agree(word, stem))

    def stems(self, word: str) -> list[str]:
        """Shortest first."""
        return [stem for stem in _openings(word) if word[len(stem) :] in self._endings]


def _openings(word: str) -> list[str]:
    return [word[:cut] for cut in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word))]
