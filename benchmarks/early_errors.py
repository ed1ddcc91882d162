"""Holds Weir's syntax errors against Node's, on a checkout of tc39/test262-parser-tests."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

GROUPS = ("pass", "fail", "early")
# Compiles each file as Node's loaders do, and runs none.
ORACLE = """
const fs = require("fs"), vm = require("vm");
const refused = fs.readdirSync(".").filter((name) => {
  const text = fs.readFileSync(name, "utf8");
  try {
    if (name.endsWith(".mjs")) new vm.SourceTextModule(text);
    else vm.compileFunction(text);
  } catch {
    return true;
  }
});
console.log(JSON.stringify(refused));
"""


def _output(command: list[str], folder: Path) -> str:
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if finished.returncode > 1 or not finished.stdout:
        sys.exit(f"`{command[0]}` failed:\n{finished.stderr[-2000:]}")
    return finished.stdout


def _verdicts(tests: Path, weir: str) -> tuple[dict[str, Path], set[str], set[str]]:
    """All the files by name, those that Node refuses, and those in which Weir finds a syntax error."""
    files = {
        path.name.partition(".")[0] + (".mjs" if ".module." in path.name else ".cjs"): path
        for path in sorted(tests.glob("*.js"))
    }
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, path in files.items():
            shutil.copy(path, folder / name)
        refused = json.loads(_output(["node", "--experimental-vm-modules", "-e", ORACLE], folder))
        report = json.loads(_output([weir, "check", "--no-cache", "--format", "json"], folder))
    noticed = {
        each["path"] for each in report["diagnostics"] if each["code"] in ("syntax-error", "not-checked")
    }
    return files, set(refused), noticed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path, help="the folder that holds pass/, fail/ and early/")
    parser.add_argument("--weir", default="weir", help="the command to measure; default: %(default)s")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each file on which they differ")
    arguments = parser.parse_args()
    weir = shutil.which(arguments.weir) or parser.error(f"There is no command {arguments.weir}.")
    if not all((arguments.tests / group).is_dir() for group in GROUPS):
        parser.error(f"{arguments.tests} lacks pass/, fail/ or early/.")
    for group in GROUPS:
        files, refused, noticed = _verdicts(arguments.tests / group, str(Path(weir).absolute()))
        print(
            f"{group}: {len(files)} files. Node refuses {len(refused)}, and Weir notices "
            f"{len(refused & noticed)} of those. Weir faults {len(noticed - refused)} that Node takes."
        )
        for name in sorted(refused ^ noticed) if arguments.verbose else []:
            print(f"  {'missed' if name in refused else 'false'} {name}: {files[name].read_bytes()[:120]!r}")


if __name__ == "__main__":
    main()
