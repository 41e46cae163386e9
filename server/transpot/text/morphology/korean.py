"""Korean particles and verb endings, which are written as part of the word before them."""

import re

from transpot.text.morphology.analysis import Usage

_SYLLABLES = 0xAC00
_FINALS = 28
# The final consonant ㄹ, which takes 로 as a vowel does.
_RIEUL = 8

# No noun ends so.
_PLAIN = re.compile(
    r"(?<=\S)(?:들(?:[을은이의과]|에서?|로)?|입니다|입니까|이거나|이어야|이므로|이라면|이라는|이라고|이며|이고|이면|처럼|보다"
    r"|마다|(?:에서|에게|에|으로서|으로|로서|로부터|으로부터|부터|까지)[는도의만]?|(?<=..)(?:[과와로][는의]|만[을이]))$"
)
# Forms of 하다 and 되다, which make a verb of a noun.
_VERBAL = re.compile(
    r"(?<=\S\S)(?:[합됩][니시]\w+|[했됐][\w]+|하[십시세였여려는고면지거기도며게므겠]\w*|되[었어는고면지거기도며므]\w*"
    r"|해[야서도]|시[키킵켜]\w*|[할될된됨한함](?:[을은이]|지)?)$"
)
_AFTER_A_CONSONANT = ("을", "은", "이나", "이", "과")
_AFTER_A_VOWEL = ("를", "는", "나", "가", "와", "로")
_AFTER_ANY = ("의", "도", "만", "인")
_NEVER_OF_A_NOUN = ("을", "은", "를", "는", "이나")


def stem(word: str) -> str:
    """By the word alone, so it may cut too deep: all forms of a noun need only agree."""
    word = _PLAIN.sub("", _VERBAL.sub("", word))
    for particle in (*_AFTER_A_CONSONANT, *_AFTER_A_VOWEL, "의"):
        rest = word.removesuffix(particle)
        if rest and rest != word and _can_follow(rest, particle) and (len(rest) > 1 or particle in _NEVER_OF_A_NOUN):
            return rest
    return word


def without_particles(word: str, usage: Usage) -> str:
    stem = _PLAIN.sub("", word)
    if stem != word or len(word) < 2:
        return stem
    for particle in (*_AFTER_A_CONSONANT, *_AFTER_A_VOWEL, *_AFTER_ANY):
        stem = word.removesuffix(particle)
        if stem and stem != word and _can_follow(stem, particle):
            return stem if _is_a_particle(stem, particle, usage) else word
    return word


def root(word: str, usage: Usage) -> str:
    """Without particles, and a verb as the noun that it is made of."""
    noun = _VERBAL.sub("", word)
    return noun if noun != word and not _is_a_noun(word, usage) else without_particles(word, usage)


def is_inflected(noun: str, word: str) -> bool:
    """Whether a word is a noun with nothing after it but particles, or an ending that makes a verb of it."""
    rest = word.removeprefix(noun)
    if noun in (word, _PLAIN.sub("", word), _VERBAL.sub("", word)):
        return True
    # Too many nouns of two syllables end as the other particles do.
    particles = (
        (*_AFTER_A_CONSONANT, *_AFTER_A_VOWEL, *_AFTER_ANY) if len(noun) > 1 else (*_NEVER_OF_A_NOUN, "이", "가")
    )
    return rest in particles and _can_follow(noun, rest)


def is_syllable(text: str) -> bool:
    return "가" <= text[:1] <= "힣"


def _final(syllable: str) -> int | None:
    """The number of its last consonant, or 0. None for another script, whose sound is not known."""
    return (ord(syllable) - _SYLLABLES) % _FINALS if "가" <= syllable <= "힣" else None


def _can_follow(stem: str, particle: str) -> bool:
    final = _final(stem[-1])
    if final is None or particle in _AFTER_ANY:
        return True
    if particle in _AFTER_A_CONSONANT:
        return final != 0
    return final == 0 or (particle == "로" and final == _RIEUL)


def _is_a_particle(stem: str, particle: str, usage: Usage) -> bool:
    """Many nouns end as a particle does: 결과, 매크로, 해상도."""
    if particle in _NEVER_OF_A_NOUN:
        return True
    if _is_a_noun(stem + particle, usage):
        return False
    is_rare = particle in ("도", "만", "인", "나")
    return _is_a_noun(stem, usage) or (len(stem) > 1 and not is_rare)


def _is_a_noun(word: str, usage: Usage) -> bool:
    """Whether the texts have it with a particle after it."""
    particles = ("을", "은", "이", "입", "에") if _final(word[-1]) else ("를", "가", "입", "에")
    return any(usage.count(word + particle) for particle in particles)
