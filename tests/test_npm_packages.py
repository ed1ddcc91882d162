"""The npm packages install and run, here around a stand-in for the frozen program."""

import json
import shutil
import signal
import subprocess
import sys
import tarfile

import pytest

from scripts.npm_packages import TARGETS, write_all

pytestmark = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("npm"), reason="needs sh and npm")
STAND_IN = '#!/bin/sh\n[ "$1" = wait ] && echo ready && exec sleep 60\nprintf "%s|" "$@"; cat; exit 7\n'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    (folder / "program").mkdir()
    (folder / "program" / "weir").write_text(STAND_IN)
    (folder / "program" / "weir").chmod(0o755)
    target = subprocess.check_output(
        ["node", "-p", "`${process.platform}-${process.arch}`"], text=True
    ).strip()
    write_all(folder / "program", "1.2.3", target, folder)
    return folder, target


def installed(project, *packages):
    (project / "package.json").write_text("{}")
    options = ["--offline", "--no-audit", "--no-fund", "--cache", project / "cache"]
    subprocess.run(["npm", "install", "-D", *options, *packages], cwd=project, check=True)
    return project / "node_modules" / ".bin" / "weir"


def test_one_file_installs_offline_and_passes_on_arguments_input_status_and_signals(built, tmp_path):
    folder, target = built
    weir = installed(tmp_path, folder / f"weir-js-1.2.3-{target}.tgz")
    run = subprocess.run([weir, "check", "a b"], input="text", capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (7, "check|a b|text")
    with subprocess.Popen([weir, "wait"], stdout=subprocess.PIPE) as waiting:
        waiting.stdout.readline()
        waiting.terminate()
        assert (waiting.stdout.read(), waiting.wait()) == (b"", -signal.SIGTERM)


def test_the_launcher_names_each_platform_and_says_when_its_own_is_missing(built, tmp_path):
    folder, target = built
    launcher = folder / "registry" / "weir-js-1.2.3.tgz"
    with tarfile.open(launcher) as archive:
        manifest = json.load(archive.extractfile("package/package.json"))
    assert manifest["optionalDependencies"] == {f"weir-js-{each}": "1.2.3" for each in TARGETS}
    run = subprocess.run([installed(tmp_path, launcher)], capture_output=True, text=True)
    assert (run.returncode, f"weir-js-{target} is missing" in run.stderr) == (2, True)
    weir = installed(tmp_path, launcher, folder / "registry" / f"weir-js-{target}-1.2.3.tgz")
    assert subprocess.run([weir], input=b"").returncode == 7
