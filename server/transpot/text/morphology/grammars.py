"""What dictionary forms need to know of each language, model-written. A language that is not here gets the defaults."""

from dataclasses import dataclass, replace
from enum import Enum, auto


class Head(Enum):
    """Where a noun phrase has the word that takes its case and number."""

    FIRST = auto()
    AFTER_ADJECTIVES = auto()
    LAST = auto()


@dataclass(frozen=True)
class Grammar:
    """Patterns are sought at the end of a word in lower case. An empty one never matches."""

    # With none, a phrase is shown as it stands.
    head: Head | None = None
    infinitive: str = ""
    # From the forms of participles and verbal nouns to their own bases, which the dictionary passes over.
    participles: tuple[tuple[str, str], ...] = ()
    # The plural that a glossary would hold.
    plural: str = ""
    # The bases of feminine and of neuter nouns.
    feminine: str = ""
    neuter: str = ""
    # The ending of an adjective's base, then what takes its place beside a masculine, a feminine and a neuter noun.
    adjectives: tuple[tuple[str, str, str, str], ...] = ()
    # In a language that writes compounds as one word: what may end a first part, and what it has by itself instead.
    links: tuple[tuple[str, str], ...] = ()
    # Suffixes that a word list has as words, and that are no part of a compound. Spaces part them.
    suffixes: str = ""
    # Suffixes that make another word, and that the dictionary cuts off. Sought anywhere in what it cuts.
    derivations: str = ""
    # Whether a noun's form depends on its place in the sentence, or on being definite.
    has_cases: bool = True
    # What nouns take and verbs do not. It tells a noun that ends as an infinitive does.
    noun_endings: tuple[str, ...] = ()
    # A past participle.
    passive: str = ""
    # A noun made of a verb, where it ends as adjectives do.
    verbal_noun: str = ""


def _links(*endings: str) -> tuple[tuple[str, str], ...]:
    """From "s" for a letter that is added in a compound, and "+e" for one that is dropped."""
    return (("", ""), *(("", ending[1:]) if ending[0] == "+" else (ending, "") for ending in endings))


def _adjectives(table: str) -> tuple[tuple[str, str, str, str], ...]:
    """From rows such as "y a e", in which the base is the masculine."""
    rows = [row.split() for row in table.split(",")]
    return tuple((masculine, masculine, feminine, neuter) for masculine, feminine, neuter in rows)


_IBERIAN = Grammar(Head.FIRST, "[aeií]r(se)?", ((r"([aií]d)(a|os|as)", r"\1o"),), "s", has_cases=False)
_IBERIAN = replace(_IBERIAN, noun_endings=("es",), passive="[ai]d[oa]s?")
_DANISH = Grammar(Head.LAST, plural="(er|e)(?<!ne)", links=_links("s", "e", "+e"), derivations="ere$|[^e]st|ing")
_DANISH = replace(_DANISH, suffixes="skab skap hed het bar barhed barhet lig løs som else ning dom")
_CZECH = Grammar(
    Head.AFTER_ADJECTIVES,
    "[aáeěiíyýu][tť]|st",
    ((r"([nt])(á|é|ou|ého|ému|ém|ým|ých|ými)", r"\1ý"), (r"([nt]í)(m|ch|mi)", r"\1"), (r"(ni)(a|u|ím)", r"\1e")),
    "[yeěaái]",
    "a|[cžš]e|ie|os[tť]",
    "o|í|um|nie",
    _adjectives("ý á é, í í í, y a e"),
    passive="[nt]ý|[ae]no",
    verbal_noun="[áeě]ní|[tv]í",
    noun_endings=("em", "í", "om", "ou"),
)
_SOUTH_SLAVIC = Grammar(
    Head.AFTER_ADJECTIVES, "[tčć]i", (), "[iea]", "a|ost|tev", "[oe]", _adjectives("ki ka ko, ni na no, en na no")
)
_MACEDONIAN = Grammar(
    Head.AFTER_ADJECTIVES, "", (), "и|ове|ия", "[ая]|ост", "[ое]", _adjectives("ен на но, ки ка ко, ан ана ано")
)

