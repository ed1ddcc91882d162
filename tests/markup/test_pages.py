import random

import pytest

from analysis.markup.reading import read_page


@pytest.mark.parametrize(
    ("name", "text", "file"),
    [
        ("a.html", "<SCRIPT SRC=js/app.js?v=2></SCRIPT>", "js/app.js"),
        ("a.html", """<script src="{{ url_for("static", filename="js/app.js") }}"></script>""", "js/app.js"),
        ("a.php", """<script src="<?= asset("app.js") ?>"></script>""", "app.js"),
        ("a.ejs", '<script src="<%= root %>/app.js"></script>', "/app.js"),
        ("a.html", '<![if !IE]><![odd <b>]><script src="app.js"></script>', "app.js"),
        ("a.pug", "script(defer src='/app.js')", "/app.js"),
        ("a.pug", "script(src=root + '/app.js')", "/app.js"),
        ("a.haml", '%script{:src => "app.js"}', "app.js"),
        ("a.html", '<script src="https://example.com/v3/"></script>', ""),
    ],
)
def test_a_script_names_its_file(name, text, file):
    assert [script.file_name() for script in read_page(name, text).scripts] == [file]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.html", "<!-- <script>no</script> --><script>if (a < b) go();</script><p>no</p>"),
        ("a.html", '<script type="application/json">no</script><script>if (a < b) go();'),
        ("a.pug", "body\n  script.\n\n    if (a < b) go();\n  p no"),
        ("a.slim", "javascript:\n  if (a < b) go();\np no"),
    ],
)
def test_only_what_a_browser_runs_is_a_script(name, text):
    [script] = read_page(name, text).scripts
    assert "if (a < b) go();" in script.text
    assert "no" not in script.text


@pytest.mark.parametrize("name", ["a.html", "a.ejs", "a.pug"])
def test_broken_markup_loses_nothing_before_it(name):
    pieces = [
        "<",
        ">",
        "<!",
        "<![",
        "<?",
        "<%",
        "{{",
        "}}",
        "&#",
        "'",
        '"',
        "=",
        "script",
        "(",
        "\n",
        " ",
        "\0",
    ]
    chance = random.Random(1)
    start = "p#first\n" if name.endswith(".pug") else '<p id="first">'
    for _ in range(300):
        text = start + "".join(chance.choices(pieces, k=20))
        assert "first" in read_page(name, text).ids, text
