"""Closed word classes, model-written. For other languages the index guesses them from its text."""

from functools import cache

# Articles, and words that behave like them: never the edge of a term.
_DETERMINERS = {
    "en": "a an the this these those its their your his her our my 's",
    "fr": "le la les l' un une ce cet cette ces son sa ses leur leurs votre vos notre nos mon ma mes",
    "es": "el la los las lo un una unos unas este esta estos estas ese esa su sus",
    "pt": "o a os as um uma uns umas este esta estes estas esse essa seu sua seus suas",
    "it": "il lo la i gli le l' un uno una un' questo questa questi queste suo sua suoi sue",
    "ca": "el la els les l' un una uns unes aquest aquesta seu seva",
    "ro": "un o niște acest această aceste cel cea cei cele",
    "de": "der die das den dem des ein eine einen einem einer eines dieser diese dieses diesen diesem ihr ihre ihren",
    "nl": "de het een deze dit uw hun",
    "sv": "en ett den det de denna detta dessa",
    "da": "en et den det de denne dette disse",
    "nb": "en ei et den det de denne dette disse",
    "hu": "a az egy",
    "el": "ο η το οι τα τον την τη τουσ τισ ένασ μια μία ένα",
    "ru": "этот эта это эти",
    "uk": "цей ця це ці",
    "pl": "ten ta to te",
    "cs": "ten ta to tento tato toto",
    "tr": "bir bu",
    "zh": "该 該 此",
    "vi": "các những một này",
    "th": "",
    "ko": "",
    "fi": "tämä tämän tätä nämä näitä",
    "et": "see selle seda need",
    "id": "sebuah suatu ini itu tersebut",
    "ar": "هذا هذه ذلك تلك",
    "he": "זה זו זאת הזה הזאת אלה",
    "hi": "यह इस वह उस ये इन",
    "ja": "",
}

# Prepositions and particles: the edge of a term only where they nearly always go with it.
_PREPOSITIONS = {
    "en": "of to in on at by for with from as into onto about over under through between upon within without up out",
    "fr": "de d' du des à au aux en dans sur sous par pour avec sans vers chez entre",
    "es": "de del a al en por para con sin sobre entre desde hasta",
    "pt": "de do da dos das ao aos à às em no na nos nas por pelo pela pelos pelas para com sem sobre entre num numa",
    "it": "di d' del dello della dei degli delle dell' a ad al allo alla ai agli alle all' da dal dalla dai dall' "
    "in nel nello nella nei negli nelle nell' su sul sulla sui sull' con per tra fra",
    "ca": "de d' del dels a al als en per pel pels amb sense sobre entre",
    "ro": "de la în pe cu din pentru prin a al ai ale",
    "de": "von vom zu zum zur in im ins an am auf aus bei beim mit nach für über unter um durch als",
    "nl": "van te in op aan met voor naar door bij uit om over als",
    "sv": "av i på till för med från om att vid",
    "da": "af i på til for med fra om at ved",
    "nb": "av i på til for med fra om å ved",
    "hu": "",
    "el": "του τησ των σε στο στη στην στον στα στισ με για από να",
    "ru": "в во на с со к ко по из от до о об у за для при",
    "uk": "в у на з із зі до по від о про за для при",
    "pl": "w we na z ze do od o po za dla przez przy",
    "cs": "v ve na s se z ze k ke do od o po za pro při",
    "tr": "için ile",
    "zh": "的 了 在 于 於 之 把 被 将 將",
    "vi": "của cho với để vào trong bằng tại ở",
    "th": "",
    "ko": "",
    "fi": "",
    "et": "",
    "id": "di ke dari untuk dengan pada dalam oleh sebagai",
    "ar": "في من إلى على عن مع",
    "he": "של את על עם אל עבור",
    "hi": "का की के को में से पर ने",
    "ja": "の を に は が で と も へ や",
}

# Conjunctions, pronouns and auxiliaries: never the edge of a term.
_OTHERS = {
    "en": "and or but if that which who when than then so not is are was were be been being has have had will would "
    "can could may should do does did it i you he she we they there 't",
    "fr": "et ou mais si que qu' qui dont ne n' pas est sont était être été a ont avoir il elle ils elles on nous vous "
    "je j' se s' c' y",
    "es": "y e o u pero si que se no es son era fue ser ha han le les",
    "pt": "e ou mas se que não é são foi ser tem",
    "it": "e ed o ma se che non si è sono essere ha hanno ci",
    "ca": "i o però si que no es s' és són ha han",
    "ro": "și sau dar dacă că care să se nu este sunt",
    "de": "und oder aber wenn dass nicht ist sind war sein wird werden wurde hat haben kann können es sie er wir sich",
    "nl": "en of maar dat die niet is zijn wordt worden heeft hebben kan u er",
    "sv": "och eller men som inte är var har kan du",
    "da": "og eller men som der ikke er var har kan du",
    "nb": "og eller men som at ikke er var har kan du",
    "hu": "és vagy de ha hogy nem is van volt",
    "el": "και ή αλλά αν ότι που δεν θα είναι",
    "ru": "и или а но если что как не же ли бы был была было были он она они мы вы я",
    "uk": "і й та або а але якщо що як не є був була було були він вона вони ми ви я",
    "pl": "i oraz lub a ale jeśli że nie się jest są",
    "cs": "a i nebo ale pokud že je jsou",
    "tr": "ve veya ama da de",
    "zh": "和 与 與 或 及 是 也",
    "vi": "và hoặc hay nhưng nếu mà là thì sẽ đã đang được bị bạn nó",
    "th": "",
    "ko": "및",
    "fi": "ja tai sekä mutta jos kun että on ovat oli ei se ne joka jotka voi",
    "et": "ja või ning aga kui et on oli ei mis saab",
    "id": "dan atau tetapi jika yang adalah akan telah anda",
    "ar": "و أو لكن إذا أن إن التي الذي هو هي قد لا لم",
    "he": "או אבל אם כי אשר הוא היא הם לא יש אין",
    "hi": "और या लेकिन यदि कि है हैं था थे नहीं",
    "ja": "",
}


# The function words that join two nouns into one term.
_LINKS = {
    "en": "of",
    "fr": "de d' du des à",
    "es": "de del",
    "pt": "de do da dos das",
    "it": "di d' del dello della dei degli delle dell' da",
    "ca": "de d' del dels",
    "ro": "de",
    "de": "von der des",
    "nl": "van",
    "hi": "का की के",
    "zh": "的 之",
    "ja": "の",
}


# Words that no term holds, beside the function words. They are translated, so spotting takes them for content.
_CLAUSE_WORDS = {
    "en": "again already also always because before after cannot each every here how just must never only please them "
    "until what where whether while why yet",
}


def clause_words(language: str) -> frozenset[str]:
    return frozenset(_CLAUSE_WORDS.get(language, "").split())


def noun_links(language: str) -> frozenset[str]:
    return frozenset(_LINKS.get(language, "").split())


def has_lists(language: str) -> bool:
    return language in _DETERMINERS


def listed_languages() -> list[str]:
    return list(_DETERMINERS)


def determiners(language: str) -> frozenset[str]:
    return frozenset(_DETERMINERS.get(language, "").split())


def prepositions(language: str) -> frozenset[str]:
    return frozenset(_PREPOSITIONS.get(language, "").split())


@cache
def function_words(language: str) -> frozenset[str]:
    return determiners(language) | prepositions(language) | frozenset(_OTHERS.get(language, "").split())