_GRAMMARS = {
    "en": Grammar(Head.LAST, plural="s", has_cases=False, passive="ed|en"),
    "fr": Grammar(
        Head.FIRST,
        "[eiï]r|[dtiruvpc]re",
        ((r"(é|u|i|is|it|ert|ant)(e|s|es)", r"\1"),),
        "[sx]",
        has_cases=False,
        noun_endings=("s",),
        passive="(é|u|i|is|ert)e?s?",
    ),
    "es": _IBERIAN,
    "pt": _IBERIAN,
    "gl": _IBERIAN,
    "ca": Grammar(Head.FIRST, "[aei]r|re", ((r"([aiuï])(da|ts|des)", r"\1t"),), "s", has_cases=False),
    "it": Grammar(
        Head.FIRST, "[aeir]r(e|si)", ((r"([aiust]t|s)[aie]", r"\1o"),), "[ie]", has_cases=False, passive="[ts]o"
    ),
    "ro": Grammar(Head.FIRST, plural="[ie](?<!le)"),
    "de": Grammar(
        Head.LAST,
        "(en|[lr]n)",
        ((r"(t|end|en|er)e[mnrs]?", r"\1"),),
        feminine="ung|[hk]eit|schaft|ion|tät|ik|ie|enz|ur|ei|(?<!nam)e",
        neuter="chen|ment|um|nis|at",
        links=_links("s", "es", "n", "en", "+e", "+en"),
        suffixes="bar barkeit haft heit keit lich lichkeit los losigkeit sam schaft tum ung nis",
        derivations="ste|(?<!^)er(?=e[mnrs]?$|$)",
    ),
    "nl": Grammar(
        Head.LAST,
        "en",
        ((r"(\w[dt])e", r"\1"),),
        "en|s",
        links=_links("s", "en", "+en"),
        suffixes="baar baarheid heid lijk loos schap zaam dom nis",
        has_cases=False,
    ),
    "af": Grammar(Head.LAST, plural="[es]", links=_links("s", "e")),
    "sv": Grammar(
        Head.LAST,
        plural="[aeo]r",
        links=_links("s", "+a", "+e"),
        suffixes="skap het bar barhet lig lös sam else ning dom",
        derivations="are$|rre$|ast|rst|ing|(?<=a)d|nde",
    ),
    "da": _DANISH,
    "nb": _DANISH,
    "nn": _DANISH,
    "no": _DANISH,
    "is": Grammar(Head.LAST, plural="[aiu]r", links=_links("s", "a", "ar")),
    "fi": Grammar(
        Head.LAST,
        "[aäeiouyö][aä](?<!ia)|[dt][aä]|ll[aä]",
        ((r"([aäeiouyö])t([uy])(n|t|ss[aä]|st[aä]|ll[aäe]|lt[aä]|ksi)", r"\1tt\2"), (r"(t[uy]|v[aä])\w{1,3}", r"\1")),
        "t",
        links=(*_links(), ("s", "nen")),
        derivations="mpi",
        noun_endings=("na", "nä"),
        passive="t[uy]",
    ),
    "et": Grammar(Head.LAST, "ma", plural="d", links=_links()),
    "hu": Grammar(
        Head.LAST, plural="k(?<!n[ae]k)", links=_links(), derivations="[áé]s|s[áé]g|[eoö]tt|bb|[óő](?!l)|v[ae]$"
    ),
    "hi": Grammar(Head.LAST, "ना"),
    "tr": Grammar(Head.LAST, plural="l[ae]r[ıi]?", passive="[ln]m[ıiuü]ş|[ln]d[ıiuü]"),
    "az": Grammar(Head.LAST, plural="l[aə]r[ıi]?"),
    "pl": Grammar(
        Head.AFTER_ADJECTIVES,
        "(?<!ś)ć|[aeió]ść",
        ((r"([nc]i)(a|u|em|ach|ami|om)", r"\1e"), (r"([nt]|ąc)(a|e|ą|ego|ej|emu|ym|ych|ymi)", r"\1y")),
        "[yiea](?<!ami)",
        "a|ść|ędź|eć",
        "[oeę]|um",
        _adjectives("y a e, ki ka kie, gi ga gie, ni nia nie"),
        passive="[nt][yo]",
    ),
    "cs": _CZECH,
    "sk": _CZECH,
    "sl": _SOUTH_SLAVIC,
    "hr": _SOUTH_SLAVIC,
    "bs": _SOUTH_SLAVIC,
    "sr": _SOUTH_SLAVIC,
    "bg": _MACEDONIAN,
    "mk": _MACEDONIAN,
    "ru": Grammar(
        Head.AFTER_ADJECTIVES,
        "[тч]ь(ся)?(?<!ость)|ти",
        plural="[ыи]|ия",
        passive="([ае]н|ён|т)(н?(ый|ая|ое|ые|ого|ых)|[аоы])?",
    ),
    "uk": Grammar(
        Head.AFTER_ADJECTIVES,
        "ти(ся)?",
        ((r"([нт])(а|е|і|у|ого|ої|ому|ій|им|их|ими|ою)", r"\1ий"),),
        "[иії](?<!ми)",
        "а|[іцл]я|ість",
        "[ое]|[нт]я|'я",
        _adjectives("ий а е, ій я є"),
    ),
    "el": Grammar(
        Head.AFTER_ADJECTIVES,
        "[ωώ]|μαι",
        ((r"(μέν)(η|ο|α|ου|ης|ων|ες|οι|ους)", r"\1ος"),),
        "ες|ές|εις|οι|οί|[αά]",
        "[ηή]|(?<!μ)[αά]",
        "[οόιί]|μα|(εθ|μήκ|ψ|λάτ|μέρ|ύρ|άθ|άχ|έλ|είδ)ος",
        _adjectives("έος έα έο, ιος ια ιο, ος η ο, ός ή ό, ων ουσα ον"),
    ),
    "lt": Grammar(Head.LAST, "ti(s)?", plural="ai|os|ės"),
    "lv": Grammar(Head.LAST, "t|ties", plural="i|as|es"),
    "ar": Grammar(Head.FIRST, plural="ات"),
    "he": Grammar(Head.FIRST, plural="ים|ות"),
}
_GRAMMARS["lb"] = replace(_GRAMMARS["nl"], participles=(), plural="")
_GRAMMARS |= dict.fromkeys("ur bn mr ta te kn ml kk ky uz mn eu ka hy".split(), Grammar(Head.LAST))


def grammar_of(language: str) -> Grammar:
    return _GRAMMARS.get(language, Grammar())
