import random
import shutil
import subprocess
from pathlib import Path

import pytest

from analysis.project.disk.files import is_ignored, source_files
from analysis.project.disk.globs import Globs

FILES = "a.js a1.js b.js ].js lib/own.js lib/a.js lib/deep/a.js lib/deep/lib/b.js src/lib/a.js src/B2.js"
SEGMENTS = r"""* * ** ** *** lib lib src deep *.js a.js own.js a* ?.js [ab].js [!a]* []].js [a-c]?.js [z-a].js
    *[[:digit:]].js [[:upper:]_]* [[:no:]]* \a.js l*b *a*s"""


def kept(root):
    found = [Path(path).relative_to(root).as_posix() for path in source_files(str(root))]
    assert found == sorted(name for name in FILES.split() if not is_ignored(str(root / name), str(root)))
    return found


@pytest.mark.parametrize(
    ("patterns", "expected"),
    [
        ("/*.js\nsrc\nlib/**\n!lib/own.js", ["lib/own.js"]),
        ("*\n!*/\n!b.js", ["b.js", "lib/deep/lib/b.js"]),
        ("*\n!lib/own.js", []),
        ("*.js  \n!*[[:digit:]].js", ["a1.js", "src/B2.js"]),
    ],
)
def test_the_last_pattern_that_matches_a_path_itself_decides(write, patterns, expected):
    assert kept(write({**dict.fromkeys(FILES.split(), ""), ".gitignore": patterns})) == expected


@pytest.mark.parametrize(
    "repository",
    [
        {".git/info/exclude": "*.js"},
        {
            ".git": "gitdir: .main/trees/x\n",
            ".main/trees/x/commondir": "../..\n",
            ".main/info/exclude": "*.js",
        },
    ],
)
def test_a_repositorys_own_exclusions_come_below_its_gitignore(write, repository):
    assert kept(write({**dict.fromkeys(FILES.split(), ""), **repository, ".gitignore": "!own.js"})) == [
        "lib/own.js"
    ]


@pytest.mark.skipif(not shutil.which("git"), reason="needs Git")
def test_git_agrees_on_random_patterns(write):
    root = write(dict.fromkeys(FILES.split(), ""))
    subprocess.run(["git", "init", "-q"], cwd=root, check=True)
    choose = random.Random(0)

    def pattern():
        segments = "/".join(choose.choices(SEGMENTS.split(), k=choose.choice([1, 1, 2, 3])))
        return choose.choice(["", "", "/", "!", "!/"]) + segments + choose.choice(["", "", "", "/", " "])

    for _ in range(150):
        text = "\n".join(pattern() for _ in range(5))
        write({".gitignore": text})
        command = ["git", "-c", "core.ignoreCase=false", "ls-files", "-oz", "-X", ".gitignore", "*.js"]
        listed = subprocess.check_output(command, cwd=root, text=True).split("\0")[:-1]
        assert kept(root) == sorted(listed), text


def test_many_wildcards_need_no_backtracking():
    globs = Globs("/p", ["*a" * 40 + "*b", "**/a/" * 40 + "b"])
    assert globs.verdict("/p/" + "a" * 200, False) is globs.verdict("/p" + "/a" * 200, False) is None


def test_an_exclusion_in_the_settings_covers_a_folder_but_can_spare_a_file_in_it():
    globs = Globs("/p", ["dist", "!dist/own.js", "*.old.js", "!src/"])
    names = ["dist/deep/a.js", "src/a.old.js", "dist/own.js", "src/a.js"]
    assert [name for name in names if globs.cover(f"/p/{name}")] == names[:2]
