"""What the syntaxes of the JSON formats share: the faults that a strict parser finds, and how members are added."""

import json
import re
from collections.abc import Mapping

from transpot.files.core.escaping import STRAY_QUOTE
from transpot.files.core.file import File
from transpot.files.core.syntax import Syntax, blanked
from transpot.files.formats.json.scanning import without_comments
from transpot.files.keyed.message_syntax import Container
from transpot.files.keyed.messages import KeyPath
from transpot.files.keyed.nesting import Tree, grafted
from transpot.text.edits import Edit, Fault
from transpot.text.rope import Rope

_STRINGS = re.compile(r'"(?:[^"\\]++|\\.)*+"')


class JsonSyntax(Syntax):
    """Its blocks end between two members of an object, or two items of an array, that lies in no array."""

    def __init__(self, file: File, head: str) -> None:
        self.file = file
        indent = re.search(r'\n([ \t]+)"', head)
        self._step = indent[1] if indent else "  "
        self._colon = " : " if '" : ' in head[:200] else ": "

    def state(self) -> str:
        return f"{self.boundary} {self._step} {self._colon}"

    def strictly(
        self, text: str, faults: list[Fault], opening: str | None, is_last: bool
    ) -> tuple[list[Fault], str | None]:
        if opening is None:
            return faults, None
        bare = opening + without_comments(blanked(text, faults))
        structure = "" if is_last else _STRINGS.sub("", bare)
        depth = structure.count("{") - structure.count("}")
        is_in_an_array = structure.count("[") > structure.count("]")
        closing = "" if is_last else ("0]" if is_in_an_array else '"":0') + "}" * depth
        try:
            json.loads((bare if bare.strip() else "{}") + closing)
        except json.JSONDecodeError as error:
            at = min(max(error.pos - len(opening), 0), len(text))
            fault = Fault(at, f"this is not valid JSON ({error.msg.removesuffix(' at').lower()}).")
            if text[at - 1 : at] == '"' and text[at : at + 1] not in "\r\n":
                fault = Fault(at - 1, STRAY_QUOTE, at, '\\"')
            # After a stray bracket, our reader takes the wrong place for the fault.
            return [*(own for own in faults if own.fix is not None), fault], None
        except (RecursionError, ValueError):
            return faults, None  # Our reader has named the limit.
        return faults, '{"":' * depth + "[" * is_in_an_array + "0,"

    def members(
        self, text: str | Rope, containers: Mapping[KeyPath, Container], strings: Mapping[KeyPath, str]
    ) -> list[Edit]:
        """Gives the edits that add strings to some objects, laid out as the others are."""
        depths = {id(container): len(path) for path, container in containers.items()}

        def write(container: Container, tree: Tree) -> str:
            outer = "\n" + self._step * depths[id(container)]
            whole = json.dumps(tree, ensure_ascii=False, indent=self._step, separators=(",", self._colon))
            members = whole.replace("\n", outer)[1 : -len(outer) - 1]
            if container.keys:
                return "," + members
            return members + outer if text[container.end : container.end + 1] == "}" else members

        return grafted(containers, strings, write)
