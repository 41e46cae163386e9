"""The read side of the amaGama protocol, as Weblate and Virtaal use it."""

from collections.abc import Mapping

from transpot.engine import Engine
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS, UNKNOWN_METHOD, Refusal, run
from transpot.text.languages import normalized, primary


def answer(engine: Engine, path: str, parameters: Mapping[str, str]) -> object:
    """`path` is what follows /tmserver/."""
    status = run(engine, "status", {})
    codes = [status.source or "", status.target or ""]
    if path.rstrip("/") == "languages":
        # Weblate writes pt-BR as pt_br, and asks only for the codes that are listed.
        source, target = ([*dict.fromkeys([code.lower().replace("-", "_"), primary(code)])] for code in codes)
        return {"sourceLanguages": source, "targetLanguages": target}
    pieces = path.split("/", 3)
    if len(pieces) < 4 or pieces[2] != "unit":
        raise Refusal(UNKNOWN_METHOD, "Ask for /tmserver/languages/ or /tmserver/SOURCE/TARGET/unit/TEXT.")
    asked, held = ([primary(normalized(code) or code) for code in pair] for pair in (pieces[:2], codes))
    if asked not in (held, held[::-1]):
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
        "reverse": asked != held,
    }
    return [
        {"source": match.source, "target": match.target, "quality": match.score, "rank": match.score}
        for match in run(engine, "match", given).matches
    ]
