import ast
from importlib.util import resolve_name

import pytest

from ..helpers import ROOT

LAYERS = ("math", "theories", "earth", "secular", "ephemeris", "small_bodies", "sky", "events")
FOLDERS = sorted(path.parent.name for path in (ROOT / "astropy_bdl" / "core").glob("*/__init__.py"))


def imports(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", FOLDERS)
def test_a_folder_imports_only_from_those_before_it_and_never_astropy(layer):
    before = LAYERS[: LAYERS.index(layer) + 1]
    allowed = ("astropy_bdl.tables", *(f"astropy_bdl.core.{name}" for name in before))
    paths = list((ROOT / "astropy_bdl" / "core" / layer).rglob("*.py"))
    assert paths
    for path in paths:
        for name in imports(path):
            assert name.startswith(allowed) or not name.startswith("astropy"), (path, name)
