import pytest

from analysis.project.packages import Packages
from analysis.project.resolution.resolver import Resolver

HELPER = "function resolve(dir) { return path.join(__dirname, '..', dir); }"
FORMS = [
    (
        "vite.config.js",
        "export default { resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } } };",
    ),
    ("vite.config.mjs", "export default { resolve: { alias: [{ find: '@', replacement: '/src' }] } };"),
    (
        "vite.config.mjs",
        r"export default { alias: [{ find: /^@\//, replacement: `${import.meta.dirname}/src/` }] };",
    ),
    (
        "vite.config.ts",
        "const at = (p: string) => resolve(__dirname, p); export default { alias: { '@': at('src') } };",
    ),
    (
        "webpack.config.js",
        "const dirs = { src: path.resolve('src') }, alias = { '@': dirs.src }; exports.resolve = { alias };",
    ),
    (
        "webpack.config.js",
        "const own = { '@': __dirname + '/src' }; config.resolve.alias = { ...other, ...own };",
    ),
    ("webpack.dev.js", "config.resolve.alias['@'] = path.join(process.cwd(), 'src');"),
    (
        "build/webpack.base.conf.js",
        HELPER + "module.exports = { resolve: { alias: { '@': resolve('src') } } };",
    ),
    ("vue.config.js", "config.resolve.alias.set('ui', 'x').set('@', path.resolve(__dirname, 'src'));"),
    ("svelte.config.js", "export default { kit: { alias: { '@/*': 'src/*' } } };"),
    ("package.json", {"_moduleAliases": {"@": "src"}}),
    ("package.json", {"devDependencies": {"@vue/cli-service": "5"}}),
    ("index.js", "require('module-alias').addAlias('@', __dirname + '/src');"),
    ("index.js", "moduleAlias.addAliases({ '@': __dirname + '/src' });"),
]


def resolved(root, specifier, importer="src/main.js"):
    found = Resolver(Packages()).resolve(specifier, str(root / importer), False)
    return found.path[len(str(root)) + 1 :].replace("\\", "/") or found.kind


@pytest.mark.parametrize(("name", "text"), FORMS)
def test_an_alias_is_read_in_its_usual_forms(write, name, text):
    root = write(
        {"package.json": {"dependencies": {"module-alias": "2"}}, "src/money/split.js": "", name: text}
    )
    assert resolved(root, "@/money/split") == "src/money/split.js"
    assert resolved(root, "@/money/absent") == "not-installed"
    assert resolved(root, "@money/split") == "not-installed"


@pytest.mark.parametrize(
    "target", ["'src'", "process.env.SOURCE", "path.join(__dirname, pick())", "a", "loop('src')", "o.p", "("]
)
def test_what_is_no_path_or_would_have_to_run_is_no_alias(write, target):
    start = "const a = b + b, b = a + a, loop = (x) => loop(x) + loop(x), o = { ...o, p: o.p };"
    files = {
        "package.json": {},
        "src/a.js": "",
        "vite.config.js": f"{start} x = {{ alias: {{ '@': {target} }} }};",
    }
    assert resolved(write(files), "@/a") == "not-installed"


def test_sveltekit_has_aliases_and_modules_of_its_own(write):
    root = write({"package.json": {"devDependencies": {"@sveltejs/kit": "2"}}, "src/lib/api.js": ""})
    assert [resolved(root, each) for each in ("$lib/api.js", "$app/stores", "./$types")] == [
        "src/lib/api.js",
        "asset",
        "asset",
    ]


def test_of_two_meanings_the_importers_own_is_taken(write):
    config = "export default [{ alias: { '@': './client' } }, { alias: { '@': './server' } }];"
    root = write({"package.json": {}, "client/a.js": "", "server/a.js": "", "webpack.config.js": config})
    assert resolved(root, "@/a", "server/main.js") == "server/a.js"
    assert resolved(root, "@/a", "client/main.js") == "client/a.js"


def test_paths_complete_through_an_alias(write):
    root = write({"package.json": {"_moduleAliases": {"@": "src"}}, "src/money/split.js": ""})
    resolver, importer = Resolver(Packages()), str(root / "main.js")
    assert ("@", True) in resolver.completions("", importer)
    assert resolver.completions("@/money/", importer) == [("split.js", False)]
