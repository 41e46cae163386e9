"""What matching looks past: a token's *word* drops its spelling accidents, and a word's *key* its inflection."""

import re
import threading
import unicodedata

import regex
import Stemmer

from transpot.text.tokens import ACCELERATORS, APOSTROPHES, is_unspaced

# Invisible characters, Arabic and Hebrew vowel points, the Arabic stretching stroke and Cyrillic stress marks.
_OPTIONAL = regex.compile(r"[\p{Cf}\u064b-\u0652\u0670\u0640\u0591-\u05bd\u05bf\u05c1\u05c2]|(?<=\p{Cyrillic})\u0301")
_ACCELERATOR = re.compile(rf"([^{ACCELERATORS}]*+)[{ACCELERATORS}](?=[^\W_])([^{ACCELERATORS}]*+)\Z")
_SAME_SIGN = str.maketrans({**dict.fromkeys(APOSTROPHES, "'"), **dict.fromkeys("“”„", '"'), "‐": "-", "ё": "е"})
_LIGATURES = str.maketrans({"œ": "oe"})

# Languages whose nouns have capitals.
CAPITAL_NOUNS = frozenset({"de", "lb"})

_SNOWBALL_ALIASES = {"nb": "no", "nn": "no", "hr": "sr", "bs": "sr", "gl": "pt", "ms": "id"}
# Languages with no Snowball stemmer whose lemmas simplemma knows.
_LEMMATIZED = frozenset({"bg", "cy", "is", "ka", "la", "lb", "lv", "mk", "sk", "sl", "sq", "sw", "tl", "uk"})

# Snowball also cuts derivations: operator, operation and operate all give "oper". A key keeps what these
# patterns find in the ending that was cut, so that only inflections share it.
_DERIVATIONS = {
    "en": r"ion|[eo]r|ment|ness|it(?=[yi])|ly|al|iv|[ai]bl|ful|[ae]n[ct]|ous|ic|is[mt]|iz",
    "fr": r"at(?=eur|ric)|[au]tion|ement|it(?=é)|abl|i(?=f|v)|is[mt]|[ae]nce|iqu|eu(?=x|s)",
    "es": r"ador|ci(?=[oó]n)|mient|idad|mente|[ai]bl|iv|is[mt]|[ae]nci",
    "pt": r"ador|ç(?=[ãõ])|ment|idad|ve(?=l|is)|iv|is[mt]|[âê]nci",
    "it": r"at(?=or|ric)|zion|ment|ità|[ai]bil|iv|is[mt]|[ae]nz",
    "de": r"ung|lich|[hk]eit|isch|ig|ik",
    "nl": r"ing|lijk|he(?=id|den)|ba(?=ar|re)|ig",
}


def fold(token: str, language: str) -> str:
    """The token without case, Unicode form, apostrophe style and accelerator."""
    if not token.isascii():
        token = _OPTIONAL.sub("", unicodedata.normalize("NFKC", token.translate(_SAME_SIGN))) or token
    token = _with_small_turkic_i(token, language)
    return without_accelerator(token).casefold().translate(_SAME_SIGN).translate(_LIGATURES)


def lower(text: str, language: str) -> str:
    return _with_small_turkic_i(text, language).lower()


def upper(text: str, language: str, keeps_accents: bool = False) -> str:
    """Greek drops its accents in a word of capitals."""
    text = (text.replace("i", "İ") if language in ("tr", "az") else text).upper()
    if language != "el" or keeps_accents:
        return text
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace("\u0301", ""))


def _with_small_turkic_i(text: str, language: str) -> str:
    return text.replace("İ", "i").replace("I", "ı") if language in ("tr", "az") else text


def spelled(token: str) -> str:
    """The token as a dictionary would spell it, but for its capitals."""
    if not token.isascii():
        token = _OPTIONAL.sub("", unicodedata.normalize("NFKC", token)) or token
    return without_accelerator(token)


def without_accelerator(token: str) -> str:
    """`Sa&ve`, `_Save` and `~Save` give `Save`. A token with several such signs is a name, and stays."""
    halves = _ACCELERATOR.match(token) if "_" in token or "&" in token or "~" in token else None
    return halves[1] + halves[2] if halves else token


def unaccented(text: str) -> str:
    """The text without case and accents, as a hurried typist writes it."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_SAME_SIGN).translate(_LIGATURES))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))


class Inflection:
    """Stems and keys of one language. Each depends on the word alone, never on the memory."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._derivation = re.compile(_DERIVATIONS[language]) if language in _DERIVATIONS else None
        self._lock = threading.Lock()  # A Snowball stemmer has state.
        try:
            self._snowball = Stemmer.Stemmer(_SNOWBALL_ALIASES.get(language, language), 0)
        except KeyError:
            self._snowball = None

    def stem(self, word: str) -> str:
        if not word[0].isalpha() or is_unspaced(word):
            return word
        if self._snowball:
            # Snowball parts French "entier" from "entiers", and "natif" from "native".
            french = self._language == "fr"
            with self._lock:
                stem = str(self._snowball.stemWord(word[:-1] if french and word.endswith("iers") else word)) or word
            return stem[:-1] + "v" if french and stem.endswith("if") else stem
        if self._language in _LEMMATIZED:
            from simplemma import lemmatize

            return lemmatize(word, self._language).casefold()
        return word

    def key(self, word: str) -> str:
        stem = self.stem(word)
        if self._derivation is None:
            return stem
        return "+".join([stem, *self._derivation.findall(word, len(stem))])


def with_case_of(model: str, text: str) -> str:
    """The text with an opening capital if the model has one."""
    return text[:1].title() + text[1:] if model[:1].isupper() else text
