"""The cache gives back exactly what it got, or nothing."""

import errno
import os
import time
from functools import partial
from pathlib import Path

import pytest

from site_builder.publishing import cache as cache_module
from site_builder.publishing.cache import DAY, Cache
from site_builder.publishing.fingerprint import digest
from site_builder.publishing.workers import run_jobs

FILES = {"wärme/a.pdf": b"%PDF\n\x00\xff", "empty": b"", "b\n.html": b"<p>\n"}


@pytest.fixture
def cache(tmp_path):
    cache = Cache(tmp_path / "deep" / "cache")
    cache.put("key", FILES)
    return cache


def age(path, days):
    os.utime(path, (time.time() - days * DAY,) * 2)


def test_entries_come_back_and_stay_out_of_git(cache):
    cache.put("../odd", {})
    assert Cache(cache.folder).get("key") == FILES
    assert cache.get("../odd") == {}
    assert cache.get("other") is None
    assert (cache.folder / ".gitignore").read_text() == "*\n"


def test_any_damage_is_a_miss(cache):
    entry = cache.folder / digest("key")
    good = entry.read_bytes()
    for at in range(len(good)):
        for damaged in (good[:at], good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :]):
            entry.write_bytes(damaged)
            assert cache.get("key") is None
    cache.put("key", FILES)
    assert cache.get("key") == FILES


def test_an_entry_under_another_name_is_a_miss(cache):
    (cache.folder / digest("key")).rename(cache.folder / digest("other"))
    assert cache.get("other") is None


def test_an_unusable_folder_is_an_empty_cache(tmp_path):
    (tmp_path / "file").touch()
    cache = Cache(tmp_path / "file" / "cache")
    cache.put("key", FILES)
    cache.prune([])
    assert cache.get("key") is None


def test_a_full_disk_keeps_the_old_entry_and_leaves_no_rest(cache, monkeypatch):
    def cut_short(path, _data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    before = sorted(cache.folder.iterdir())
    monkeypatch.setattr(Path, "write_bytes", cut_short)
    cache.put("key", {"new": b"1"})
    assert cache.get("key") == FILES
    assert sorted(cache.folder.iterdir()) == before


def test_builds_that_need_no_pdf_do_not_discard_it(cache):
    age(cache.folder / digest("key"), 30)
    for _ in range(20):
        cache.prune(["page"])
    assert cache.get("key") == FILES


def test_pruning_takes_only_our_own_long_unused_files(cache):
    cache.put("unused", FILES)
    (cache.folder / "notes.txt").touch()
    for path in cache.folder.iterdir():
        age(path, 100)
    left_by_a_kill = cache.folder / f"{digest('x')}.0a.tmp"
    left_by_a_kill.touch()
    age(left_by_a_kill, 2)
    cache.prune(["key"])
    cache.prune([])
    assert {p.name for p in cache.folder.iterdir()} == {".gitignore", "notes.txt", digest("key")}


def test_spare_entries_are_limited_in_size_oldest_first(cache, monkeypatch):
    monkeypatch.setattr(cache_module, "MAX_UNUSED_BYTES", 2500)
    for days, key in enumerate("abcd"):
        cache.put(key, {"f": bytes(1000)})
        age(cache.folder / digest(key), days)
    cache.prune(["key", "d"])
    assert [key for key in "abcd" if cache.get(key)] == ["a", "b", "d"]


def put_and_get(cache, number):
    cache.put("shared", {"f": bytes([number]) * 100_000})
    return cache.get("shared")["f"]


@pytest.mark.skipif(os.name == "nt", reason="a file being replaced may be a miss there")
def test_processes_never_see_half_an_entry(cache):
    results = [data for _, data in run_jobs(partial(put_and_get, cache), range(100), 3)]
    assert [data == data[:1] * 100_000 for data in results] == [True] * 100
