"""Tells whether a file is surely loaded as an ES module or as CommonJS."""

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.packages import Package

ES_MODULE: Final[str] = "module"
COMMONJS: Final[str] = "commonjs"

# Tools that take `import` in any file, whatever the package's type.
_COMPILERS: Final = lazy_pattern(
    r"\b(?:babel|bun|deno|esbuild|esm|jiti|ncc|next|nuxt|parcel|react-scripts|rolldown|rollup|rspack|sucrase"
    r"|swc|ts-node|tsup|tsx|typescript|vite|vitest|webpack|wrangler)\b"
)


def module_system(path: str, package: Package, runs_only_in_node: bool) -> str:
    """ES_MODULE, COMMONJS, or the empty string. A page loads a script without asking `package.json`."""
    if path.endswith(".mjs"):
        return ES_MODULE
    if path.endswith(".cjs"):
        return COMMONJS
    if not (runs_only_in_node and path.endswith(".js")):
        return ""
    if package.is_module:
        return ES_MODULE
    # With no type at all, Node goes by the file's syntax.
    return COMMONJS if package.manifest.get("type") == COMMONJS and not _is_compiled(package) else ""


def _is_compiled(package: Package) -> bool:
    return any(
        _COMPILERS.search(" ".join([*each.dependencies, str(each.manifest.get("scripts"))]))
        for each in package.with_outer()
    )
