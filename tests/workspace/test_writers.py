"""A report that rests on other files' writers or callers follows edits to those files."""

FILES = {
    "shop.js": "class Shop { close() { this.lock(); } }\nmodule.exports = Shop;",
    "other.js": "class Door { lock() {} }\nmodule.exports = Door;",
}


def test_an_edit_to_another_file_brings_and_takes_the_report(folder):
    folder.save(FILES)
    assert folder.codes("shop.js") == ["missing-property"]
    for text, codes in [
        ('const Shop = require("./shop");\nmodule.exports = class extends Shop { lock() {} };', []),
        ("module.exports = class extends Error { unlock() {} };", ["missing-property"]),
        ("module.exports = (shop) => { shop.lock = () => {}; };", []),
        ("module.exports = (shop) => { shop.lock = 3; };", ["missing-property"]),
    ]:
        folder.type("other.js", text)
        assert folder.codes("shop.js") == folder.fresh().codes("shop.js") == codes


def test_an_edit_to_an_importer_brings_and_takes_the_report(folder):
    calls = 'import { greet } from "./greet.js";\nimport { guest } from "./guest.js";\ngreet(§);'
    folder.save(
        {
            "greet.js": "export const greet = (user) => `Hello, ${user.emial}`;",
            "guest.js": 'export const guest = { email: "" };',
            "main.js": "",
        }
    )
    for name, text, codes in [
        ("main.js", "export {};", []),
        ("main.js", calls.replace("§", "guest"), ["missing-property"]),
        ("guest.js", "export const guest = {}, other = { email: 1 };", []),
        ("main.js", calls.replace("§", "{ email: 1 }"), ["missing-property"]),
        ("main.js", calls.replace("§", "JSON.parse('')"), []),
    ]:
        folder.type(name, text)
        assert folder.codes("greet.js") == folder.fresh().codes("greet.js") == codes
