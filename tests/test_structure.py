import ast
import subprocess
import sys

import transpot
from support import ROOT

# Each part may import only those before it.
ORDER = """errors base text results settings files index spotting assist tools workspace engine frontends
__init__ __main__""".split()


def test_imports_point_one_way():
    package = ROOT / "server" / "transpot"
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("transpot"):
                for name in node.names:
                    used = f"{node.module}.{name.name}".split(".")[1]
                    assert ORDER.index(used) <= ORDER.index(own), f"{path} imports {used}"


def test_the_server_does_not_load_the_compiler():
    code = "import sys, transpot.frontends.lsp.launch, transpot.frontends.cli.app; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_public_names():
    assert [getattr(transpot, name).__name__ for name in transpot.__all__] == ["Engine", "TranspotError", "load"]
