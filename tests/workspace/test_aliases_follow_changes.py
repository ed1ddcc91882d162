import pytest

USE = "import { absent } from '@/a.js';"


@pytest.mark.parametrize(
    ("name", "text", "main", "code"),
    [
        ("vite.config.js", "export default { alias: { '@': './src' } };", USE, "missing-export"),
        ("build/webpack.conf.ts", "export default { alias: { '@': './src' } };", USE, "missing-export"),
        (
            "config.js",
            "require.config({ paths: { b: 'src/b' } });",
            "define(['b'], (b) => b());",
            "not-callable",
        ),
    ],
)
def test_an_alias_comes_and_goes_with_its_file(folder, name, text, main, code):
    folder.save({"package.json": "{}", "src/a.js": "export {};", "src/b.js": "define({});", "use.js": main})
    folder.type("use.js", main)
    for version, is_linked in [
        (None, False),
        (text, True),
        (text.replace("src", "lib"), False),
        (text, True),
    ]:
        folder.save({name: version})
        found = {each for each in folder.codes("use.js") if each != "unresolved-import"}
        assert bool(found & {code, "bad-argument"}) == is_linked
        assert {code for path, code in folder.checked_codes() if path == "use.js"} - {
            "unresolved-import"
        } == found
