import ast

from ..helpers import ROOT


def test_the_command_imports_nothing_of_core_but_dates():
    for path in (ROOT / "astropy_bdl" / "cli").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or ""
                for name in (f"{module}.{alias.name}" for alias in node.names):
                    assert "core" not in name.split(".") or "core.math.dates" in name, path
