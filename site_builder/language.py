"""The language of messages, English or German, and their translation through gettext.

Only what the clerk reads while working is translated. Sheets and pages are always German.
"""

import gettext
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from io import BytesIO
from pathlib import Path

ENGLISH, GERMAN = LANGUAGES = ("en", "de")
VARIABLE = "SITE_BUILDER_LANG"
CATALOGUES = Path(__file__).parent / "locale"
_WINDOWS_GERMAN = 0x07

_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill in its placeholders. A literal brace is doubled."""
    return translations().gettext(message).format(**values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `_`, in the form that fits `count`, which also fills the placeholder `{count}`."""
    return translations().ngettext(singular, plural, count).format(count=count, **values)


def N_(message: str) -> str:
    """Mark a message in a module-level table. Pass it to `_` when it is shown."""
    return message


@contextmanager
def using(language: str) -> Iterator[None]:
    """Set the language for a block of code. A thread started in the block does not inherit it."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_language() -> str:
    """The language set by `using`, else by SITE_BUILDER_LANG, else by the system."""
    return _chosen.get() or _first_known(os.environ.get(VARIABLE, "")) or _system_language()


def translations() -> gettext.NullTranslations:
    """The catalogue of the current language, for libraries such as Jinja."""
    return _catalogue(current_language())


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == ENGLISH:
        return gettext.NullTranslations()
    import polib

    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
    for path in sorted((CATALOGUES / language).glob("*.po")):
        merged.extend(polib.pofile(path.read_text(encoding="utf-8"), encoding="utf-8"))
    return gettext.GNUTranslations(BytesIO(merged.to_binary()))


def _first_known(*locales: str) -> str | None:
    """The first language that we have among names such as `de_AT.UTF-8` or `en-GB`."""
    codes = (name.strip().lower()[:2] for name in locales)
    return next((code for code in codes if code in LANGUAGES), None)


def _system_language() -> str:
    if sys.platform == "win32":
        import ctypes

        primary_language = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return GERMAN if primary_language == _WINDOWS_GERMAN else ENGLISH
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    # A program started from the Finder has no locale, and some terminals set just "UTF-8".
    if sys.platform == "darwin" and locale in ("", "UTF-8"):
        return _first_known(*_macos_languages()) or ENGLISH
    # As in GNU gettext, the list in LANGUAGE comes first, except under the locale "C".
    preferred = [] if locale in ("", "C", "POSIX") else os.environ.get("LANGUAGE", "").split(":")
    return _first_known(*preferred, locale) or ENGLISH


@cache
def _macos_languages() -> list[str]:
    import plistlib

    try:
        settings = (Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes()
        return [str(name) for name in plistlib.loads(settings)["AppleLanguages"]]
    except (OSError, ValueError, KeyError, RuntimeError):
        return []
