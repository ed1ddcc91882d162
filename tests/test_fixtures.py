"""Runs the programs in fixtures/ against the expectations in their comments. Its README has the format."""

import re
import shutil
from pathlib import Path

import pytest

from analysis import Workspace, run_deep
from analysis.project.disk.files import CHECKED_EXTENSIONS

FIXTURES = sorted((Path(__file__).parent / "fixtures").glob("*/*"))
ERROR = re.compile(r"\s*// error: ([\w|-]+)(?: says (.*))?")
QUERY = re.compile(r"\s*//\s*\^ (hover|type|complete|define): (.*)")


class Expectations:
    """Takes them out of the file, so that they can't give anything away."""

    def __init__(self, path):
        self.path = str(path)
        self.errors, self.also_fair, self.queries = {}, set(), []
        self.text, code_line = "", 0
        for number, line in enumerate(path.read_text(encoding="utf-8").split("\n")):
            if query := QUERY.match(line):
                self.queries.append((query[1], code_line + line.index("^"), query[2]))
                line = ""
            else:
                code_line = len(self.text)
            if error := ERROR.search(line):
                self.errors[number] = (error[1].split("|"), error[2] or "")
            if "// or-here" in line:
                self.also_fair.add(number)
            self.text += ERROR.sub("", line).replace("// or-here", "") + "\n"
        path.write_text(self.text, encoding="utf-8", newline="")


def stage(fixture, root):
    if fixture.is_dir():
        shutil.copytree(fixture, root, dirs_exist_ok=True)
        for folder in list(root.rglob("_modules")):
            folder.rename(folder.with_name("node_modules"))
    else:
        shutil.copyfile(fixture, root / f"main{fixture.suffix}")
    if not (root / "package.json").exists():
        (root / "package.json").write_text("{}")
    files = [path for path in sorted(root.rglob("*")) if path.name.endswith(CHECKED_EXTENSIONS)]
    return [Expectations(path) for path in files if "node_modules" not in path.parts]


def diagnostic_misses(workspace, file):
    found = [
        (file.text.count("\n", 0, each.span.start), each)
        for each in workspace.diagnostics(file.path)
        if each.severity != "hint"
    ]
    for line, each in found:
        if line not in file.errors and line not in file.also_fair:
            yield f"line {line + 1}: false alarm [{each.code}] {each.message}"
    for line, (codes, words) in file.errors.items():
        here = [each for at, each in found if at == line]
        is_met = any(each.code in codes and words in each.message for each in here)
        if not is_met and not any(at in file.also_fair for at, _ in found):
            yield f"line {line + 1}: missed {codes} {words}; got {[each.message for each in here]}"


def answer(workspace, file, kind, offset):
    if kind == "complete":
        name = re.compile(r"[\w$#]*").match(file.text, offset)
        workspace.set_text(file.path, file.text[:offset] + file.text[name.end() :])
        labels = [item.label for item in workspace.completions(file.path, offset).items]
        workspace.set_text(file.path, file.text)
        return labels
    if kind == "define":
        texts = [(workspace.text(span.path), span.start) for span in workspace.definitions(file.path, offset)]
        lines = [text.split("\n")[text.count("\n", 0, start)] for text, start in texts]
        return [label for line in lines for label in re.findall(r"/\*([\w-]+)\*/", line)]
    hover = workspace.hover(file.path, offset)
    code = " ".join(hover.code.split()) if hover else ""
    return code if kind == "type" else re.findall(r"[\w$]+", code)


def query_misses(workspace, file):
    for kind, offset, wanted in file.queries:
        got = answer(workspace, file, kind, offset)
        if kind == "type":
            is_met = got == wanted
        else:
            is_met = all((word.lstrip("!") in got) != word.startswith("!") for word in wanted.split())
        if not is_met:
            line = file.text.count("\n", 0, offset) + 1
            yield f"line {line}: {kind} wants {wanted}; got {got[:200]}"


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_fixture(fixture, tmp_path):
    files = stage(fixture, tmp_path.resolve())

    def misses():
        workspace = Workspace()
        for file in files:
            workspace.set_text(file.path, file.text)
        return [
            f"{Path(file.path).name} {miss}"
            for file in files
            for miss in [*diagnostic_misses(workspace, file), *query_misses(workspace, file)]
        ]

    assert run_deep(misses) == []
