"""Run files as nested dictionaries."""

import copy
import json
from pathlib import Path
from typing import Any

Run = dict[str, Any]


def changed(run: Run, changes: dict[str, Any]) -> Run:
    """A copy with each "table.key" set, or removed if its value is None."""
    result = copy.deepcopy(run)
    for path, value in changes.items():
        *tables, key = path.split(".")
        table = result
        for name in tables:
            table = table.setdefault(name, {})
        if value is None:
            table.pop(key, None)
        else:
            table[key] = copy.deepcopy(value)
    return result


def toml_value(value: Any) -> str:
    if hasattr(value, "tolist"):
        return toml_value(value.tolist())
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(str(value) if isinstance(value, Path) else value, ensure_ascii=False)


def toml_text(run: Run) -> str:
    lines = []
    for name, content in run.items():
        for table in content if isinstance(content, list) else [content]:
            lines.append(f"[[{name}]]" if isinstance(content, list) else f"[{name}]")
            lines += [f"{key} = {toml_value(value)}" for key, value in table.items()]
    return "\n".join(lines) + "\n"


def write_run(run: Run, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "run.toml"
    path.write_text(toml_text(run), encoding="utf-8")
    return path
