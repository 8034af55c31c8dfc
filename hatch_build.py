"""The wheel's build hook: it ships every package inside `soilbench`, the only public import name.

In the repository the packages stand side by side. Installed like that, a user's own `core.py` would
break soilbench, and ours would break the user's. So `core` is shipped as `soilbench._core`, and so
on, with the imports rewritten to match. Line numbers stay as they are.
"""

import ast
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PUBLIC = "soilbench"
PRIVATE = ("core", "drivers", "simulators", "acquisition", "exchange", "tui")


def _is_private(module: str) -> bool:
    return module.partition(".")[0] in PRIVATE


def rewritten(source: str, path: Path) -> str:
    lines = source.split("\n")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import) and any(_is_private(one.name) for one in node.names):
            raise ValueError(f"{path}:{node.lineno}: write this as `from ... import ...`")
        if isinstance(node, ast.ImportFrom) and node.module and _is_private(node.module):
            line = lines[node.lineno - 1]
            if not line.lstrip().startswith(f"from {node.module} "):
                raise ValueError(f"{path}:{node.lineno}: give this import a line of its own")
            lines[node.lineno - 1] = line.replace("from ", f"from {PUBLIC}._", 1)
    return "\n".join(lines)


class OneImportName(BuildHookInterface):  # type: ignore[type-arg]
    """An editable install is left as the repository is."""

    _staging: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        self._staging = Path(tempfile.mkdtemp(prefix="soilbench-wheel-"))
        shipped = self._staging / PUBLIC
        leave_out = shutil.ignore_patterns("__pycache__", ".*")
        shutil.copytree(Path(self.root, PUBLIC), shipped, ignore=leave_out)
        for package in PRIVATE:
            shutil.copytree(Path(self.root, package), shipped / f"_{package}", ignore=leave_out)
        for path in shipped.rglob("*.py"):
            text = rewritten(path.read_text("utf-8"), path.relative_to(self._staging))
            path.write_text(text, "utf-8", newline="\n")
        build_data["force_include"][str(shipped)] = PUBLIC

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._staging:
            shutil.rmtree(self._staging)
