"""Ground truth from running the code: what parameters hold, and which edits make it throw."""

import json
import random
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from tree_sitter import Node

from . import planting
from .corpus import Project
from .downloads import SetupError, fingerprint, prepared
from .planting import Bug
from .source import Source

BUGS_OF_EACH_KIND = 12
TRIES_OF_EACH_KIND = 120
DRIVE_TIMEOUT_S = 10  # a planted bug may loop for ever
RECORDER = """
const seen = {};
globalThis.__see = (key, value) => {
  const kinds = (seen[key] ??= []);
  if (value != null && !kinds.includes(typeof value)) kinds.push(typeof value);
};
process.on("exit", () => require("fs").writeFileSync(__dirname + "/seen.json", JSON.stringify(seen)));
"""


@dataclass
class Parameter:
    file: str
    offset: int
    kinds: list[str]
    """Each `typeof` seen, null and undefined aside."""


def of(project: Project) -> tuple[list[Parameter], list[Bug]]:
    if not project.driver:
        return [], []
    version = fingerprint([Path(planting.__file__), project.driver, *project.files])
    folder = prepared(f"truth/{project.name}", version, partial(_learn, project))
    data = json.loads((folder / "truth.json").read_text())
    places = ((key.rsplit("@", 1), kinds) for key, kinds in sorted(data["seen"].items()) if kinds)
    return [Parameter(file, int(at), kinds) for (file, at), kinds in places], [
        Bug(**bug) for bug in data["bugs"]
    ]


def _learn(project: Project, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(project.root, Path(scratch, "copy"))
        seen = _observe(project, copy)
        bugs = [
            asdict(bug)
            for kinds, plant in ((planting.SLIPS, planting.slips), (planting.MISTAKES, planting.mistakes))
            for bug in _confirmed(project, copy, _candidates(project, seen, plant), kinds)
        ]
    (folder / "truth.json").write_text(json.dumps({"seen": seen, "bugs": bugs}))


def _drive(project: Project, copy: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    command = ["node", *flags, str(project.driver), str(copy)]
    try:
        return subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=DRIVE_TIMEOUT_S
        )
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 1, "", "timed out")


def _observe(project: Project, copy: Path) -> dict[str, list[str]]:
    """Keys are `file@offset`: of each parameter, and of each block that was entered."""
    for path in project.files:
        source, file = Source(path), path.relative_to(project.root)
        text = source.text
        for parameters, body in sorted(source.functions(), key=lambda function: -function[1].start_byte):
            probes = [f'__see("{file}@{body.start_byte}");']
            probes += [f'__see("{file}@{p.start_byte}", {source.of(p)});' for p in parameters]
            text = text[: body.start_byte + 1] + "".join(probes) + text[body.start_byte + 1 :]
        (copy / file).write_bytes(text.encode())
    (copy / "recorder.cjs").write_text(RECORDER)
    run = _drive(project, copy, "--require", str(copy / "recorder.cjs"))
    if run.returncode:
        raise SetupError(f"The driver of {project.name} fails:\n{run.stderr[-2000:]}")
    for path in project.files:
        shutil.copyfile(path, copy / path.relative_to(project.root))
    seen: dict[str, list[str]] = json.loads((copy / "seen.json").read_text())
    return seen


def _candidates(
    project: Project, seen: dict[str, list[str]], plant: Callable[[Source, str, Node], Iterator[Bug]]
) -> list[Bug]:
    candidates = []
    for path in project.files:
        source, file = Source(path), str(path.relative_to(project.root))
        candidates += [
            bug for node in source.nodes() if _ran(node, file, seen) for bug in plant(source, file, node)
        ]
    random.Random(0).shuffle(candidates)
    return candidates


def _confirmed(project: Project, copy: Path, candidates: list[Bug], kinds: tuple[str, ...]) -> Iterator[Bug]:
    for kind in kinds:
        confirmed = 0
        for bug in [bug for bug in candidates if bug.kind == kind][:TRIES_OF_EACH_KIND]:
            text = Source(project.root / bug.file).text
            (copy / bug.file).write_bytes((text[: bug.start] + bug.text + text[bug.end :]).encode())
            run = _drive(project, copy)
            shutil.copyfile(project.root / bug.file, copy / bug.file)
            if run.returncode and "TypeError" in run.stderr:
                yield bug
                confirmed += 1
                if confirmed == BUGS_OF_EACH_KIND:
                    break


def _ran(node: Node, file: str, seen: dict[str, list[str]]) -> bool:
    """Whether this is in a function that the driver entered."""
    outer = node.parent
    while outer and not (outer.type == "statement_block" and f"{file}@{outer.start_byte}" in seen):
        if outer.child_by_field_name("parameters"):
            return False
        outer = outer.parent
    return outer is not None
