"""Compiles the `analysis` package of the current folder into the folder given. The build hook runs this."""

from __future__ import annotations

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from mypyc.build import mypycify
from setuptools import setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
NOT_COMPILED = Path("analysis/base/patterns.py")  # a compiled class can't take new attributes
# These are optimised harder. Doing so everywhere would slow the build for little gain.
HOT_SOURCES = ("graph", "refinement", "inference", "lowering", "_ir_", "faults", "tracing", "_ops.c")
# The tests ask only whether compiled code is right, and optimising is most of a build's time.
IS_OPTIMISED = os.environ.get("WEIR_UNOPTIMISED", "0") in ("", "0")
HOT_OPTIONS = ["-O2"] if IS_OPTIMISED else []
# Calls between modules are then direct. Python finds each module through its one exported function.
LINUX_OPTIONS = ["-fno-plt", "-fvisibility=hidden"]
# Each module's C file reads a header that declares all modules, which takes longer than its own code.
MODULES_PER_UNIT = 24
# The start of a destructor that does not untrack its object, which is that of an `acyclic` class.
ACYCLIC_TRASHCAN = re.compile(
    r"(\*self\)\n\{\n) *CPy_TRASHCAN_BEGIN\(.*\)\n(.*\n.*\n) *CPy_TRASHCAN_END\(self\)\n"
)


class ParallelBuild(build_ext):
    """setuptools builds extensions side by side, but nearly all of our code is in a single one."""

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile
        with ThreadPoolExecutor(JOBS) as pool:

            def compile_one(source: str, options: dict[str, Any]) -> list[str]:
                if sys.platform == "linux":
                    extra = [*LINUX_OPTIONS, *(HOT_OPTIONS if is_hot(source) else [])]
                    options = {**options, "extra_postargs": [*options["extra_postargs"], *extra]}
                return list(compile_in_turn([source], **options))

            def compile_side_by_side(sources: list[str], **options: Any) -> list[str]:
                jobs = [pool.submit(compile_one, source, options) for source in joined(sources)]
                return [path for job in jobs for path in job.result()]

            self.compiler.compile = compile_side_by_side
            super().build_extensions()


def is_hot(source: str) -> bool:
    return any(part in Path(source).name for part in HOT_SOURCES)


def joined(sources: list[str]) -> list[str]:
    """The same code in fewer files. Each takes the name of its first module."""
    modules = [
        each for each in sources if Path(each).name.startswith("__native_") and "___" in Path(each).name
    ]
    units = [each for each in sources if each not in modules]
    for is_wanted in (True, False):
        alike = sorted(each for each in modules if is_hot(each) == is_wanted)
        for start in range(0, len(alike), MODULES_PER_UNIT):
            members = [Path(each) for each in alike[start : start + MODULES_PER_UNIT]]
            unit = members[0].with_suffix(".unit.c")
            unit.write_text(
                "".join(f'#include "{each.resolve().as_posix()}"\n' for each in members), encoding="utf-8"
            )
            units.append(str(unit))
    return units


def mend_destructors(sources: list[str]) -> None:
    """Deep in a chain of destructors, Python's trashcan defers an object by writing to its GC header.

    An `acyclic` object has none, but mypyc 2.5 uses the trashcan all the same, which corrupts its neighbour.
    """
    total = 0
    for source in [Path(each) for each in sources if Path(each).name.startswith("__native")]:
        text, count = ACYCLIC_TRASHCAN.subn(r"\1\2", source.read_text(encoding="utf-8"))
        source.write_text(text, encoding="utf-8")
        total += count
    marked = sum(
        path.read_text(encoding="utf-8").count("(acyclic=True)") for path in Path("analysis").rglob("*.py")
    )
    if total != marked:
        sys.exit(f"{marked} classes are acyclic, but {total} destructors were mended. Has mypyc changed?")


def main(output: str) -> None:
    sources = set(Path("analysis").rglob("*.py")) - {NOT_COMPILED}
    modules = sorted(str(path) for path in sources if path.name != "__init__.py")
    extensions: list[Any] = mypycify(
        modules,
        group_name="analysis._native",
        multi_file=True,
        opt_level="1" if IS_OPTIMISED else "0",
        debug_level="0",
    )
    mend_destructors([source for extension in extensions for source in extension.sources])
    for extension in extensions:  # mypyc writes the group's headers here, and then does not look here
        extension.include_dirs.append(os.path.join("build", "analysis"))
    setup(
        name="weir-native",
        packages=[],
        ext_modules=extensions,
        cmdclass={"build_ext": ParallelBuild},
        script_args=["--quiet", "build_ext", "--build-lib", output, "--parallel", str(JOBS)],
    )


if __name__ == "__main__":
    main(sys.argv[1])
