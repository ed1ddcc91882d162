"""Tells whether Node's own loader is what loads an ES module. All others complete `import "./a"`.

No list of bundlers and test runners is ever whole. So a package's scripts and development dependencies must
all be known to load nothing, and any doubt means no.
"""

import os
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.jsonc import as_object, as_string, as_strings
from analysis.project.disk.paths import folder_of, is_within, joined
from analysis.project.environments import name_set
from analysis.project.packages import Package
from analysis.project.resolution.searches import Searches

# Packages that load no module, or leave it to Node.
_PLAIN_TOOL: Final = lazy_pattern(
    r"(?:@types|@eslint|@stylistic|@biomejs|@commitlint)/.+|(?:eslint|prettier)(?:-.+)?|globals|standard|oxlint"
    r"|nodemon|husky|lint-staged|dotenv|cross-env|rimraf|c8|chai|sinon|supertest|nock|jsdoc|prisma"
)
_PLAIN_COMMANDS: Final = name_set(
    "eslint prettier standard oxlint biome husky lint-staged rimraf jsdoc prisma echo exit rm mkdir git true"
)
_PLAIN_FLAG: Final = lazy_pattern(
    r"--(?:watch|test|inspect|env-file|no-warnings|no-deprecation|trace-|max-old-space-size|enable-source-maps)\S*"
)
_PREFIX: Final = lazy_pattern(r"cross-env|npx|c8|(?!NODE_OPTIONS)\w+=\S*")
_RUNS_A_SCRIPT: Final = lazy_pattern(r"(?:npm|pnpm|yarn) (?:run [\w:-]+|start|test|install|ci|publish)")
_SEPARATOR: Final = lazy_pattern(r"[;&|\n]+")
# Among the dependencies, which are too various to list the harmless ones.
_LOADER: Final = lazy_pattern(
    r"(?:^|[@/-])(?:vite|vitest|webpack|rollup|rolldown|parcel|esbuild|rspack|rsbuild|turbopack|snowpack|metro|swc"
    r"|babel|sucrase|typescript|tsx|tsup|ts-node|jiti|bun|deno|esm|extensionless|jest|next|nuxt|astro|remix"
    r"|gatsby|sveltejs|svelte|vue|react|preact|angular|expo|meteor|electron|browserify|ncc|nitropack|wrangler"
    r"|serverless|vercel|netlify|playwright|cypress|loaders?|register|bundler?|alias)(?:$|[/-])"
)
_LOADER_FIELDS: Final = ("module", "browser", "babel", "jest", "nodemonConfig", "workspaces")
_LOADER_FILES: Final = name_set(
    """bun.lock bun.lockb bunfig.toml deno.json deno.jsonc tsconfig.json nodemon.json .npmrc .babelrc .swcrc
    .pnp.cjs wrangler.toml wrangler.json wrangler.jsonc vercel.json netlify.toml serverless.yml"""
) | {
    f"{tool}.config.{extension}"
    for tool in ("vite", "vitest", "webpack", "rollup", "babel", "jest", "next")
    for extension in ("js", "mjs", "cjs", "ts")
}
_SHEBANG: Final = lazy_pattern(r"#! ?(?:\S*/env +|\S*/)node *[\r\n]")


def has_loader_files(package: Package, searches: Searches) -> bool:
    """Whether a bundler or another runtime is configured, though package.json may not name it."""
    roots = [each.root for each in package.with_outer()]
    return any(searches.is_file(os.path.join(root, name)) for root in roots for name in _LOADER_FILES)


def is_run_by_node(path: str, text: str, package: Package) -> bool:
    """Whether the file is an ES module that the manifest or a shebang gives to Node, and to nothing else."""
    if not (path.endswith(".mjs") or (package.is_module and path.endswith(".js"))):
        return False
    if any(_may_use_loader(each) for each in package.with_outer()):
        return False
    if text.startswith("#!"):
        return _SHEBANG.match(text) is not None
    entries = [entry for command in _commands(package) for entry in _entries(command) or []]
    # What is beside and below `node src/main.js` is taken to be that program.
    folders = [folder_of(joined(package.root, entry)) for entry in entries]
    return any(is_within(path, folder) for folder in folders)


def _may_use_loader(package: Package) -> bool:
    manifest = package.manifest
    return (
        any(field in manifest for field in _LOADER_FIELDS)
        or as_string(manifest.get("packageManager")).startswith("bun")
        or not set(as_object(manifest.get("engines"))) <= {"node", "npm", "pnpm", "yarn"}
        or not all(_PLAIN_TOOL.fullmatch(name) for name in as_object(manifest.get("devDependencies")))
        or any(_LOADER.search(name) for name in package.dependencies)
        or any(_entries(command) is None for command in _commands(package))
    )


def _commands(package: Package) -> list[str]:
    scripts = as_strings(list(as_object(package.manifest.get("scripts")).values()))
    return [command.strip() for script in scripts for command in _SEPARATOR.split(script)]


def _entries(command: str) -> list[str] | None:
    """The file that a command gives to Node, if any. None if it may load modules in another way."""
    words = command.split()
    while words and _PREFIX.fullmatch(words[0]):
        del words[0]
    if not words or words[0] in _PLAIN_COMMANDS or _RUNS_A_SCRIPT.fullmatch(command):
        return []
    flags = [word for word in words if word.startswith("-")]
    if words[0] not in ("node", "nodemon") or not all(_PLAIN_FLAG.fullmatch(flag) for flag in flags):
        return None
    files = [word for word in words[1:] if not word.startswith("-")][:1]
    if any("node_modules" in file for file in files):  # as in `node node_modules/.bin/jest`
        return None
    return ["index.js" if file == "." else file for file in files]
