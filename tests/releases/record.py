"""Record what a release promises and writes: `python -m tests.releases.record`, once a release.

The version's folder gets the public surface, the examples with their summaries' keys, and the
saved results of one small case. No value is recorded as right, as a result may be corrected.
"""

import inspect
import json
import shutil
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

from tests.manual.blocks import key_facts
from timberfem.cases import cli, load, run
from timberfem.cases.input.keys import literal_choices
from timberfem.cases.input.parts import MaterialKeys, SectionKeys
from timberfem.cases.kinds import KINDS, case_class, examples
from timberfem.cases.result import version
from timberfem.mesh.export import FORMATS

PACKAGES = ("cases", "geometry", "geometry.towed_boom", "mesh", "solvers")
OTHERS = (
    "cases.Result.export",
    "cases.Result.plot",
    "cases.Result.write",
    "solvers.Solution.reaction",
    "solvers.Solution.tension",
    "solvers.formulas.castro.blocked_speed",
    "solvers.formulas.prasil.single_from_angle",
    "solvers.formulas.prasil.tandem_from_angles",
    "solvers.formulas.prasil.towed_shape",
)
# Users are handed these, and do not make them.
HANDED = ("Case", "Found", "LineModel", "Loads", "Result", "Section", "Solution")


def public_names():
    for package in PACKAGES:
        yield from (f"{package}.{name}" for name in import_module(f"timberfem.{package}").__all__)
    yield from OTHERS


def parameters(thing):
    """What a call may give by place, what it may give by name, and what it must give."""
    every = inspect.signature(thing).parameters.values()
    return {
        "by_place": [p.name for p in every if p.kind is p.POSITIONAL_OR_KEYWORD],
        "by_name": [p.name for p in every if p.kind is p.KEYWORD_ONLY],
        "needed": [p.name for p in every if p.default is p.empty],
    }


def words():
    """Every flag, format, case key, unit of a bare number and choice, one to a line."""
    for command in cli._COMMANDS:
        parser = cli._parser([command])._subparsers._group_actions[0].choices[command]
        yield from (f"timberfem {command} {flag}" for flag in parser._option_string_actions)
    yield from (f"timberfem export --to {name}" for name in FORMATS)
    tables = {kind: case_class(kind) for kind in KINDS}
    for owner, keys in (tables | {"section": SectionKeys, "material": MaterialKeys}).items():
        for key, unit, field, _ in key_facts(keys):
            yield f"{owner}: {key} {unit}".strip()
            yield from (
                f"{owner}: {key} = {choice}" for choice in literal_choices(field.annotation)
            )


def summary_keys(tree, prefix=""):
    """The dotted keys of a summary, with * for the places in a list."""
    if isinstance(tree, dict):
        found = {prefix + key for key in tree}
        return found.union(*(summary_keys(item, f"{prefix}{key}.") for key, item in tree.items()))
    items = tree if isinstance(tree, list) else ()
    return set().union(*(summary_keys(item, f"{prefix}*.") for item in items))


def record(folder):
    (folder / "cases").mkdir(parents=True)
    calls = {}
    for name in public_names():
        thing = resolve_name(f"timberfem.{name}")
        is_made = callable(thing) and not name.endswith((*HANDED, "Error"))
        calls[name] = parameters(thing) if is_made else None
    lines = (f" {json.dumps(name)}: {json.dumps(call)}" for name, call in calls.items())
    (folder / "python.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    write_lines(folder / "words.txt", words())
    for name, path in examples().items():
        shutil.copy(path, folder / "cases")
        summary = run(load(path)).summary
        write_lines(folder / "cases" / f"{name}.keys", summary_keys(summary | {"input": {}}))
    result = run(load(examples()["frame"]))
    result.write(folder / "lines", report=False)
    result.write(folder / "scene")
    for path in (folder / "scene").iterdir():
        if path.name != "scene.npz":
            path.unlink()


def write_lines(path, lines):
    path.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")


if __name__ == "__main__":
    record(Path(__file__).with_name(version()))
