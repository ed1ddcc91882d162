"""What `weir types` and `weir annotate` write, as TypeScript judges it."""

import json
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .corpus import Project
from .downloads import SetupError, peers, run
from .report import Figures
from .servers import TYPESCRIPT_OPTIONS

Log = Callable[[str], None]

_ERROR = re.compile(r"^(.+?)\(\d+,\d+\): error (TS\d+: .*)", re.MULTILINE)
_NODE = {"module": "nodenext", "target": "esnext", "types": ["node"]}


def declarations(project: Project, weir: str | None, log: Log) -> Figures:
    """Weir's, or with no command for it, those of `tsc --declaration --allowJs`."""
    with _copy_of(project) as root:
        out = root.parent / "out"
        if weir:
            run([weir, "types", "--out", str(out)], root)
        else:
            emit = {"allowJs": True, "declaration": True, "emitDeclarationOnly": True, "noEmit": False}
            _tsc(root, {**_NODE, **emit, "rootDir": ".", "outDir": str(out)}, _sources(project, root))
        shutil.copyfile(root / "package.json", out / "package.json")
        if (root / "node_modules").exists():
            (out / "node_modules").symlink_to(root / "node_modules")
        files = sorted(out.rglob("*.d.*ts"))
        errors = _tsc(out, {**_NODE, "strict": True}, files)
        in_driver = _driver_errors(project, out)
        counts = json.loads(_inspect("parameters", files))
        for line in errors + in_driver:
            log(line)
    return {
        "parameters": counts["all"],
        "percent_any": 100 * counts["vague"] / counts["all"],
        "percent_any_nested": 100 * counts["nestedVague"] / counts["nested"],
        "strict_errors": len(errors),
        "driver_errors": len(in_driver),
    }


def _driver_errors(project: Project, out: Path) -> list[str]:
    if project.driver is None:
        return []
    driver = out / "driver.mjs"
    driver.write_text(
        re.sub(r"import\(`\$\{process\.argv\[2\]\}(.*?)`\)", r'import(".\1")', project.driver.read_text())
    )
    return _tsc(out, {**TYPESCRIPT_OPTIONS, **_NODE, "allowJs": True}, [driver])


def annotations(project: Project, weir: str, log: Log) -> Figures:
    with _copy_of(project) as root:
        files, options = _sources(project, root), {**TYPESCRIPT_OPTIONS, "allowJs": True}
        before, code = _tsc(root, options, files), _inspect("code", files)
        texts = [file.read_text() for file in files]
        run([weir, "annotate", "--write"], root)
        after, written = _tsc(root, options, files), [file.read_text() for file in files]
        comments = [
            Counter(re.findall(r"/\*\*.*?\*/", "".join(each), re.DOTALL)) for each in (texts, written)
        ]
        typed = [Counter(re.findall(r"@param \{([^}]*)\}", "".join(each))) for each in (texts, written)]
        tags = list((typed[1] - typed[0]).elements())
        added = _added(before, after, texts, written, files, root)
        for line in added:
            log(line)
        run([weir, "annotate", "--write"], root)
        driver = [] if project.driver is None else ["node", str(project.driver), str(root)]
        return {
            "comments": (comments[1] - comments[0]).total(),
            "percent_any": 100
            * len([each for each in tags if each in ("any", "...any")])
            / max(len(tags), 1),
            "errors_before": len(before),
            "errors_after": len(after),
            "errors_added": len(added),
            "same_code": code == _inspect("code", files),
            "driver_runs": bool(driver) and subprocess.run(driver, capture_output=True).returncode == 0,
            "settled": written == [file.read_text() for file in files],
        }


def _added(
    before: list[str], after: list[str], texts: list[str], written: list[str], files: list[Path], root: Path
) -> list[str]:
    """The errors on lines that had none, or had fewer. Lines move, so each goes by its text."""

    def line_of(error: str, versions: list[str]) -> tuple[str, str]:
        name, _, position = error.partition("(")
        text = dict(zip(files, versions, strict=True)).get(root / name, "")
        number = int(position.partition(",")[0])
        return name, "".join(text.split("\n")[number - 1 : number])

    known = Counter(line_of(error, texts) for error in before)
    added = []
    for error in after:
        known[line_of(error, written)] -= 1
        if known[line_of(error, written)] < 0:
            added.append(f"{error}\n    {line_of(error, written)[1].strip()}")
    return added


@contextmanager
def _copy_of(project: Project) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        yield Path(shutil.copytree(project.root, Path(scratch).resolve() / project.name, symlinks=True))


def _sources(project: Project, root: Path) -> list[Path]:
    return [root / file.relative_to(project.root) for file in project.files]


def _tsc(folder: Path, options: dict[str, object], files: list[Path]) -> list[str]:
    modules = peers() / "node_modules"
    options = {"noEmit": True, **options, "typeRoots": [str(modules / "@types")]}
    settings = folder / "judged.json"
    settings.write_text(json.dumps({"compilerOptions": options, "files": [str(file) for file in files]}))
    command = ["node", str(modules / "typescript/bin/tsc"), "-p", settings.name]
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    settings.unlink()
    errors = [match[0] for match in _ERROR.finditer(finished.stdout)]
    if finished.stderr or (finished.returncode and not errors):
        raise SetupError(f"TypeScript did not finish:\n{(finished.stderr or finished.stdout)[:2000]}")
    return errors


def _inspect(what: str, files: list[Path]) -> str:
    command = ["node", str(peers() / "inspect.cjs"), what, *map(str, files)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout
