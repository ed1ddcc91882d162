"""How Weir and its peers start. Peers get the settings that suit unannotated code best."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .corpus import OWN_JSCONFIG
from .downloads import CACHE, peers
from .editor import Editor

TYPESCRIPT_OPTIONS = {
    "checkJs": True,
    "strict": False,
    "strictNullChecks": True,
    "target": "esnext",
    "module": "preserve",
    "jsx": "preserve",
    "skipLibCheck": True,
    "types": ["node"],
}
# TypeScript 7's server runs npm to download typings, whatever its settings say. So it gets no npm to run,
# and a cache of its own, without what an earlier run may have fetched.
WITHOUT_NPM = ["env", "PATH=/nonexistent", "npm_config_offline=true", f"XDG_CACHE_HOME={CACHE / 'ts7-cache'}"]


class TsserverEditor(Editor):
    """Asks tsserver directly, as its wrapper only pushes diagnostics after a delay."""

    def diagnostics(self, path: Path) -> list[Any]:
        found = []
        for command in ("syntacticDiagnosticsSync", "semanticDiagnosticsSync"):
            call = {"command": "typescript.tsserverRequest", "arguments": [command, {"file": path.as_uri()}]}
            found += (self.connection.request("workspace/executeCommand", call) or {}).get("body", [])
        return [
            {
                "range": {"start": {"line": item["start"]["line"] - 1}},
                "code": item["code"],
                "message": item["text"],
            }
            for item in found
        ]


@dataclass(frozen=True)
class Server:
    name: str
    serve: list[str]
    check: tuple[str, ...] = ()
    """Checks the project in the working folder, using whatever cache the program keeps."""
    uncached: tuple[str, ...] = ()
    """The flags that keep `check` from using a cache."""
    check_exit_codes: tuple[int, ...] = (0, 1)
    jsconfig: dict[str, Any] | None = None
    options: dict[str, Any] | None = None
    editor: type[Editor] = Editor

    @contextmanager
    def working_in(self, root: Path) -> Iterator["Site"]:
        settings = root / "jsconfig.json"
        settings.unlink(missing_ok=True)  # an interrupted run may have left a peer's
        if self.jsconfig:
            settings.write_text(json.dumps(self.jsconfig))
        elif (root / OWN_JSCONFIG).exists():
            shutil.copyfile(root / OWN_JSCONFIG, settings)
        try:
            with tempfile.TemporaryDirectory() as cache:
                yield Site(self, root, {**os.environ, "WEIR_CACHE_DIR": cache})
        finally:
            settings.unlink(missing_ok=True)

    @contextmanager
    def editing(self, root: Path) -> Iterator[Editor]:
        with self.working_in(root) as site, site.editing() as editor:
            yield editor


@dataclass(frozen=True)
class Site:
    """A workspace set up for one server, with a cache that starts empty and lasts across launches."""

    server: Server
    root: Path
    environment: dict[str, str]

    def editing(self) -> closing[Editor]:
        return closing(
            self.server.editor(self.server.serve, self.root, self.environment, self.server.options)
        )


def weir(command: str) -> Server:
    return Server("weir", [command, "server"], (command, "check", "."), uncached=("--no-cache",))


def peer(name: str) -> Server:
    modules = peers() / "node_modules"
    if name == "tern":
        return Server(name, ["node", str(modules.parent / "tern-lsp.cjs")])
    jsconfig = {
        "compilerOptions": {**TYPESCRIPT_OPTIONS, "typeRoots": [str(modules / "@types")]},
        "typeAcquisition": {"enable": False},
    }
    if name == "ts7":
        native = str(next(modules.glob("@typescript/typescript-*/lib/tsc")))
        check = (native, "-p", "jsconfig.json")
        serve = [*WITHOUT_NPM, native, "--lsp", "--stdio"]
        return Server(name, serve, check, check_exit_codes=(0, 1, 2), jsconfig=jsconfig)
    tsserver = {"path": str(modules / "typescript/lib/tsserver.js"), "useSyntaxServer": "never"}
    return Server(
        name,
        [str(modules / ".bin/typescript-language-server"), "--stdio"],
        ("node", str(modules / "typescript/bin/tsc"), "-p", "jsconfig.json"),
        check_exit_codes=(0, 1, 2),
        jsconfig=jsconfig,
        options={"disableAutomaticTypingAcquisition": True, "tsserver": tsserver},
        editor=TsserverEditor,
    )
