"""Which language applies, and how far a choice reaches."""

import ctypes
import plistlib
import subprocess
import sys
import threading
from datetime import date
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest

from site_builder import language
from site_builder.language import ENGLISH, GERMAN, _, current_language, localized, ngettext, using
from site_builder.model.amounts import Amount
from site_builder.publishing.workers import run_jobs
from tests.support import ROOT


@pytest.fixture
def system(monkeypatch, tmp_path):
    """Pretend to run on a system with just the given variables."""

    def pretend(platform, **variables):
        for name in ("SITE_BUILDER_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(language, "sys", SimpleNamespace(platform=platform))
        monkeypatch.setattr(Path, "home", lambda: tmp_path)
        language._macos_languages.cache_clear()

    yield pretend
    language._macos_languages.cache_clear()


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "en"),
        ({"LANG": "de_DE.UTF-8"}, "de"),
        ({"LANG": "de_AT"}, "de"),
        ({"LANG": "fr_FR.UTF-8"}, "en"),
        ({"LANG": "de_DE.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "en_GB.UTF-8", "LC_MESSAGES": "de_CH.UTF-8"}, "de"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "fr:de:en"}, "de"),
        ({"LANG": "C", "LANGUAGE": "de"}, "en"),
        ({"LANG": "de_DE.UTF-8", "SITE_BUILDER_LANG": "en"}, "en"),
        ({"LANG": "C", "SITE_BUILDER_LANG": "DE"}, "de"),
        ({"LANG": "de_DE.UTF-8", "SITE_BUILDER_LANG": "fr"}, "de"),
    ],
)
def test_the_variable_comes_before_the_locale(system, variables, expected):
    system("linux", **variables)
    assert current_language() == expected


@pytest.mark.parametrize(("language_id", "expected"), [(0x407, "de"), (0xC07, "de"), (0x809, "en")])
def test_windows_follows_the_display_language(system, monkeypatch, language_id, expected):
    system("win32", LANG="en_US.UTF-8")  # as Git Bash sets it
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: language_id)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    assert current_language() == expected


@pytest.mark.parametrize(
    ("settings", "variables", "expected"),
    [
        (plistlib.dumps({"AppleLanguages": ["fr-FR", "de-DE"]}, fmt=plistlib.FMT_BINARY), {}, "de"),
        (plistlib.dumps({"AppleLanguages": ["de-DE"]}), {"LANG": "en_GB.UTF-8"}, "en"),
        (plistlib.dumps({}), {}, "en"),
        (b"damaged", {}, "en"),
    ],
    ids=["preferred", "terminal", "unset", "damaged"],
)
def test_macos_follows_the_preferred_languages(system, tmp_path, settings, variables, expected):
    system("darwin", **variables)
    (tmp_path / "Library/Preferences").mkdir(parents=True)
    (tmp_path / "Library/Preferences/.GlobalPreferences.plist").write_bytes(settings)
    assert current_language() == expected


def test_a_block_has_its_own_language_and_leaves_other_threads_alone():
    seen = []
    other = threading.Thread(target=lambda: seen.append(current_language()))
    with using(GERMAN):
        other.start()
        other.join()
        with pytest.raises(KeyError), using(ENGLISH):
            raise KeyError
        seen.append(current_language())
    assert [*seen, current_language()] == ["en", "de", "en"]


def test_workers_speak_the_language_of_the_block():
    with using(GERMAN):
        results = dict(run_jobs(_, ["Options", "Commands"], jobs=2))
    assert results == {"Options": "Optionen", "Commands": "Befehle"}


def test_plurals(german):
    texts = [ngettext("{count} sheet", "{count} sheets", count) for count in (0, 1, 2)]
    assert texts == ["0 Preisblätter", "1 Preisblatt", "2 Preisblätter"]


@pytest.mark.parametrize(
    ("template", "value", "in_german"),
    [
        ("{x}", date(2025, 7, 1), "01.07.2025"),
        ("{x!s}", date(2025, 7, 1), "2025-07-01"),
        ("{x}", Amount.parse("-1200.50"), "-1200,50"),
        ("{x}", Decimal("1.200"), "1,200"),
        ("{x}", "1.200", "1.200"),
        ("{x}", Path("2025-07-01"), "2025-07-01"),
        ("{x:n}", "2.5 m3/h, 2025-07-01, 2025-07", "2,5 m3/h, 01.07.2025, 2025-07"),
        ("{x:n}", "VP.qp2.5, 01.07.2025, 1.5.", "VP.qp2.5, 01.07.2025, 1,5."),
    ],
)
def test_dates_and_numbers_are_written_as_the_language_does(template, value, in_german):
    assert _(template, x=value) == str(value)
    with using(GERMAN):
        assert _(template, x=value) == in_german


def test_a_value_is_never_read_as_a_template(german):
    assert _("Did you mean '{name}'?", name="{x}") == "Meinten Sie „{x}“?"
    assert localized("{x} 1.5") == "{x} 1,5"


def test_english_reads_no_catalogue():
    script = (
        "import sys; from site_builder.cli import cli; cli(['--help'], standalone_mode=False);"
        "sys.exit('polib' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
