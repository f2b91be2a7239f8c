"""The client's modules form layers, as the Java packages do."""

import ast
import graphlib
import os
import subprocess
import sys
from pathlib import Path

import tailbound


def imports_of(file: Path) -> set[str]:
    """The modules that a file imports anywhere, even for type checking alone."""
    modules: set[str] = set()
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file.name} has a relative import"
            modules.add(str(node.module))
        elif isinstance(node, ast.Import):
            modules.update(alias.name for alias in node.names)
    return modules


def test_no_modules_import_each_other_in_a_circle() -> None:
    graph = {
        f"tailbound.{file.stem}".removesuffix(".__init__"): imports_of(file)
        for file in Path(tailbound.__file__).parent.glob("*.py")
    }

    order = list(graphlib.TopologicalSorter(graph).static_order())  # A circle raises CycleError.

    assert order.index("tailbound._errors") < order.index("tailbound")


def test_the_command_imports_no_large_library() -> None:
    script = "import sys, tailbound._command; print(*sys.modules)"
    package = {"PYTHONPATH": str(Path(tailbound.__file__).parents[1])}

    printed = subprocess.check_output([sys.executable, "-c", script], env=os.environ | package)

    assert {b"tailbound._java", b"pandas", b"pyarrow", b"pyspark"} & set(printed.split()) == {
        b"tailbound._java"
    }
