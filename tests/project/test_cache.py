import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from analysis.project.cache import Cache

VALUE = {"names": ["é", "\ud800", 1, None]}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("WEIR_CACHE_DIR", str(tmp_path))
    return Cache()


def entries(folder):
    return sorted(path for path in folder.rglob("*") if path.is_file())


def test_a_value_outlives_the_run(cache, tmp_path):
    cache.put("key", VALUE)
    assert (Cache(str(tmp_path)).get("key"), cache.get("other")) == (VALUE, None)


@pytest.mark.parametrize("damage", [lambda b: b[:-3], lambda b: b"", lambda b: b.replace(b",1,", b",2,")])
def test_a_damaged_entry_is_a_miss(cache, tmp_path, damage):
    cache.put("key", VALUE)
    [entry] = entries(tmp_path)
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.get("key") is None


def test_another_keys_entry_is_a_miss(cache, tmp_path):
    cache.put("a", 1)
    cache.put("b", 2)
    first, second = entries(tmp_path)
    first.replace(second)
    assert (cache.get("a"), cache.get("b")) == (None, None)


def test_a_folder_that_cannot_be_written_is_always_a_miss(write):
    cache = Cache(str(write({"file": ""}) / "file"))
    cache.put("key", VALUE)
    cache.trim()
    assert cache.get("key") is None


def test_a_full_disk_leaves_no_litter(cache, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", fail)
    cache.put("key", VALUE)
    assert (cache.get("key"), entries(tmp_path)) == (None, [])


def test_writers_at_once_never_show_half_an_entry(cache):
    def write_and_read(number):
        cache.put("key", [number] * 5000)
        return len(set(cache.get("key")))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_and_read, range(40))) == {1}


def test_trimming_drops_the_unused_and_spares_foreign_files(cache, write):
    for key in "abc":
        cache.put(key, key)
    root = write({"entries/notes.txt": "mine"})
    for entry in entries(root):
        os.utime(entry, (1, 1))
    cache.get("b")
    cache.trim(max_bytes=4096)
    assert [cache.get(key) for key in "abc"] == [None, "b", None]
    assert (root / "entries/notes.txt").exists()


def test_trimming_is_due_only_now_and_then(cache, tmp_path, monkeypatch):
    trims = []
    monkeypatch.setattr(Cache, "trim", lambda _: trims.append(None))
    cache.trim_if_due()
    cache.trim_if_due()
    assert len(trims) == 1
    os.utime(*entries(tmp_path), (1, 1))
    cache.trim_if_due()
    assert len(trims) == 2
