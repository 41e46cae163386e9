"""The read side of the amaGama protocol, as Weblate and Virtaal use it."""

from collections.abc import Mapping

from transpot.engine import Engine
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS, UNKNOWN_METHOD, Refusal, run
from transpot.text.languages import Languages, normalized, primary
from transpot.text.locales import are_equivalent, region_of, script_of, sides_among


def answer(engine: Engine, path: str, parameters: Mapping[str, str]) -> object:
    """`path` is what follows /tmserver/."""
    status = run(engine, "status", {})
    codes = [status.source or "", status.target or ""]
    if path.rstrip("/") == "languages":
        return {"sourceLanguages": _spellings(codes[0]), "targetLanguages": _spellings(codes[1])}
    pieces = path.split("/", 3)
    if len(pieces) < 4 or pieces[2] != "unit":
        raise Refusal(UNKNOWN_METHOD, "Ask for /tmserver/languages/ or /tmserver/SOURCE/TARGET/unit/TEXT.")
    asked = Languages(*(normalized(code) or code for code in pieces[:2]))
    sides = list(sides_among(asked, codes))
    if sides not in (codes, codes[::-1]):
        # Weblate tries a new service on English to German, and refuses one that answers with an error.
        return []
    numbers = {"min_similarity": 70, "max_candidates": 5}
    for name in numbers.keys() & parameters.keys():
        if not (parameters[name].isdecimal() and len(parameters[name]) < 6):
            raise Refusal(INVALID_PARAMETERS, f"{name}: this must be a whole number.")
        numbers[name] = int(parameters[name])
    if numbers["min_similarity"] > 100:
        raise Refusal(INVALID_PARAMETERS, "min_similarity: give a percentage from 0 to 100.")
    given = {
        "segment": pieces[3],
        "min_score": numbers["min_similarity"],
        "limit": numbers["max_candidates"],
        "reverse": sides != codes,
    }
    return [
        {"source": match.source, "target": match.target, "quality": match.score, "rank": match.score}
        for match in run(engine, "match", given).matches
    ]


def _spellings(code: str) -> list[str]:
    """Weblate writes pt-BR as pt_br, and asks only for a code that is listed, or else for its bare language.

    So a bare language is listed only if it means the same script. Plain zh stands for either.
    """
    language = primary(code)
    if language != "zh" and script_of(language) == script_of(code):
        codes = [code, language]
    else:
        codes = [code, f"{language}-{script_of(code)}", f"{language}-{region_of(code)}"]
        codes = [one for one in codes if one != language and are_equivalent(one, code)]
    return list(dict.fromkeys(one.lower().replace("-", "_") for one in codes))
