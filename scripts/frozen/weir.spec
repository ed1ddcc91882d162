# PyInstaller's recipe, for an environment in which Weir's wheel is installed. scripts/package.py runs it.

import ast
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis

SITE = Path(sysconfig.get_path("platlib"))
# Imported, but only for what Weir never does. Most would bring a library of the system with them.
UNUSED = [
    *("ssl", "_ssl", "_hashlib", "_uuid", "bz2", "_bz2", "lzma", "_lzma", "compression.zstd", "_zstd"),
    *("ctypes", "_decimal", "pyexpat", "readline", "curses", "sqlite3", "tkinter", "_pyrepl"),
    *("pydoc", "unittest", "setuptools", "xml", "xmlrpc", "websockets"),
]


def compiled_imports():
    """PyInstaller can't see into compiled modules, but their sources lie beside them."""
    names = set()
    for path in (SITE / "analysis").rglob("*"):
        if path.suffix in (".py", ".so", ".pyd"):
            module = ".".join([*path.relative_to(SITE).parent.parts, path.name.partition(".")[0]])
            names.add(module.removesuffix(".__init__"))
        if path.suffix == ".py":
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    names.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    names.add(node.module)
    return sorted(names - {"collections.abc"})  # only another name for a module


def licences(name):
    """Those of all that a distribution needs."""
    found = set()
    for needed in map(Requirement, metadata.requires(name) or []):
        if needed.marker is None or needed.marker.evaluate({"extra": ""}):
            files = [file for file in metadata.files(needed.name) if file.name.startswith("LICENSE")]
            found |= {(str(file.locate()), f"licences/{needed.name.replace('_', '-')}") for file in files}
            found |= licences(needed.name)
    return found


def licence_of_python():
    places = [Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")]
    return str(next(place for place in places if place.is_file())), "licences/python"


analysis = Analysis(
    [str(Path(SPECPATH, "weir.py"))],
    hiddenimports=compiled_imports(),
    datas=[(str(SITE / "analysis/_typings"), "analysis/_typings"), licence_of_python(), *licences("weir-js")],
    excludes=UNUSED,
)
# PyInstaller's hooks import inspect and multiprocessing at each start, which the server's supervisor is spared.
scripts = [script for script in analysis.scripts if not script[0].startswith("pyi_rth_")]
is_stripped = sys.platform == "linux"  # elsewhere it is needless, or breaks signatures
program = EXE(PYZ(analysis.pure), scripts, exclude_binaries=True, name="weir", upx=False)
COLLECT(program, analysis.binaries, analysis.datas, name="weir", strip=is_stripped, upx=False)
